import { stack, tabs } from 'route-contract/linking'
import { browserHistory, memoryHistory } from 'route-contract/navigator'
import fc from 'fast-check'
import t from 'tap'
import { contract, openShop, report, sketch } from './shop.js'

const shown = (nav) => sketch(nav.getRootState())
const viaJson = (value) => JSON.parse(JSON.stringify(value))

function reload({ nav, history, session }, options) {
  nav.destroy()
  return openShop(undefined, { history, session, ...options })
}

/** The URLs of all entries, with a star on the current one. It must have no navigator. */
function entriesOf(history) {
  const current = history.state
  const urls = []
  for (let last; history.state !== last; history.back()) last = history.state
  for (let last; history.state !== last; history.forward()) {
    urls.push(history.url + ((last = history.state) === current ? '*' : ''))
  }
  return urls.join(' ')
}

t.test('what each action does to the entries', async (t) => {
  const cases = [
    [(nav) => nav.navigate('Book', { id: 8 }), '/ /books /books/7 /books/8*'],
    [(nav) => nav.navigate('Book', { id: 7 }), '/ /books /books/7*'],
    [
      (nav) => nav.navigate('Book', { id: 7, from: 'mail' }),
      '/ /books /books/7 /books/7?from=mail*',
    ],
    [(nav) => nav.jumpTo('Home'), '/ /books /books/7 /*'],
    [(nav) => nav.replace('Book', { id: 8 }), '/ /books /books/8*'],
    [(nav) => nav.setParams({ id: 8 }), '/ /books /books/8*'],
    [(nav) => nav.reset({ routes: [{ name: 'SignIn' }] }), '/ /books /sign-in*'],
    [(nav) => nav.goBack(), '/ /books* /books/7'],
    [(nav) => [nav.push('Edit', { id: 7 }), nav.popToTop()], '/ /books* /books/7 /books/7/edit'],
    [(nav) => [nav.goBack(), nav.navigate('SignIn')], '/ /books /sign-in*'],
  ]
  for (const [act, entries] of cases) {
    const { nav, history } = openShop()
    nav.navigate('Books')
    nav.navigate('Book', { id: 7 })
    act(nav)
    nav.destroy()
    t.equal(entriesOf(history), entries, `${act}`)
  }
})

t.test('Back, Forward and reload restore the state, with typed params', async (t) => {
  let shop = openShop()
  shop.nav.navigate('Report', report)
  const { key } = shop.nav.getCurrentRoute()
  shop.nav.navigate('Book', { id: 7 })
  t.strictSame(shop.history.state, viaJson(shop.history.state), 'an entry is plain JSON')
  shop = reload(shop)
  t.equal(shown(shop.nav), 'Main(Library(Books Report Book7))')
  shop.nav.goBack()
  t.strictSame([shop.nav.getCurrentRoute().key, shop.nav.getCurrentRoute().params], [key, report])
  shop.history.back()
  t.equal(shown(shop.nav), 'Main(Home)')
  shop.history.go(2)
  t.strictSame([shown(shop.nav), shop.errors], ['Main(Library(Books Report Book7))', []])
})

t.test('a state comes back from JSON with its types', async (t) => {
  const { nav } = openShop()
  nav.navigate('Report', report)
  nav.navigate('SignIn')
  const json = viaJson(nav.getRootState())
  t.equal(json.version, 1)
  for (const initialState of [json, nav.getRootState()]) {
    const again = openShop('/books', { initialState })
    t.equal(again.history.url, '/sign-in')
    again.nav.goBack()
    t.strictSame([again.nav.getCurrentRoute().params, again.errors], [report, []])
    t.equal(
      shown(reload(again, { initialState }).nav),
      'Main(Library(Books Report))',
      'a reload wins over it',
    )
  }
  const other = openShop()
  other.nav.reset(json)
  other.nav.goBack()
  t.strictSame(other.nav.getCurrentRoute().params, report)
  t.equal(
    shown(
      openShop('/', { initialState: { routes: [{ name: 'User', params: { name: 'ann' } }] } }).nav,
    ),
    'User',
  )
})

t.test('the params in a full tab history keep their types', async (t) => {
  const screens = tabs(
    { Home: contract.home, Report: contract.report },
    { backBehavior: 'fullHistory' },
  )
  const shop = openShop('/', { screens })
  shop.nav.navigate('Report', report)
  shop.nav.navigate('Home')
  shop.nav.navigate('Report', { ...report, counts: [9] })
  const { nav } = reload(shop, { screens })
  nav.goBack()
  nav.goBack()
  t.strictSame(nav.getCurrentRoute().params, report)
})

// Users have this in their browsers and storage. Never edit it: add a sample for each new version.
const VERSION_1 = `{"version":1,"index":1,"routes":[
  {"key":"Main-a","name":"Main","state":{"index":1,"history":[{"type":"route","key":"Home-b"},{"type":"route","key":"Library-c"}],"routes":[
    {"key":"Home-b","name":"Home","path":"/"},
    {"key":"Library-c","name":"Library","state":{"index":1,"routes":[
      {"key":"Books-d","name":"Books","path":"/books?tags=a"},
      {"key":"Report-e","name":"Report","path":"/reports/2026-03-04T05%3A06%3A07.008Z/1180591620717411303424?counts=3&letters=ab"}]}}]}},
  {"key":"User-f","name":"User","path":"/users/ann#top"}],"position":4,"previous":"Report-e"}`

t.test('version 1 opens, and is what is written', async (t) => {
  const history = memoryHistory()
  history.replace('/users/ann#top', JSON.parse(VERSION_1))
  const { nav, errors } = openShop(undefined, { history })
  t.strictSame([shown(nav), errors], ['Main(Library(Books Report)) User', []])
  t.strictSame(history.state, JSON.parse(VERSION_1))
  t.strictSame(
    nav.getRootState().routes[0].state.routes[1].state.routes.map(({ params }) => params),
    [{ tags: ['a'], page: 1 }, report],
  )
  nav.destroy()
})

t.test('a saved state that cannot be used gives way to the URL', async (t) => {
  const sound = {
    version: 1,
    routes: [
      { key: 'a', name: 'SignIn', path: '/sign-in' },
      { key: 'b', name: 'User', path: '/users/ann' },
    ],
  }
  const withFirst = (first) => ({ ...sound, routes: [first, sound.routes[1]] })
  const loop = { version: 1, routes: [{ name: 'Main' }] }
  loop.routes[0].state = loop
  const cases = [
    { ...sound, version: 2 },
    { ...sound, routes: [] },
    { ...sound, routes: 'x' },
    { ...sound, index: 2 },
    { ...sound, index: '1' },
    { ...sound, history: [null] },
    withFirst(null),
    withFirst({ name: 'Gone', path: '/gone' }),
    withFirst({ name: 'Book', path: '/books/7' }),
    withFirst({ name: 'User', path: '/books/7' }),
    withFirst({ name: 'User', path: '//evil.example' }),
    withFirst({ key: 'b', name: 'SignIn' }),
    withFirst({
      name: 'Main',
      state: {
        routes: [{ name: 'Library', state: { routes: [{ name: 'Book', path: '/books/x' }] } }],
      },
    }),
    withFirst({ name: 'Main', state: 7 }),
    loop,
  ]
  const opens = (saved) => {
    const history = memoryHistory()
    history.replace('/users/ann', saved)
    return [openShop(undefined, { history }), openShop('/users/ann', { initialState: saved })].map(
      ({ nav, errors }) => [shown(nav), ...errors.map(({ code }) => code)].join(),
    )
  }
  t.strictSame(opens(sound), ['SignIn User', 'SignIn User'])
  for (const saved of cases) {
    t.strictSame(opens(saved), Array(2).fill('Main(Home) User,INVALID_STATE'))
  }
  for (const saved of ['text', 7, [], { theirs: true }]) {
    t.strictSame(opens(saved), ['Main(Home) User', 'Main(Home) User,INVALID_STATE'])
  }

  const history = memoryHistory()
  history.replace('/books/7', sound)
  t.equal(
    shown(openShop(undefined, { history }).nav),
    'Main(Library(Books Book7))',
    'as does one for another address',
  )
})

t.test('a saved state outlives a change of the tree', async (t) => {
  const shop = openShop('/', {
    screens: stack({ Home: contract.home, Book: contract.book, User: contract.user }),
  })
  shop.nav.navigate('Book', { id: 7 })
  shop.nav.navigate('User', { name: 'ann' })
  const grown = reload(shop, {
    screens: stack({
      Home: contract.home,
      New: contract.settings,
      Book: contract.book,
      User: contract.user,
    }),
  })
  t.equal(shown(grown.nav), 'Home Book7 User')
  const shrunk = reload(grown, {
    screens: stack({ Home: contract.home, User: contract.user, Missing: contract.missing }),
    notFound: 'Missing',
  })
  t.equal(shown(shrunk.nav), 'Home User')
  shrunk.history.back()
  t.strictSame([shown(shrunk.nav), shrunk.history.url], ['Home Missing', '/books/7'])
})

t.test(
  'whatever happens, the address is that of the screen, and a reload shows the same',
  async (t) => {
    const target = fc.oneof(
      fc
        .constantFrom(
          'Home',
          'Books',
          'Main',
          'Library',
          'Private',
          'Account',
          'Settings',
          'SignIn',
        )
        .map((name) => [name]),
      fc.tuple(fc.constantFrom('Book', 'Edit'), fc.record({ id: fc.integer({ min: 1, max: 3 }) })),
    )
    const step = fc.oneof(
      {
        weight: 3,
        arbitrary: fc.tuple(
          fc.constantFrom('navigate', 'navigate', 'push', 'replace', 'popTo', 'jumpTo', 'preload'),
          target,
        ),
      },
      {
        weight: 2,
        arbitrary: fc.tuple(
          fc.constantFrom(
            'goBack',
            'pop',
            'popToTop',
            'toggleDrawer',
            'back',
            'back',
            'forward',
            'sign',
            'guard',
            'reload',
          ),
        ),
      },
    )
    const property = fc.property(fc.array(step, { maxLength: 30, size: 'max' }), (steps) => {
      let shop = openShop()
      for (const [method, values = []] of steps) {
        const { nav, history, session } = shop
        const before = shown(nav)
        if (method === 'reload') shop = reload(shop)
        else if (method === 'guard') {
          nav.addListener('beforeRemove', (event) => event.preventDefault())
        } else if (method === 'sign') nav.refresh((session.user = !session.user))
        else (nav[method] ?? history[method])(...values)
        const { name, path } = shop.nav.getCurrentRoute()
        const hidden = session.user ? /SignIn/ : /Private/
        if (
          path !== history.url ||
          hidden.test(shown(shop.nav)) ||
          (method === 'reload' && shown(shop.nav) !== before)
        ) {
          return false
        }
        if (
          (method === 'navigate' &&
            /^(Home|Books?|Edit)$/.test(values[0]) &&
            name !== values[0] &&
            !steps.some(([other]) => other === 'guard')) ||
          shop.errors.some(({ code }) => code !== 'UNAVAILABLE_SCREEN')
        ) {
          return false
        }
      }
    })
    t.doesNotThrow(() => fc.assert(property, { seed: 5, numRuns: 100 }))
  },
)

t.test('memoryHistory takes the whole URL of a request', async (t) => {
  const urls = [
    'https://shop.example/books/7?from=mail',
    'http://localhost:3000',
    'http://localhost?a=1',
  ]
  t.strictSame(
    urls.map((url) => openShop(url).nav.getCurrentRoute().path),
    ['/books/7?from=mail', '/', '/?a=1'],
  )
})

t.test('browserHistory says that it needs a browser', async (t) => {
  t.throws(browserHistory, { code: 'INVALID_OPTION', message: /memoryHistory/ })
})
