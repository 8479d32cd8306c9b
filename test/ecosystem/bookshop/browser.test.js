import t from 'tap'
import { launchBrowser } from '../../support/browser.js'
import { FRAMEWORKS, startBookshop } from '../../support/bookshop.js'

const MARKUP = '<img src=x onerror=alert(1)> "Kim" & co'

async function driveBookshop(t, browser, origin) {
  const faults = []
  async function openWindow(options) {
    const context = await browser.newContext({ baseURL: origin, ...options })
    context.setDefaultTimeout(20_000)
    await context.route(
      (url) => url.origin !== origin,
      (outside) => {
        faults.push(`A request for ${outside.request().url()}`)
        return outside.abort()
      },
    )
    context.on('weberror', (error) => faults.push(error.error().message))
    context.on('dialog', (dialog) => {
      faults.push('Text ran as a script')
      return dialog.dismiss()
    })
    return context.newPage()
  }

  const page = await openWindow()
  const follow = (name) => page.getByRole('link', { name, exact: true }).click()
  const press = (name) => page.getByRole('button', { name, exact: true }).click()
  const titles = () => page.locator('.shelf h2').allTextContents()
  const add = (title) =>
    fetch(`${origin}/api/books`, {
      method: 'POST',
      headers: { 'content-type': 'application/json', authorization: 'Bearer demo-token' },
      body: JSON.stringify({ title, author: MARKUP, year: 1900 }),
    })
  const imageOf = async (width) => ({
    name: '表紙.png',
    mimeType: 'image/png',
    buffer: await page.screenshot({ clip: { x: 0, y: 0, width, height: 30 } }),
  })
  const widthOf = (image) =>
    image.evaluate((element) => element.decode().then(() => element.naturalWidth))
  async function shows(t, heading, url) {
    await page
      .locator('main:not([aria-busy])')
      .getByRole('heading', { level: 1, name: heading, exact: true })
      .waitFor()
    t.equal(page.url(), origin + url, `${heading} at ${url}`)
  }

  await t.test('list, filter by tag and show, with Back, Forward and reload', async (t) => {
    await page.goto('/')
    await shows(t, 'On the shelf', '/')
    t.equal((await titles()).length, 6)
    await page.evaluate(() => (window.sameDocument = true))
    await follow('gothic')
    await shows(t, 'On the shelf', '/?tags=gothic')
    t.same(await titles(), ['Frankenstein', 'Jane Eyre'])
    await follow('science fiction')
    await shows(t, 'On the shelf', '/?tags=gothic&tags=science%20fiction')
    t.same(await titles(), ['Frankenstein'])
    await follow('Frankenstein')
    await shows(t, 'Frankenstein', '/books/1')
    t.equal(await page.locator('.byline').textContent(), 'Mary Shelley, 1818')
    t.equal(
      await page.evaluate(() => document.activeElement.tagName),
      'H1',
      'the focus moves to the new heading',
    )
    t.ok(await page.evaluate(() => window.sameDocument), 'no link loaded a page')

    await page.goBack()
    await shows(t, 'On the shelf', '/?tags=gothic&tags=science%20fiction')
    await page.goForward()
    await shows(t, 'Frankenstein', '/books/1')
    await page.reload()
    await shows(t, 'Frankenstein', '/books/1')
    await press('Back')
    await shows(t, 'On the shelf', '/?tags=gothic&tags=science%20fiction')
    await follow('All')
    await shows(t, 'On the shelf', '/')
    t.equal((await titles()).length, 6)
  })

  await t.test('Back and reload restore the scroll position', async (t) => {
    const small = await openWindow({ viewport: { width: 360, height: 400 } })
    // The list arrives after the browser would have restored the position by itself.
    await small.route('**/api/books', (request) => setTimeout(() => request.continue(), 100))
    async function positionAt(name) {
      const heading = small
        .locator('main:not([aria-busy])')
        .getByRole('heading', { level: 1, name })
      await heading.waitFor()
      return small.evaluate(() => scrollY)
    }
    for (const [path, heading] of [
      ['/', 'On the shelf'],
      ['/arrivals', 'New arrivals'],
    ]) {
      await small.goto(path)
      t.equal(await positionAt(heading), 0)
      await small.evaluate(() => scrollTo(0, 500))
      await small.getByRole('link', { name: 'Jane Eyre' }).dispatchEvent('click')
      t.equal(await positionAt('Jane Eyre'), 0, 'a new page starts at the top')
      await small.goBack()
      t.equal(await positionAt(heading), 500, 'Back')
      await small.evaluate(() => scrollTo(0, 450))
      await small.reload()
      t.equal(await positionAt(heading), 450, 'reload')
    }
    await small.close()
  })

  await t.test('a pasted deep link has the shelf underneath', async (t) => {
    await page.goto('/books/4')
    await shows(t, 'Jane Eyre', '/books/4')
    await press('Back')
    await shows(t, 'On the shelf', '/')
    await page.goto('/?tags=romance&utm_source=mail')
    await page.locator('.shelf').waitFor()
    t.same(await titles(), ['Pride and Prejudice', 'Jane Eyre'])
  })

  await t.test('a link across tabs', async (t) => {
    const tab = () => page.locator('header [aria-current]').textContent()
    await follow('Arrivals')
    await shows(t, 'New arrivals', '/arrivals')
    t.equal(await tab(), 'Arrivals')
    await follow('Don Quixote')
    await shows(t, 'Don Quixote', '/books/5')
    t.equal(await tab(), 'Shelf')
    await page.goBack()
    await shows(t, 'New arrivals', '/arrivals')
  })

  await t.test('a bad URL gets a helpful page', async (t) => {
    const cases = [
      ['/dogs', 404, 'No such page', /nothing at \/dogs/],
      ['/books/seven', 400, 'This link is broken', /id must be .*integer/],
      ['/books/100%', 400, 'This link is broken', /, id .*(%|percent)/],
      ['/books/99', 200, 'No such book', /Book 99 is not on the shelf/],
    ]
    for (const [url, status, heading, reason] of cases) {
      t.equal((await page.goto(url)).status(), status)
      await shows(t, heading, url)
      t.match(await page.locator('main').textContent(), reason)
      await follow('Browse the shelf')
      await shows(t, 'On the shelf', '/')
    }
  })

  await t.test('a program gets JSON in place of such a page', async (t) => {
    t.match(await (await fetch(`${origin}/api/books/seven`)).json(), {
      statusCode: 400,
      code: 'INVALID_REQUEST',
      error: 'Bad Request',
      issues: [{ path: ['id'] }],
    })
    t.same(await (await fetch(`${origin}/api/dogs`)).json(), { message: 'There is no such route.' })
  })

  await t.test('both redirects', async (t) => {
    for (const [url, status, heading, target] of [
      ['/catalogue/3.html', 301, 'The Time Machine', '/books/3'],
      ['/find?title=a+cat', 302, 'I Am a Cat', '/books/6'],
    ]) {
      const first = (await page.goto(url)).request().redirectedFrom()
      t.equal((await first.response()).status(), status)
      await shows(t, heading, target)
    }
  })

  async function signIn(window, password = 'middlemarch') {
    await window.getByLabel('Name').fill('demo')
    await window.getByLabel('Password').fill(password)
    await Promise.all([
      window.waitForEvent('load'),
      window.getByRole('button', { name: 'Sign in' }).click(),
    ])
  }

  await t.test('signing in and out leads back to where the reader was', async (t) => {
    t.equal((await fetch(`${origin}/api/books/1`, { method: 'DELETE' })).status, 401)
    await page.goto('/books/2')
    await follow('Sign in to change or remove it')
    t.match(await page.locator('main').textContent(), /demo.*middlemarch/s)
    await signIn(page, 'wrong')
    t.match(await page.getByRole('alert').textContent(), 'is wrong')
    await signIn(page)
    await shows(t, 'Pride and Prejudice', '/books/2')
    await Promise.all([page.waitForEvent('load'), press('Sign out demo')])
    await shows(t, 'Pride and Prejudice', '/books/2')
    await page.goto('/sign-in?next=//elsewhere.example')
    await signIn(page)
    await shows(t, 'On the shelf', '/')
  })

  await t.test("add, with a 400's issues beside the fields; a cover; remove", async (t) => {
    await follow('Add a book')
    await page.getByLabel('Author').fill('Rudyard Kipling')
    await page.getByLabel('Year').fill('3000')
    await page.getByLabel('Tags').fill(`spies, ${'x'.repeat(25)}`)
    await press('Add to the shelf')
    await page.locator('#title-issue').waitFor()
    const issues = await page
      .locator('input')
      .evaluateAll((inputs) =>
        inputs.map(
          (input) => document.getElementById(input.getAttribute('aria-describedby')).textContent,
        ),
      )
    t.match(issues, [/1 character|empty/, /^$/, /2100/, /24/])

    await page.getByLabel('Title').fill(MARKUP)
    await page.getByLabel('Year').fill('1901')
    await page.getByLabel('Tags').fill('spies, 100% <b>&')
    await press('Add to the shelf')
    await shows(t, MARKUP, '/books/7')
    await follow('100% <b>&')
    await shows(t, 'On the shelf', '/?tags=100%25%20%3Cb%3E%26')
    await follow(MARKUP)

    await page.getByText('Change the cover').click()
    await page
      .getByLabel('Image')
      .setInputFiles({ name: 'notes.txt', mimeType: 'text/plain', buffer: Buffer.from('words') })
    await press('Save cover')
    t.match(await page.locator('.issue:visible').textContent(), 'image/png')
    await page.getByLabel('Image').setInputFiles(await imageOf(20))
    await page.getByLabel('Description').fill('A gun')
    await press('Save cover')
    t.equal(await widthOf(page.getByAltText('A gun')), 20)

    await press('Remove this book')
    await shows(t, 'On the shelf', '/')
    t.equal((await titles()).length, 6)
  })

  await t.test('the feed, through EventSource and through the client', async (t) => {
    await follow('Arrivals')
    await page.getByText('Live.').waitFor()
    await page.evaluate(() => {
      const source = new EventSource('/api/books/feed')
      window.received = new Promise(
        (resolve) => (source.onmessage = ({ data }) => resolve(JSON.parse(data))),
      ).finally(() => source.close())
      return new Promise((resolve) => (source.onopen = () => resolve()))
    })
    await add(MARKUP)
    t.match(await page.evaluate(() => window.received), {
      id: 8,
      title: MARKUP,
      tags: [],
      addedAt: /^\d{4}-.*Z$/,
    })
    await page.getByText('Just added').waitFor()
    t.equal((await titles())[0], MARKUP)
  })

  await t.test('the cover form with scripts turned off', async (t) => {
    const plain = await openWindow({ javaScriptEnabled: false })
    async function submit(description, file) {
      await plain.goto('/books/8/cover')
      if (file) await plain.getByLabel('Image').setInputFiles(file)
      await plain.getByLabel('Description').fill(description)
      const answered = plain.waitForResponse((found) => found.request().method() === 'POST')
      const [response] = await Promise.all([
        answered,
        plain.waitForEvent('load'),
        plain.getByText('Save cover').click(),
      ])
      return response.status()
    }
    const stored = async () =>
      Buffer.from(await (await fetch(`${origin}/api/books/8/cover`)).arrayBuffer())
    const image = await imageOf(24)

    t.equal(await submit(''), 401, 'a reader is asked to sign in')
    await signIn(plain)
    t.equal(plain.url(), `${origin}/books/8/cover`)
    t.equal(await submit(''), 303, 'no file chosen')
    t.equal((await fetch(`${origin}/api/books/8/cover`)).status, 404, 'is no cover')
    t.equal(await submit('A river', image), 303, 'a file')
    t.equal(await plain.locator('img').getAttribute('alt'), 'A river')
    t.equal(await plain.locator('h1').textContent(), `Cover of ${MARKUP}`)
    t.ok(image.buffer.equals(await stored()), 'arrives whole')
    t.equal(await submit(MARKUP), 303, 'no file chosen again')
    t.equal(await plain.locator('img').getAttribute('alt'), MARKUP)
    t.equal(await submit('', { ...image, buffer: Buffer.alloc(500_001) }), 413, 'too large')
    t.match(await plain.getByRole('alert').textContent(), /500,?000/)
    t.equal(await submit('', { ...image, mimeType: 'text/html' }), 415, 'not an image')
    t.match(await plain.getByRole('alert').textContent(), 'image/png')
    t.ok(image.buffer.equals(await stored()), 'the first image is kept')
  })

  await t.test('the API docs', async (t) => {
    await follow('API')
    await page.getByText('List the tags in use').click()
    t.equal(await page.locator('.opblock').count(), 9)
    await press('Try it out')
    await press('Execute')
    t.match(await page.locator('.live-responses-table').textContent(), 'science fiction')
  })

  await t.test("Swagger UI's Authorize button", async (t) => {
    const docs = await openWindow()
    const click = (name) => docs.getByRole('button', { name, exact: true }).first().click()
    await docs.goto('/docs')
    await docs.getByText('Tell who is signed in').click()
    await click('Try it out')
    await click('Authorize')
    await docs.locator('.auth-container input').first().fill('demo-token')
    await docs.locator('.auth-container').getByText('Authorize', { exact: true }).first().click()
    await click('Close')
    await click('Execute')
    t.match(await docs.locator('.live-responses-table').textContent(), '"name": "demo"')
  })

  t.same(faults, [], 'no script error, and no request to another origin')
}

t.setTimeout(300_000)

t.test('the bookshop in Chromium', async (t) => {
  const browser = await launchBrowser(t)
  if (!browser) return
  for (const framework of FRAMEWORKS) {
    await t.test(framework, async (t) =>
      driveBookshop(t, browser, await startBookshop(t, framework)),
    )
  }
})
