/* global nav, load */
import t from 'tap'
import { serve } from '../../example/react-navigation/serve.js'
import { launchBrowser } from '../support/browser.js'

t.setTimeout(120_000)
const browser = await launchBrowser(t)

async function checkScrolling(t, origin, isSlow) {
  const page = await browser.newPage()
  t.teardown(() => page.close())
  if (isSlow) await page.addInitScript(() => (sessionStorage.isSlow = 'yes'))
  const scroll = (top) => page.evaluate((top) => scrollTo({ top }), top)
  const go = (delta) => page.evaluate((by) => history.go(by), delta)

  async function isAt(path, top, why) {
    await page.waitForURL(origin + path)
    if (isSlow) {
      await page.waitForFunction(() => !!window.load)
      await page.evaluate(() => load())
    }
    t.equal(await page.evaluate(() => scrollY), top, why)
  }

  await page.goto(`${origin}/books/1`)
  await isAt('/books/1', 0, 'a first visit')
  await scroll(100)
  await page.evaluate(() => nav.push('Book', { id: 2 }))
  await isAt('/books/2', 0, 'a new entry')
  await scroll(200)
  await page.evaluate(() => nav.push('Book', { id: 1 }))
  await isAt('/books/1', 0, 'a new entry for an earlier URL')
  await scroll(300)
  await go(-2)
  await page.waitForFunction(() => history.state.position === 0)
  await isAt('/books/1', 100, 'Back')
  await go(1)
  await isAt('/books/2', 200, 'Forward')
  await scroll(250)
  await page.reload()
  await isAt('/books/2', 250, 'a reload')
  await go(1)
  await isAt('/books/1', 300, 'Forward after a reload')
  await page.evaluate(() => nav.pop())
  await isAt('/books/2', 250, "the app's own Back")

  await page.evaluate(() => {
    const remove = nav.addListener('beforeRemove', (event) => (event.preventDefault(), remove()))
    let moves = 0
    history.back()
    return new Promise((resolve) => addEventListener('popstate', () => ++moves > 1 && resolve()))
  })
  await scroll(260)
  await page.evaluate(() => void (location.hash = 'é'))
  await isAt('/books/2#%C3%A9', 3000, 'a link to a fragment')
  await go(-1)
  await isAt('/books/2', 260, 'Back from it, to where a guard had kept the page')

  await page.evaluate(() => nav.replace('Book', { id: 3 }))
  await isAt('/books/3', 0, 'another page in the same entry')
  t.notMatch(await page.evaluate(() => JSON.stringify(nav.getRootState())), 'scrollKey')
}

if (browser) {
  const { server, origin } = await serve(new URL('fixtures/scrolling-page.js', import.meta.url))
  t.teardown(() => server.close())
  t.test('an app that renders at once', (t) => checkScrolling(t, origin, false))
  t.test('an app that waits for its data', (t) => checkScrolling(t, origin, true))
}
