/* global nav, report, shown */
import t from 'tap'
import { serve } from '../../example/react-navigation/serve.js'
import { launchBrowser } from '../support/browser.js'

t.setTimeout(120_000)
const browser = await launchBrowser(t)

if (browser) {
  t.test('the navigator in a browser', async (t) => {
    const { server, origin } = await serve(new URL('fixtures/page.js', import.meta.url))
    t.setTimeout(120_000)
    const page = await browser.newPage()
    t.teardown(() => page.close().then(() => server.close()))
    const faults = []
    page.on('pageerror', (error) => faults.push(error.message))
    const go = (delta) => page.evaluate((by) => history.go(by), delta)

    async function shows(state, path, why) {
      const wanted = [state, origin + path]
      // A browser moves when it pleases. If it never does, the comparison below says how things
      // stand.
      await page
        .waitForFunction((pair) => `${[shown(), location.href]}` === `${pair}`, wanted, {
          timeout: 20_000,
        })
        .catch(() => {})
      t.strictSame(await page.evaluate(() => [shown(), location.href]), wanted, why)
    }

    await page.goto(`${origin}/books/7#top`)
    await shows('Main(Library(Books Book7))', '/books/7#top', 'a deep link')
    await page.evaluate(() => [
      nav.navigate('Report', report),
      nav.navigate('Books', { tags: ["it's"] }),
    ])
    await page.reload()
    await shows(
      'Main(Library(Books Book7 Report Books))',
      '/books?tags=it%27s',
      'a reload keeps the stack',
    )
    await go(-1)
    await shows(
      'Main(Library(Books Book7 Report))',
      await page.evaluate(() => nav.buildHref('Report', report)),
      'Back',
    )
    const kinds = await page.evaluate(() =>
      Object.values(nav.getCurrentRoute().params).map((value) => value.constructor.name),
    )
    t.strictSame(kinds, ['Date', 'BigInt', 'Array', 'Set'])

    await page.evaluate(() => [
      nav.goBack(),
      nav.navigate('Book', { id: 8 }),
      nav.goBack(),
      nav.navigate('Edit', { id: 7 }),
    ])
    await shows(
      'Main(Library(Books Book7 Edit7))',
      '/books/7/edit',
      'calls that outrun the browser',
    )

    await page.evaluate(() => {
      window.moves = 0
      addEventListener('popstate', () => window.moves++)
      nav.addListener('beforeRemove', (event) => [
        event.preventDefault(),
        (window.held = event.data.action),
      ])
    })
    await go(-1)
    await page.waitForFunction(() => window.moves === 2)
    await shows('Main(Library(Books Book7 Edit7))', '/books/7/edit', 'a guard undoes Back')
    await page.evaluate(() => nav.dispatch(window.held))
    await shows('Main(Library(Books Book7))', '/books/7#top', 'and lets it go ahead')
    await go(1)
    await shows('Main(Library(Books Book7 Edit7))', '/books/7/edit', 'Forward')

    await page.evaluate(() => (location.hash = 'notes'))
    await page.waitForFunction(() => nav.getCurrentRoute().path.endsWith('#notes'))
    await shows(
      'Main(Library(Books Book7 Edit7))',
      '/books/7/edit#notes',
      'a fragment keeps the stack',
    )
    await page.evaluate(() => nav.goBack())
    await shows('Main(Library(Books Book7))', '/books/7#top', 'goBack steps over its entry')
    await page.evaluate(() => [nav.navigate('Edit', { id: 7 }), location.assign('#')])
    await page.waitForFunction(() => nav.getCurrentRoute().path.endsWith('#'))
    await page.evaluate(() => nav.goBack())
    await shows('Main(Library(Books Book7))', '/books/7#top', 'and over that of an empty fragment')
    await go(1)
    await shows(
      'Main(Library(Books Book7 Edit7))',
      '/books/7/edit',
      'which leaves the entries after it alone',
    )

    await page.evaluate(() =>
      history.replaceState({ version: 1, routes: 'broken' }, '', '/books/9'),
    )
    await page.reload()
    await shows('Main(Library(Books Book9))', '/books/9', 'a corrupt entry gives way to the URL')
    await page.goto(`${origin}//books`)
    await shows('Main(Home) Missing', '//books', 'a path that looks like a host')
    t.strictSame(faults, [])
  })
}
