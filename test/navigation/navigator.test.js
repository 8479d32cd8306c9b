import { CommonActions, StackActions, StackRouter, TabRouter } from '@react-navigation/routers'
import { defineContract, route } from 'route-contract'
import { custom, stack, tabs } from 'route-contract/linking'
import { createNavigator } from 'route-contract/navigator'
import t from 'tap'
import { z } from 'zod'
import { contract, openShop, report, shopScreens, sketch } from './shop.js'

const shown = (nav) => sketch(nav.getRootState())

t.test('each method acts from the focused screen', async (t) => {
  const cases = [
    ['/', (nav) => nav.navigate('Book', { id: 7 }), 'Main(Library(Books Book7))', '/books/7'],
    [
      '/books/7',
      (nav) => nav.navigate('Book', { id: 8 }),
      'Main(Library(Books Book7 Book8))',
      '/books/8',
    ],
    [
      '/books/7',
      (nav) => nav.navigate('Book', { id: 7 }),
      'Main(Library(Books Book7))',
      '/books/7',
    ],
    [
      '/books/7',
      (nav) => nav.navigate('Books', { page: 2 }, { pop: true }),
      'Main(Library(Books))',
      '/books?page=2',
    ],
    [
      '/books?page=3',
      (nav) => nav.navigate('Books', { tags: ['a'] }, { merge: true }),
      'Main(Library(Books))',
      '/books?page=3&tags=a',
    ],
    [
      '/books/7',
      (nav) => nav.navigate('User', { name: 'ann' }),
      'Main(Library(Books Book7)) User',
      '/users/ann',
    ],
    [
      '/sign-in',
      (nav) => nav.navigate('Book', { id: 7 }),
      'Main(Library(Books Book7))',
      '/books/7',
    ],
    ['/sign-in', (nav) => nav.navigate('Main'), 'Main(Home)', '/'],
    ['/sign-in', (nav) => nav.navigate('Library'), 'Main(Library(Books))', '/books'],
    [
      '/sign-in',
      (nav) =>
        nav.navigate('Main', { screen: 'Library', params: { screen: 'Book', params: { id: 7 } } }),
      'Main(Library(Books Book7))',
      '/books/7',
    ],
    [
      '/',
      (nav) =>
        nav.navigate('Library', { state: { routes: [{ name: 'Edit', params: { id: 2 } }] } }),
      'Main(Library(Edit2))',
      '/books/2/edit',
    ],
    ['/books', (nav) => nav.push('Books'), 'Main(Library(Books Books))', '/books'],
    ['/', (nav) => nav.push('Book', { id: 7 }), 'Main(Library(Books Book7))', '/books/7'],
    [
      '/books/7',
      (nav) => nav.replace('Edit', { id: 7 }),
      'Main(Library(Books Edit7))',
      '/books/7/edit',
    ],
    ['/sign-in', (nav) => nav.replace('Book', { id: 7 }), 'Main(Library(Books Book7))', '/books/7'],
    ['/books/7', (nav) => nav.goBack(), 'Main(Library(Books))', '/books'],
    ['/books', (nav) => nav.goBack(), 'Main(Home)', '/'],
    [
      '/books/7',
      (nav) => [nav.push('Edit', { id: 7 }), nav.pop(2)],
      'Main(Library(Books))',
      '/books',
    ],
    [
      '/books/7',
      (nav) => [nav.push('Edit', { id: 7 }), nav.popToTop()],
      'Main(Library(Books))',
      '/books',
    ],
    [
      '/books/7',
      (nav) => [
        nav.push('Book', { id: 8 }),
        nav.push('Book', { id: 9 }),
        nav.popTo('Book', { id: 7 }),
      ],
      'Main(Library(Books Book7))',
      '/books/7',
    ],
    [
      '/books/7',
      (nav) => [nav.push('SignIn'), nav.popTo('Books')],
      'Main(Library(Books))',
      '/books',
    ],
    ['/books/7', (nav) => nav.jumpTo('Home'), 'Main(Home)', '/'],
    [
      '/books/7',
      (nav) => [nav.jumpTo('Home'), nav.jumpTo('Library')],
      'Main(Library(Books Book7))',
      '/books/7',
    ],
    [
      '/books?tags=a#top',
      (nav) => nav.setParams({ tags: undefined, page: 2 }),
      'Main(Library(Books))',
      '/books?page=2#top',
    ],
    [
      '/books/7',
      (nav) => nav.reset({ routes: [{ name: 'Edit', params: { id: 1 } }] }),
      'Main(Library(Edit1))',
      '/books/1/edit',
    ],
    [
      '/books/7',
      (nav) => nav.reset({ index: 0, routes: [{ name: 'SignIn' }] }),
      'SignIn',
      '/sign-in',
    ],
    [
      '/sign-in',
      (nav) => nav.reset({ routes: [{ name: 'Main', params: { screen: 'Library' } }] }),
      'Main(Library(Books))',
      '/books',
    ],
    [
      '/books/7',
      (nav) => nav.dispatch(StackActions.push('Book', { id: 8 })),
      'Main(Library(Books Book7 Book8))',
      '/books/8',
    ],
    [
      '/books/7',
      (nav) =>
        nav.dispatch((state) =>
          CommonActions.reset({ ...state, index: 0, routes: state.routes.slice(1) }),
        ),
      'Main(Library(Book7))',
      '/books/7',
    ],
    [
      '/books/7',
      (nav) => nav.dispatch({ ...StackActions.replace('SignIn'), target: nav.getRootState().key }),
      'SignIn',
      '/sign-in',
    ],
    [
      '/',
      (nav) => nav.linkTo('/books/007?from=mail#top'),
      'Main(Library(Books Book7))',
      '/books/007?from=mail#top',
    ],
  ]
  for (const [url, act, state, address] of cases) {
    const { nav, history, unhandled, errors } = openShop(url)
    act(nav)
    t.strictSame(
      [shown(nav), history.url, nav.getCurrentRoute().path, unhandled, errors],
      [state, address, address, [], []],
      `${url} ${act}`,
    )
  }
})

t.test('an action that nobody handles is reported, and changes nothing', async (t) => {
  const { nav, unhandled } = openShop()
  const before = nav.getRootState()
  t.equal(nav.canGoBack(), false)
  for (const act of [
    nav.goBack,
    nav.pop,
    nav.openDrawer,
    () => nav.navigate('Nowhere'),
    () => nav.push('Home'),
    () => nav.dispatch({ type: 'DANCE' }),
  ]) {
    act()
  }
  t.strictSame(unhandled, ['GO_BACK', 'POP', 'OPEN_DRAWER', 'NAVIGATE', 'PUSH', 'DANCE'])
  t.equal(nav.getRootState(), before)
  nav.navigate('Books')
  t.equal(nav.canGoBack(), true)
})

t.test('params are what a reload would give', async (t) => {
  const { nav } = openShop()
  nav.navigate('Books')
  t.strictSame(nav.getCurrentRoute().params, { page: 1 })
  nav.navigate('User', { name: 7 })
  t.strictSame(nav.getCurrentRoute().params, { name: '7' })
  nav.navigate('Report', report)
  t.strictSame(nav.getCurrentRoute().params, report)
  t.equal(nav.buildHref('Report', report), nav.getCurrentRoute().path)
  t.equal(nav.buildHref('Library', { screen: 'Book', params: { id: 7 } }), '/books/7')
})

t.test('a transform that only decodes runs once', async (t) => {
  const { home, tag } = defineContract({
    home: '/',
    tag: route.get('/tags/:name', {
      params: z.object({ name: z.string().transform((name) => `#${name}`) }),
    }),
  })
  const { nav, history } = openShop('/', { screens: stack({ Home: home, Tag: tag }) })
  nav.navigate('Tag', { name: 'a' })
  nav.push('Home')
  history.back()
  t.strictSame([nav.getCurrentRoute().params, history.url], [{ name: '#a' }, '/tags/a'])
})

t.test(
  'a merge refuses to run such a transform twice, and a nested action finds the same page',
  async (t) => {
    const { tag } = defineContract({
      tag: route.get('/tags/:name', {
        params: z.object({ name: z.string().transform((name) => `#${name}`) }),
        query: z.object({ sort: z.string().optional() }),
      }),
    })
    const { nav, history } = openShop('/tags/a', { screens: stack({ Tags: stack({ Tag: tag }) }) })
    t.throws(() => nav.setParams({ sort: 'new' }), {
      code: 'INVALID_VALUE',
      message: /params\.name would change/,
    })
    t.equal(history.url, '/tags/a')
    nav.setParams({ name: 'a', sort: 'new' })
    t.strictSame(
      [nav.getCurrentRoute().params, history.url],
      [{ name: '#a', sort: 'new' }, '/tags/a?sort=new'],
    )
    nav.navigate('Tags', { screen: 'Tag', params: { name: 'a' } })
    t.equal(shown(nav), 'Tags(Tag)')

    const shop = openShop()
    shop.nav.navigate('Report', report)
    shop.nav.setParams({ counts: [4] })
    t.strictSame(
      shop.nav.getCurrentRoute().params,
      { ...report, counts: [4] },
      'one that encodes is kept',
    )
  },
)

t.test(
  'a value that no URL can carry says why, and leaves the state and the history alone',
  async (t) => {
    const cases = [
      [(nav) => nav.navigate('User', { name: 'me' }), /would reach me/],
      [(nav) => nav.push('User', { name: '..' }), /params\.name cannot be/],
      [(nav) => nav.navigate('Book'), /params\.id is missing/],
      [(nav) => nav.replace('Book', { id: NaN }), /params\.id/],
      [(nav) => nav.navigate('Book', { id: 0 }), /params\.id/],
      [(nav) => nav.navigate('Book', { id: 'seven' }, { merge: true }), /params\.id/],
      [(nav) => nav.navigate('Books', { tgas: ['a'] }), /tgas would be lost/],
      [(nav) => nav.navigate('Library', { screen: 'Book', params: { id: 1.5 } }), /params\.id/],
      [(nav) => nav.navigate('Library', { screen: 'Edit' }), /params\.id is missing/],
      [(nav) => nav.preload('Report', { ...report, day: new Date(NaN) }), /invalid date/],
      [(nav) => nav.setParams({ id: undefined }), /params\.id is missing/],
      [
        (nav) => nav.reset({ routes: [{ name: 'Book', params: { id: '' } }, { name: 'Books' }] }),
        /params\.id/,
      ],
      [
        (nav) =>
          nav.reset({
            routes: [{ name: 'Books' }, { name: 'Book' }, { name: 'Edit', params: { id: 1 } }],
          }),
        /params\.id is missing/,
      ],
      [(nav) => nav.buildHref('Library', { screen: 'Book', params: { id: 0 } }), /params\.id/],
      [
        (nav) => nav.buildHref('Library', { screen: 'Books', params: { tgas: ['a'] } }),
        /tgas would be lost/,
      ],
      [(nav) => nav.pop(0), /positive/],
    ]
    for (const [act, message] of cases) {
      const { nav, history } = openShop('/books/7')
      const [state, entry] = [nav.getRootState(), history.state]
      for (const type of ['state', 'beforeRemove']) nav.addListener(type, () => t.fail(type))
      t.throws(() => act(nav), { name: 'RouteError', code: 'INVALID_VALUE', message }, `${act}`)
      t.ok(nav.getRootState() === state && history.state === entry && history.url === '/books/7')
    }
  },
)

t.test(
  'an unknown or invalid link shows the not-found screen, under its own address',
  async (t) => {
    for (const [url, code] of [
      ['/nope?a=1', 'UNKNOWN_ROUTE'],
      ['/books/x', 'INVALID_REQUEST'],
      ['/users/me', 'UNKNOWN_ROUTE'],
      ['/users/%E0', 'INVALID_REQUEST'],
      ['//other.example', 'UNKNOWN_ROUTE'],
    ]) {
      const { nav, history, errors } = openShop(url, { notFound: 'Missing' })
      t.strictSame(
        [shown(nav), history.url, errors.map((error) => error.code)],
        ['Main(Home) Missing', url, [code]],
      )
      nav.navigate('User', { name: 'ann' })
      history.back()
      t.strictSame([shown(nav), history.url], ['Main(Home) Missing', url])
      t.equal(shown(openShop(url).nav), 'Main(Home)', 'or the initial screen')
    }
    const { nav, history } = openShop('/', {
      screens: stack({ Home: contract.home, Book: contract.book, Lost: route.get('/*rest') }),
      notFound: 'Lost',
    })
    for (const rest of ['no/pe', 'books/x', 'users/me']) {
      t.equal(nav.linkTo(`/${rest}`), true)
      t.strictSame(
        [nav.getCurrentRoute().name, nav.getCurrentRoute().params, history.url],
        ['Lost', { rest }, `/${rest}`],
      )
    }
    t.throws(() => nav.navigate('Lost', { rest: 'books/7' }), {
      code: 'INVALID_VALUE',
      message: /would reach book/,
    })
    for (const notFound of ['Nope', 'Book', 'Library']) {
      t.throws(() => openShop('/', { notFound }), { code: 'INVALID_OPTION' })
    }
  },
)

t.test('linkTo takes only URLs that are ours', async (t) => {
  const { nav, errors } = openShop('/', { prefixes: ['https://shop.example'], notFound: 'Missing' })
  for (const url of [
    'https://shop.example.evil/books',
    '//evil.example/books',
    'javascript:alert(1)',
    '/account',
  ]) {
    t.equal(nav.linkTo(url), false, url)
  }
  t.strictSame([shown(nav), errors.length], ['Main(Home)', 4])
  t.equal(nav.linkTo('https://shop.example/books'), true)
  t.equal(shown(nav), 'Main(Library(Books))')
})

t.test('a sign-in flow', async (t) => {
  const { nav, history, session, errors, unhandled } = openShop('/account', { notFound: 'Missing' })
  t.strictSame(
    [shown(nav), history.url, errors.map((error) => error.code)],
    ['Main(Home)', '/', ['UNAVAILABLE_SCREEN']],
  )
  nav.navigate('Account')
  t.strictSame(unhandled, ['NAVIGATE'])

  nav.navigate('SignIn')
  nav.addListener('beforeRemove', (event) => event.preventDefault())
  session.user = 'ann'
  nav.refresh()
  t.strictSame(
    [shown(nav), history.url],
    ['Main(Home)', '/'],
    'no guard holds a hidden screen open',
  )
  nav.navigate('Account')
  nav.navigate('Settings')
  t.equal(shown(nav), 'Main(Private(Settings))')

  session.user = undefined
  nav.refresh()
  t.equal(shown(nav), 'Main(Home)')
  history.back()
  t.strictSame(
    [shown(nav), history.url],
    ['Main(Home)', '/'],
    'Back does not reopen a private screen',
  )

  nav.navigate('SignIn')
  session.user = 'bo'
  nav.replace('Settings')
  t.equal(shown(nav), 'Main(Private(Settings))', 'an action sees an "if" that has changed')
})

t.test('a tree that swaps all of its screens at sign-in', async (t) => {
  let user
  const screens = stack({
    Home: { route: contract.home, if: () => user },
    Book: { route: contract.book, if: () => user },
    Welcome: { route: contract.home, if: () => !user },
  })
  const { nav } = openShop('/books/7', { screens })
  t.equal(shown(nav), 'Welcome')
  user = 'ann'
  nav.refresh()
  t.equal(shown(nav), 'Home')
  const state = nav.getRootState()
  nav.refresh()
  t.equal(nav.getRootState(), state)
})

t.test('Back to a screen that has been hidden since shows what was under it', async (t) => {
  const { nav, history, session } = openShop('/books/7/edit')
  const { key } = nav.getCurrentRoute()
  nav.addListener('beforeRemove', (event) => event.preventDefault())
  nav.navigate('SignIn')
  nav.navigate('User', { name: 'ann' })
  session.user = 'ann'
  nav.refresh()
  history.back()
  t.strictSame(
    [shown(nav), nav.getCurrentRoute().key, history.url],
    ['Main(Library(Books Edit7))', key, '/books/7/edit'],
  )
})

t.test('a hidden screen does not give way to one that needs params', async (t) => {
  for (const navigator of [stack, tabs]) {
    let user
    const { nav, history } = openShop('/sign-in', {
      screens: navigator({
        SignIn: { route: contract.signIn, if: () => !user },
        Book: contract.book,
        Books: contract.books,
      }),
    })
    user = 'ann'
    nav.refresh()
    t.strictSame([shown(nav), history.url], ['Books', '/books'])
  }
})

t.test('a guard that throws on Back leaves the address on its screen', async (t) => {
  const { nav, history } = openShop()
  nav.navigate('Edit', { id: 7 })
  const stop = nav.addListener('beforeRemove', () => JSON.parse('{'))
  t.throws(history.back, SyntaxError)
  t.strictSame([shown(nav), history.url], ['Main(Library(Books Edit7))', '/books/7/edit'])
  stop()
  history.back()
  t.equal(shown(nav), 'Main(Home)')
})

t.test('an unsaved-changes guard', async (t) => {
  const { nav, history } = openShop('/books/7')
  nav.navigate('Edit', { id: 7 })
  const { key } = nav.getCurrentRoute()
  const events = []
  nav.addListener('beforeRemove', (event) => {
    event.preventDefault()
    events.push(event)
  })
  for (const leave of [
    nav.goBack,
    nav.popToTop,
    history.back,
    () => nav.replace('Books'),
    () => nav.reset({ routes: [{ name: 'SignIn' }] }),
  ]) {
    leave()
  }
  t.strictSame([shown(nav), history.url], ['Main(Library(Books Book7 Edit7))', '/books/7/edit'])
  t.match(events[0], {
    type: 'beforeRemove',
    target: key,
    defaultPrevented: true,
    data: { action: { type: 'GO_BACK' } },
  })

  nav.push('Book', { id: 8 })
  nav.goBack()
  t.equal(events.length, 5, 'it guards its own screen only')
  nav.dispatch(events[2].data.action)
  t.strictSame(
    [shown(nav), history.url],
    ['Main(Library(Books Book7))', '/books/7'],
    'its action goes ahead',
  )
  history.forward()
  history.back()
  t.strictSame([history.url, events.length], ['/books/7', 5], 'it went with its screen')
})

t.test('a guard that confirms at once, or navigates', async (t) => {
  const { nav, history } = openShop('/books/7')
  for (const leave of [nav.goBack, history.back]) {
    nav.navigate('Edit', { id: 7 })
    nav.addListener('beforeRemove', (event) => [
      event.preventDefault(),
      nav.dispatch(event.data.action),
    ])
    leave()
    t.strictSame(
      [shown(nav), history.url, history.state.position],
      ['Main(Library(Books Book7))', '/books/7', 0],
    )
  }
  nav.navigate('Edit', { id: 7 })
  nav.addListener('beforeRemove', (event) => [event.preventDefault(), nav.navigate('SignIn')])
  history.back()
  t.equal(history.url, '/sign-in')
  history.back()
  t.equal(history.url, '/books/7/edit')
})

t.test('a custom router that refuses one action', async (t) => {
  const NoPop = (options) => {
    const router = StackRouter(options)
    return {
      ...router,
      getStateForAction: (state, action, config) =>
        action.type === options.refuse ? null : router.getStateForAction(state, action, config),
    }
  }
  const checkout = (refuse) =>
    custom(NoPop, { Books: contract.books, Book: contract.book }, { refuse })
  const alone = openShop('/books/7', { screens: checkout('GO_BACK') })
  alone.nav.goBack()
  t.strictSame(
    [shown(alone.nav), alone.unhandled, alone.nav.canGoBack()],
    ['Books Book7', ['GO_BACK'], false],
  )
  alone.nav.pop()
  t.equal(shown(alone.nav), 'Books')

  const nested = openShop('/books/7', {
    screens: stack({ Home: contract.home, Checkout: checkout('GO_BACK') }),
  })
  nested.nav.goBack()
  t.equal(shown(nested.nav), 'Home', 'the parent takes it')

  const closed = openShop('/', {
    screens: stack({ Home: contract.home, Checkout: checkout('NAVIGATE') }),
  })
  closed.nav.navigate('Book', { id: 7 })
  t.strictSame(
    [shown(closed.nav), closed.unhandled],
    ['Home', ['NAVIGATE']],
    'and it is asked from afar too',
  )

  t.equal(
    shown(
      openShop('/books/7', {
        screens: custom(TabRouter, { Home: contract.home, Book: contract.book }),
      }).nav,
    ),
    'Book7',
  )
})

t.test('the drawer', async (t) => {
  const { nav, history } = openShop('/account', { session: { user: 'ann' } })
  const isOpen = () =>
    nav.getRootState().routes[0].state.routes[2].state.history.some(({ type }) => type === 'drawer')
  const steps = [
    nav.openDrawer,
    nav.closeDrawer,
    nav.toggleDrawer,
    nav.goBack,
    nav.toggleDrawer,
    () => nav.jumpTo('Settings'),
  ]
  t.strictSame(
    steps.map((step) => (step(), isOpen())),
    [true, false, true, false, true, false],
  )
  t.equal(history.state.position, 1, 'only the page made an entry')
})

t.test('preload makes a route without showing it', async (t) => {
  const { nav, history } = openShop()
  nav.preload('Book', { id: 7 })
  const [preloaded] = nav.getRootState().routes[0].state.routes[1].state.preloadedRoutes
  t.strictSame([shown(nav), history.url, preloaded.params], ['Main(Home)', '/', { id: 7 }])
  nav.navigate('Book', { id: 7 })
  t.equal(nav.getCurrentRoute().key, preloaded.key)
})

t.test('a screen that needs params is never shown without them', async (t) => {
  const screens = tabs({
    User: contract.user,
    Home: contract.home,
    Detail: stack({ Book: contract.book, Edit: contract.edit }),
  })
  const { nav } = openShop('/nope', { screens })
  t.strictSame([shown(nav), nav.canGoBack()], ['Home', false])
  t.throws(() => nav.jumpTo('Detail'), { code: 'INVALID_VALUE', message: /params\.id is missing/ })
  nav.navigate('Edit', { id: 7 })
  t.equal(shown(nav), 'Detail(Edit7)')
  t.equal(shown(openShop('/books/7/edit', { screens }).nav), 'Detail(Edit7)')
})

t.test('events, focus and options', async (t) => {
  const nav = createNavigator(shopScreens())
  const home = nav.getCurrentRoute().key
  const heard = []
  const listener = (event) => heard.push(event)
  const stops = ['state', 'focus', 'blur'].map((type) => nav.addListener(type, listener))
  nav.navigate('Book', { id: 7 })
  const { key } = nav.getCurrentRoute()
  t.strictSame(heard, [
    { type: 'blur', target: home },
    { type: 'focus', target: key },
    { type: 'state', data: { state: nav.getRootState() } },
  ])
  t.strictSame([undefined, 'Book', 'Library', key, 'Home', home].map(nav.isFocused), [
    true,
    true,
    true,
    true,
    false,
    false,
  ])

  nav.setOptions({ badge: 2 })
  t.strictSame(nav.getCurrentOptions(), { title: 'Book 7', badge: 2 })
  stops[0]()
  nav.removeListener('blur', listener)
  nav.goBack()
  t.strictSame(
    [nav.getCurrentOptions(), heard.slice(3).map(({ type }) => type)],
    [{ title: 'Books' }, ['focus']],
  )
  t.throws(() => nav.addListener('change', listener), { code: 'INVALID_OPTION' })
})

t.test('listeners hear changes in order when one of them navigates', async (t) => {
  const { nav, history } = openShop()
  const heard = []
  nav.addListener('state', () => nav.isFocused('Edit') && nav.replace('Books'))
  nav.addListener('state', ({ data }) => heard.push(sketch(data.state)))
  nav.navigate('Edit', { id: 7 })
  t.strictSame(
    [heard, history.url],
    [['Main(Library(Books Edit7))', 'Main(Library(Books Books))'], '/books'],
  )
})

t.test('a screen may have the name of a property of every object', async (t) => {
  const { nav } = openShop('/', {
    screens: stack({ constructor: contract.home, toString: contract.settings }),
  })
  nav.navigate('toString')
  t.equal(shown(nav), 'constructor toString')
})
