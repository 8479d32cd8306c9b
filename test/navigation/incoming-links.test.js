import { Type } from '@sinclair/typebox'
import t from 'tap'
import { defineContract, route } from 'route-contract'
import { createLinking, stack } from 'route-contract/linking'
import { createMatcher } from 'route-contract/match'
import { createNavigator, memoryHistory } from 'route-contract/navigator'

const contract = defineContract({
  home: '/',
  book: route.get('/books/:id', {
    params: Type.Object({ id: Type.Integer() }),
    query: Type.Object({ page: Type.Optional(Type.Integer()) }),
  }),
  old: '/shop/:shop/item/:id',
  missing: '/missing',
})
const screens = stack({
  Home: contract.home,
  Book: { route: contract.book, aliases: ['/b/:id', contract.old] },
  Missing: contract.missing,
})
const topOf = (state) => state?.routes.at(-1)

t.test('an alias opens its screen at its own URL', async (t) => {
  const linking = createLinking(screens, { notFound: 'Missing', onError() {} })
  for (const path of ['/b/7?page=2#top', '/shop/a/item/7?page=2#top']) {
    t.strictSame(topOf(linking.getStateFromPath(path)), {
      name: 'Book',
      params: { id: 7, page: 2 },
      path: '/books/7?page=2#top',
    })
  }
  t.equal(topOf(linking.getStateFromPath('/b/x')).name, 'Missing')
  const history = memoryHistory('/b/7')
  t.has(createNavigator(screens, { history }).getCurrentRoute(), { name: 'Book', path: '/books/7' })
  t.throws(
    () => stack({ Book: { route: contract.book, aliases: ['/b/:slug'] } }),
    /lacks the param "id"/,
  )
  t.throws(() => stack({ Inner: { screen: screens, aliases: ['/b'] } }), /cannot have "aliases"/)
})

t.test('a link that the filter refuses is left alone', async (t) => {
  const filter = (url) => !url.includes('oauthredirect')
  const linking = createLinking(screens, {
    prefixes: ['myapp://'],
    notFound: 'Missing',
    filter,
    onError: t.fail,
  })
  t.equal(linking.filter, filter)
  t.equal(linking.getStateFromPath('myapp://oauthredirect?code=1'), undefined)
})

t.test('a prefix with * or only a scheme holds in each call that takes a URL', async (t) => {
  for (const [prefix, url, opens] of [
    ['https://*.example.com', 'https://eu.example.com/books/7', true],
    ['https://*.example.com', 'HTTPS://a.b.Example.com/books/7', true],
    ['https://*.example.com', 'https://example.com/books/7', false],
    ['https://*.example.com', 'https://eu.example.com.evil.test/books/7', false],
    ['https://*.example.com', 'https://evil.test\\.example.com/books/7', false],
    ['*', 'myapp://books/7', true],
    ['*', 'other.app:///books/7', true],
    ...['my.app:', 'my.app:/', 'my.app://', 'my.app:///'].flatMap((prefix) => [
      ...['', '/', '//', '///'].map((slashes) => [prefix, `My.app:${slashes}books/7`, true]),
      [prefix, 'my-app://books/7', false],
      [prefix, 'my.app:////books/7', false],
    ]),
  ]) {
    const options = { prefixes: [prefix], onError() {} }
    const found = [
      createMatcher(contract, options)(url)?.name === 'book',
      topOf(createLinking(screens, options).getStateFromPath(url))?.name === 'Book',
      createNavigator(screens, options).linkTo(url),
    ]
    t.same(found, [opens, opens, opens], url)
  }
})
