import t from 'tap'
import { serve } from '../../../example/react-navigation/serve.js'
import { launchBrowser } from '../../support/browser.js'

t.setTimeout(240_000)
const browser = await launchBrowser(t)

for (const api of browser ? ['dynamic', 'static'] : []) {
  t.test(`React Navigation's ${api} API`, async (t) => {
    const { server, origin } = await serve(
      new URL(`../../../example/react-navigation/${api}-app.tsx`, import.meta.url),
    )
    t.setTimeout(120_000)
    const page = await browser.newPage()
    t.teardown(() => page.close().then(() => server.close()))
    const faults = []
    page.on('pageerror', (error) => faults.push(error.message))
    page.on('console', (message) => message.type() === 'error' && faults.push(message.text()))
    const link = (name) => page.getByRole('link', { name })

    async function shows(heading, path, why) {
      await page.getByRole('heading', { name: heading, level: 2 }).waitFor()
      await page.waitForURL(origin + path)
      t.strictSame(await page.getByRole('heading', { level: 2 }).allTextContents(), [heading], why)
    }

    await page.goto(`${origin}/books/2`)
    await shows('The Time Machine', '/books/2', 'a nested deep link, whose id is a number')
    t.equal(await link(/back/i).getAttribute('href'), '/', 'with the list underneath')
    await link('Next book').click()
    await shows('Jane Eyre', '/books/3', 'from one book to another')
    await page.goBack()
    await shows('The Time Machine', '/books/2', 'Back skips no book')

    await link('science fiction').click()
    await shows('Tagged science fiction', '/?tags=science%20fiction', 'an array in a link')
    await page.reload()
    await shows(
      'Tagged science fiction',
      '/?tags=science%20fiction',
      'one item is still an array after a reload',
    )

    await page.goto(`${origin}/arrivals`)
    t.equal(await link('Don Quixote').getAttribute('href'), '/books/4')
    await page.evaluate(() => (window.sameDocument = true))
    await link('Don Quixote').click()
    await shows('Don Quixote', '/books/4', 'a link into a tab that was never shown')
    await page.goBack()
    await shows('Just in', '/arrivals', 'Back across tabs')
    await page.goForward()
    await shows('Don Quixote', '/books/4', 'Forward')
    t.equal(await page.evaluate(() => window.sameDocument), true)
    await page.reload()
    await shows('Don Quixote', '/books/4', 'reload')
    await page.goBack()
    await shows('Just in', '/arrivals', 'Back after a reload')

    await page.goto(origin)
    await page.getByRole('tab', { name: 'Arrivals' }).click()
    await shows('Just in', '/arrivals', 'a tab')
    await link('Don Quixote').click()
    await shows('Don Quixote', '/books/4', 'a link into a tab that was shown before')
    await page.goBack()
    await shows(
      'All books',
      '/',
      'from where React Navigation takes Back to mean the screen underneath',
    )

    for (const path of ['/books/new', '/books/two']) {
      await page.goto(origin + path)
      await shows('Nothing here', path, `${path} is no book`)
    }
    await page.getByRole('button', { name: 'See all books' }).click()
    await shows('All books', '/', 'and there is a way out')
    t.strictSame(faults, [])
  })
}
