import { once } from 'node:events'
import { createServer } from 'node:http'
import { join } from 'node:path'
import { build } from 'esbuild'
import { matchRoutes } from 'react-router'
import { href, route } from 'route-contract'
import t from 'tap'
import { launchBrowser } from '../../support/browser.js'
import { compileRecipe } from '../../recipes/recipe.js'

const { folder, load } = await compileRecipe(t, 'react-router', {
  'misuse.ts': `
    import type { LoaderFunctionArgs } from 'react-router'
    import { read } from './routing.js'
    declare const args: LoaderFunctionArgs
    export const id: number = read('book', args).params.id
    // @ts-expect-error: a param of another page
    read('download', args).params.id
    // @ts-expect-error: no such page
    read('dog', args)`,
})
const { pages } = await load('contract.js')
const { pathOf } = await load('routing.js')

t.test('React Router matches what pathOf writes, for each form of pattern', async (t) => {
  const forms = [
    ['/:lang?/about', {}],
    ['/:lang?/about', { lang: 'fr' }],
    ['/files/*path', { path: '' }],
    ['/compare/:base...:head', { base: 'a', head: 'b' }],
    ['/v:major/@:user', { major: 2, user: 'ada' }],
    ['/jobs/:id::cancel', { id: 1 }],
    ['/::all', {}],
    ['/café', {}],
  ]
  for (const [pattern, params] of forms) {
    t.ok(matchRoutes([{ path: pathOf(route.get(pattern)) }], href(pattern, { params })), pattern)
  }
})

t.test("React Router's own params differ as the page says", async (t) => {
  const wordsOf = (url) => matchRoutes([{ path: '/search/:words' }], url)[0].params.words
  t.same(['/search/a%2Fb', '/search/a%252Fb', '/SEARCH/a%2Fb'].map(wordsOf), ['a/b', 'a/b', 'a/b'])
})

t.test('the app, in a browser', async (t) => {
  const browser = await launchBrowser(t)
  if (!browser) return
  const { outputFiles } = await build({
    entryPoints: [join(folder, 'app.js')],
    bundle: true,
    write: false,
    logLevel: 'error',
  })
  const server = createServer((request, response) => {
    const script = request.url === '/app.js'
    response.setHeader('content-type', `text/${script ? 'javascript' : 'html'}; charset=utf-8`)
    response.end(
      script
        ? outputFiles[0].contents
        : '<!doctype html><div id="root"></div><script src="/app.js"></script>',
    )
  }).listen(0, '127.0.0.1')
  await once(server, 'listening')
  t.teardown(() => server.close())
  const page = await browser.newPage({ baseURL: `http://127.0.0.1:${server.address().port}` })
  const heading = () => page.locator('h1').textContent()
  const open = (url) => page.goto(url).then(heading)

  await page.goto('/')
  await page.getByText('Reviews').click()
  t.equal(
    await heading(),
    'Book 7, page 1, reviews, from home',
    'a link carries a fragment and state',
  )
  await page.goBack()
  await page.getByText('Search', { exact: true }).click()
  t.same(JSON.parse(await heading()), { words: 'is %2F a /?' }, 'a link carries free text')

  t.equal(await open('/books/8?page=3'), 'Book 8, page 3, top, from a pasted link')
  const cases = [
    [pages.search, {}],
    [pages.search, { words: '100% a%2Fb a/b %25 日本' }],
    [pages.download, { name: 'notes.2026%2F', ext: 'txt' }],
    [pages.manual, { path: 'a b/%2F/c' }],
  ]
  for (const [target, params] of cases) {
    t.same(JSON.parse(await open(href(target, { params }))), params, href(target, { params }))
  }

  t.match(await open('/books/seven'), /^400 .*params\.id/)
  t.match(await open('/search/100%'), /^400 .*params\.words/)
  for (const url of ['/downloads/no-dot', '/SEARCH/a', '/BOOKS/7']) {
    t.match(await open(url), /^404/, url)
  }
})
