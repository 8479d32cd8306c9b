import { isDeepStrictEqual } from 'node:util'
import { Type } from '@sinclair/typebox'
import { build } from 'esbuild'
import fc from 'fast-check'
import { defineContract, href, route, tryHref } from 'route-contract'
import { createLinking, custom, stack, tabs } from 'route-contract/linking'
import t from 'tap'
import { contract, openShop, report, shopScreens, sketch } from './shop.js'

function link(screens = shopScreens(), options) {
  const errors = []
  return {
    errors,
    ...createLinking(screens, {
      prefixes: ['myapp://', 'https://shop.example'],
      onError: (error, url) => errors.push([error.code, url]),
      ...options,
    }),
  }
}

const leafOf = ({ routes }) => (routes.at(-1).state ? leafOf(routes.at(-1).state) : routes.at(-1))

t.test('a mistake in a tree fails where the tree is made', async (t) => {
  const { home, book } = contract
  const clash = route.get('/a/:id', { query: Type.Object({ id: Type.String() }) })
  const cases = [
    [() => stack({ Home: home, Tabs: tabs({ Home: book }) }), /"Home" stands twice/],
    [() => stack({ Home: stack({ Home: home }) }), /"Home" stands twice/],
    [() => tabs({ A: stack({ Book: book }), B: stack({ Book: book }) }), /"Book" stands twice/],
    [() => stack({ A: clash }), /"A" has "id" as a param and as a query key/],
    [() => stack({ Add: contract.addBook }), /"Add" needs a GET route/],
    [() => stack({ A: undefined }), /"A" must be a route/],
    [() => stack({ A: '/a' }), /"A" must be a route/],
    [() => stack({ A: { route: home, if: false } }), /function/],
    [() => stack({ A: { route: home, when: () => false } }), /"when"/],
    [() => stack({ A: { ...stack({ Home: home }), if: () => false } }), /"if"/],
    [() => stack({}), /at least one/],
    [() => stack({ Home: home }, { initialRouteName: 'Hmoe' }), /"Hmoe"/],
    [() => custom({ Home: home }), /function that makes a router/],
  ]
  for (const [make, message] of cases) t.throws(make, { code: 'INVALID_CONTRACT', message })
})

t.test('a deep link puts the initial screen of each stack underneath', async (t) => {
  const { getStateFromPath } = link()
  const library = {
    index: 1,
    routes: [{ name: 'Books' }, { name: 'Book', params: { id: 7 }, path: '/books/7' }],
  }
  t.strictSame(getStateFromPath('/books/7'), {
    routes: [{ name: 'Main', state: { routes: [{ name: 'Library', state: library }] } }],
  })
  t.equal(sketch(getStateFromPath('/sign-in')), 'Main SignIn')
  t.equal(
    sketch(
      link(stack({ Book: contract.book, Edit: contract.edit })).getStateFromPath('/books/7/edit'),
    ),
    'Edit7',
    'unless it needs params',
  )
  t.equal(
    sketch(
      link(
        stack({ Edit: contract.edit, Home: contract.home }, { initialRouteName: 'Home' }),
      ).getStateFromPath('/books/7/edit'),
    ),
    'Home Edit7',
  )
})

t.test('params keep their types, however the link is handed over', async (t) => {
  const { getStateFromPath } = link()
  const cases = [
    ['books/7#top', { id: 7 }],
    ['myapp://books/7', { id: 7 }],
    ['https://shop.example/books/7/', { id: 7 }],
    ['/books/7?id=9&from=mail', { id: 7, from: 'mail' }],
    ['/books?tags=a&utm_source=x', { tags: ['a'], page: 1 }],
    ['users/10%25', { name: '10%' }],
    ['', undefined],
    [
      href(contract.report, { params: report, query: { counts: [3], letters: report.letters } }),
      report,
    ],
  ]
  for (const [url, params] of cases) t.strictSame(leafOf(getStateFromPath(url)).params, params, url)
})

t.test('a link that opens nothing gives undefined, and says why', async (t) => {
  const cases = [
    ...[
      '/nope',
      '/users/me',
      '/users/me/',
      'users/%6De',
      '//evil.example/books',
      'https://shop.example.evil/books',
    ].map((url) => [url, 'UNKNOWN_ROUTE']),
    ...['/books/x', '/books/0', '/books?page=1&page=2', '/users/%E0%A4'].map((url) => [
      url,
      'INVALID_REQUEST',
    ]),
    ['/account', 'UNAVAILABLE_SCREEN'],
  ]
  for (const [url, code] of cases) {
    const { getStateFromPath, errors } = link()
    t.strictSame([getStateFromPath(url), errors], [undefined, [[code, url]]])
  }
  const { getStateFromPath, getPathFromState } = link(undefined, { notFound: 'Missing' })
  t.strictSame(
    [sketch(getStateFromPath('/books/x')), getPathFromState(getStateFromPath('/books/x'))],
    ['Main Missing', '/books/x'],
  )
  t.equal(getStateFromPath('/account'), undefined)
})

t.test('screens may come from several contracts', async (t) => {
  const other = defineContract({ me: '/users/me', about: '/about', page: '/:slug' })
  const { getStateFromPath } = link(
    stack({ User: contract.user, Me: other.me, Page: other.page, Loose: route.get('/loose/:id') }),
  )
  t.strictSame(
    ['/users/me', '/users/ann', '/x', '/loose/1', '/about', '/books'].map(
      (url) => getStateFromPath(url)?.routes.at(-1).name,
    ),
    ['Me', 'User', 'Page', 'Loose', undefined, undefined],
  )
})

t.test('getPathFromState takes each shape that React Navigation passes', async (t) => {
  const { getPathFromState, errors } = link()
  const cases = [
    [{ name: 'Book', params: { id: 7 } }, '/books/7'],
    [{ name: 'Book', params: { id: 8 }, path: '/books/7' }, '/books/8'],
    [
      {
        name: 'Main',
        params: { screen: 'Library', params: { screen: 'Book', params: { id: 7 } } },
      },
      '/books/7',
    ],
    [
      { name: 'Library', params: { state: { routes: [{ name: 'Edit', params: { id: 7 } }] } } },
      '/books/7/edit',
    ],
    [
      {
        name: 'Library',
        params: { screen: 'Book', params: { id: 7 } },
        state: { index: 0, routes: [{ name: 'Books' }, { name: 'Edit' }] },
      },
      '/books',
    ],
    [{ name: 'Library' }, '/books'],
    [
      {
        name: 'Library',
        state: { routes: [{ name: 'Book', params: { id: 7 } }, { name: 'DialogOutsideTheTree' }] },
      },
      '/books/7',
    ],
    [{ name: 'User', params: { name: 'ann', screen: 'Book' } }, '/users/ann?screen=Book'],
  ]
  for (const [given, path] of cases) t.equal(getPathFromState({ routes: [given] }), path)
  t.strictSame(errors, [])
  for (const given of [{ name: 'Book' }, { name: 'Nope' }]) {
    t.equal(getPathFromState({ routes: [given] }), '/')
  }
  t.strictSame(
    errors.map(([code]) => code),
    ['INVALID_VALUE', 'UNKNOWN_ROUTE'],
  )
})

t.test('to and getId', async (t) => {
  const { to, getId, errors } = link()
  const inLibrary = { screen: 'Book', params: { id: 7 }, path: '/books/7', initial: false }
  t.strictSame(to('Book', { id: 7 }), {
    href: '/books/7',
    action: {
      type: 'NAVIGATE',
      payload: {
        name: 'Main',
        params: { screen: 'Library', params: inLibrary, initial: true, pop: true },
        pop: true,
      },
    },
  })
  t.strictSame(to('Library', { screen: 'Book', params: { id: 7 } }), to('Book', { id: 7 }))
  t.equal(to('Library').href, '/books')
  t.equal(
    to('Main', {
      state: {
        index: 0,
        routes: [
          { name: 'Library', state: { routes: [{ name: 'Book', params: { id: 7 } }] } },
          { name: 'Home' },
        ],
      },
    }).href,
    '/books/7',
  )
  t.strictSame([to('User', { name: 'me' }).href, errors], ['', [['INVALID_VALUE', undefined]]])

  t.strictSame(
    [{ id: 7 }, { id: 7, from: 'mail' }, { id: 8 }, undefined].map((params) =>
      getId('Book')({ params }),
    ),
    ['/books/7', '/books/7', '/books/8', undefined],
  )
  t.equal(getId('Books')({ params: { page: 2 } }), undefined)
  t.throws(() => getId('Nope'), { code: 'UNKNOWN_ROUTE' })
})

t.test('a state goes through storage with its types', async (t) => {
  const { saveState, restoreState, errors } = link()
  const state = {
    routes: [
      { name: 'Main', params: { screen: 'Library', params: { screen: 'Report', params: report } } },
    ],
  }
  t.strictSame(leafOf(restoreState(JSON.parse(JSON.stringify(saveState(state))))).params, report)
  t.strictSame([restoreState(null), errors], [undefined, []])
  t.strictSame(
    [restoreState({ version: 1, routes: [{ name: 'Gone' }] }), errors],
    [undefined, [['INVALID_STATE', undefined]]],
  )
  t.equal(
    restoreState({ version: 1, routes: [{ name: 'User', path: { toString: 1 } }] }),
    undefined,
  )
})

t.test('URL to state to URL is unchanged, in both halves', async (t) => {
  const { getStateFromPath, getPathFromState } = link()
  const text = fc.oneof(
    fc.string({ unit: 'grapheme' }),
    fc.string({ unit: fc.constantFrom(...'/%?#&=+. a[]2F') }),
  )
  const pages = fc.oneof(
    fc.tuple(fc.constant('Book'), fc.record({ id: fc.integer({ min: 1 }) })),
    fc.tuple(fc.constant('User'), fc.record({ name: text })),
    fc.tuple(fc.constant('File'), fc.record({ path: text })),
    fc.tuple(
      fc.constant('Books'),
      fc.constant({}),
      fc.record({ tags: fc.array(text), page: fc.integer() }, { requiredKeys: ['page'] }),
    ),
    fc.tuple(
      fc.constant('Report'),
      fc.record({
        day: fc.date({
          min: new Date('0001-01-01'),
          max: new Date('9999-01-01'),
          noInvalidDate: true,
        }),
        serial: fc.bigInt(),
      }),
      fc.record(
        { counts: fc.array(fc.integer()), letters: text.map((letters) => new Set(letters)) },
        { requiredKeys: [] },
      ),
    ),
  )
  const property = fc.property(
    pages,
    fc.option(text, { nil: undefined }),
    ([name, params, query], hash) => {
      const url = tryHref(contract[name.toLowerCase()], { params, query, hash })
      fc.pre(url !== undefined)
      const state = getStateFromPath(url)
      const leaf = leafOf(state)
      const { nav, history } = openShop(url)
      return isDeepStrictEqual(
        // Without its `path` the route can only get the URL from its params.
        [
          leaf.name,
          leaf.params,
          getPathFromState(state),
          getPathFromState({ routes: [{ name, params: leaf.params }] }),
          nav.getCurrentRoute().params,
          history.url,
        ],
        [name, { ...params, ...query }, url, url.split('#')[0], { ...params, ...query }, url],
      )
    },
  )
  t.doesNotThrow(() => fc.assert(property, { seed: 5, numRuns: 500 }))
})

t.test('it needs no URL and no URLSearchParams', async (t) => {
  const { URL, URLSearchParams } = globalThis
  let path
  try {
    Object.assign(globalThis, { URL: undefined, URLSearchParams: undefined })
    const { getStateFromPath, to } = link()
    path = to('Books', leafOf(getStateFromPath('myapp://books?tags=a+b')).params).href
  } finally {
    Object.assign(globalThis, { URL, URLSearchParams })
  }
  t.equal(path, '/books?tags=a%20b&page=1')
})

t.test(
  'linking loads no React and no React Navigation, and the navigator only its routers',
  async (t) => {
    async function reactIn(entry) {
      const stdin = {
        contents: `export * from 'route-contract/${entry}'`,
        resolveDir: import.meta.dirname,
      }
      const { metafile } = await build({
        stdin,
        bundle: true,
        write: false,
        metafile: true,
        format: 'esm',
      })
      return [
        ...new Set(
          Object.keys(metafile.inputs).flatMap(
            (file) => /node_modules\/(@react-navigation\/[^/]+|react[^/]*)/.exec(file)?.[1] ?? [],
          ),
        ),
      ]
    }
    t.strictSame(
      [await reactIn('linking'), await reactIn('navigator')],
      [[], ['@react-navigation/routers']],
    )
  },
)
