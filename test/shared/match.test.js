import { execFileSync } from 'node:child_process'
import { Type } from '@sinclair/typebox'
import t from 'tap'
import { defineContract, route, toLocation, withDefault } from 'route-contract'
import { createMatcher, parseRoute } from 'route-contract/match'
import { same } from '../support/same.js'

const contract = defineContract({
  home: '/',
  books: {
    show: route.get('/books/:id', {
      params: Type.Object({ id: Type.Integer() }),
      query: Type.Object({
        page: withDefault(Type.Integer(), 1),
        tags: Type.Optional(Type.Array(Type.String())),
        price: Type.Optional(Type.Object({ min: Type.Number() })),
      }),
      hash: ['reviews', 'à la'],
      state: Type.Object({ seen: Type.Date(), big: Type.Optional(Type.BigInt()) }),
    }),
    remove: route.delete('/books/:id'),
  },
  sale: '/sale/:off',
  dir: '/dir/',
  search: route.get('/search/:q?', { params: Type.Object({ q: Type.String() }) }),
  files: '/files/*path',
})
const match = createMatcher(contract, {
  prefixes: ['https://shop.example', 'https://other.example/app/', 'myapp://', '/base'],
})

t.test('gives the route and its values', async (t) => {
  same(
    t,
    match('/books/7?tags=a#%C3%A0%20la'),
    {
      name: 'books.show',
      route: contract.books.show,
      params: { id: 7 },
      query: { page: 1, tags: ['a'] },
      hash: 'à la',
    },
    'the whole match',
  )
  t.equal(match('/books/7', 'DELETE').name, 'books.remove')
  t.equal(match('/books/7', 'head').name, 'books.show')
  t.equal(match('/books/7', 'PUT'), undefined)
  t.equal(match('/#a?b=100%').hash, 'a?b=100%')
  t.same(match('/search').params, {}, 'the pattern decides what is optional')
  t.equal(createMatcher(contract.books)('/books/7').name, 'show', 'a group is a contract')
  t.same(
    ['/books/7/', '/dir', '/books/7//', '/BOOKS/7'].map((url) => match(url)?.name),
    ['books.show', 'dir', undefined, undefined],
    'one trailing slash is forgiven',
  )
  t.throws(() => match('/books/x?page=y#z'), {
    code: 'INVALID_REQUEST',
    route: 'books.show',
    issues: [{ in: 'params' }, { in: 'query' }, { in: 'hash' }],
  })
  t.throws(() => match('/sale/10%'), { issues: [{ in: 'params', path: ['off'] }] })
  t.equal(match('/nowhere/%zz'), undefined)
})

t.test('order of definition never matters', async (t) => {
  const patterns = [
    '/a/b/c',
    '/a/:x/d',
    '/:x/b/e',
    '/a/:x.json/d',
    '/a/v:x/d',
    '/a/:x-:y/d',
    '/a/:x.:y/d',
    '/a/*rest',
    '/*rest',
  ]
  const wanted = {
    '/a/b/c': 0,
    '/a/b/d': 1,
    '/z/b/e': 2,
    '/a/b/e': 7,
    '/a/v1.json/d': 3,
    '/a/v1/d': 4,
    '/a/1-2.3/d': 5,
    '/a/1.2/d': 6,
    '/z': 8,
  }
  for (const order of [patterns, patterns.toReversed()]) {
    const find = createMatcher(
      Object.fromEntries(order.map((pattern) => [`r${patterns.indexOf(pattern)}`, pattern])),
    )
    for (const [path, index] of Object.entries(wanted)) t.equal(find(path).name, `r${index}`, path)
  }
})

t.test('knows which URLs are ours', async (t) => {
  for (const url of [
    'https://shop.example/sale/10%25',
    'HTTPS://Shop.Example/sale/10%25',
    new URL('https://other.example/app/sale/10%25'),
    'myapp://sale/10%25',
    'myapp:///sale/10%25',
    '/base/sale/10%25',
  ]) {
    t.same(match(url).params, { off: '10%' }, `${url}`)
  }
  for (const url of ['https://shop.example', 'https://shop.example?x', 'myapp://']) {
    t.equal(match(url).name, 'home', url)
  }
  const any = createMatcher(
    { all: '/*path' },
    { prefixes: ['https://shop.example', 'https://other.example/app'] },
  )
  const foreign = [
    '//evil.example',
    '/\\evil.example',
    '/\t/evil.example',
    '/\n/evil.example',
    '\t//evil.example',
    'javascript:alert(1)',
    'books/7',
    '',
    undefined,
    'http://shop.example/',
    'https://shop.example.evil/x',
    'https://shop.example@evil.example/',
    'https://shop.example:8443/',
    'https://shop.example\\@evil.example/',
    'https://shop.example//evil.example',
    'https://other.example/application',
    'https://other.example/APP/x',
  ]
  for (const url of foreign) t.equal(any(url), undefined, JSON.stringify(url) ?? 'undefined')
  t.throws(() => createMatcher(contract, { prefixes: ['shop.example'] }), {
    code: 'INVALID_OPTION',
  })
})

// Quadratic work on these would outlast the runner's own timeout; bench/ has the figures.
t.test('answers a 1 MB URL made to force backtracking', async (t) => {
  const query = Type.Partial(
    Type.Object({
      n: Type.Integer(),
      at: Type.Date(),
      stamp: Type.String({ format: 'date-time' }),
      any: Type.Any(),
    }),
  )
  const find = createMatcher({
    a: '/:a-:b-:c-:d.x/end',
    b: '/:a?/:b?/:c?/:d?/z',
    q: route.get('/q', { query }),
  })
  const size = 1_000_000
  for (const url of [
    `/${'-'.repeat(size)}/end`,
    `/${'-'.repeat(size)}.x/no`,
    '/a'.repeat(size / 2),
    `/${'%'.repeat(size)}`,
  ]) {
    t.equal(find(url), undefined)
  }
  for (const pair of [
    `n=${'1'.repeat(size)}x`,
    `n=${' '.repeat(size)}x`,
    `at=${'T '.repeat(size / 2)}`,
    `any${'[a]'.repeat(size / 3)}=1`,
    'a&'.repeat(size / 2),
  ]) {
    t.throws(() => find(`/q?${pair}`), { code: 'INVALID_REQUEST' }, pair.slice(0, 12))
  }
  for (const pair of [
    `any${'['.repeat(size)}]=1`,
    `${'a[b]'.repeat(size / 4)}=1`,
    '&'.repeat(size),
    `x=${'%'.repeat(size)}`,
  ]) {
    t.equal(find(`/q?${pair}`).name, 'q', pair.slice(0, 12))
  }
})

t.test('parseRoute takes what routers hand out', async (t) => {
  const { show } = contract.books
  const wanted = { page: 2, tags: ['a'], price: { min: 1 } }
  const queries = [
    '?page=2&tags=a&price[min]=1',
    'page=2&tags=a&price[min]=1',
    new URLSearchParams('page=2&tags=a&price[min]=1'),
    { page: '2', tags: 'a', 'price[min]': '1' },
    wanted,
  ]
  for (const query of queries) {
    same(
      t,
      parseRoute(show, { params: { id: '7', other: 'x' }, query }),
      { params: { id: 7 }, query: wanted, hash: undefined, state: undefined },
      'a query',
    )
  }
  t.strictSame(
    parseRoute(show, { params: { id: 7 }, query: new URLSearchParams('tags[]') }).query.tags,
    [],
  )
  t.same(
    parseRoute(contract.sale, { params: { off: '%41' }, query: { q: '%41+' } }),
    { params: { off: '%41' }, query: { q: '%41+' }, hash: undefined, state: undefined },
    'nothing is decoded twice',
  )
  for (const params of [{ path: 'a/b' }, { '*': 'a/b' }, { path: ['a', 'b'] }]) {
    t.same(parseRoute(contract.files, { params }).params, { path: 'a/b' })
  }
  for (const params of [undefined, { q: undefined }, { q: '' }]) {
    t.strictSame(parseRoute(contract.search, { params }).params, {})
  }
  for (const hash of ['à la', '#%C3%A0%20la']) {
    t.equal(parseRoute(show, { params: { id: 1 }, hash }).hash, 'à la')
  }

  const state = { seen: new Date(5), big: 5n }
  const stored = toLocation(show, { params: { id: 1 }, state }).state
  for (const given of [
    structuredClone(stored),
    { seen: state.seen.toISOString(), big: '5', routerKey: 1 },
  ]) {
    same(t, parseRoute(show, { params: { id: 1 }, state: given }).state, state, 'state')
  }
  t.equal(parseRoute(show, { params: { id: 1 }, state: null }).state, undefined)

  t.throws(() => parseRoute(show), {
    code: 'INVALID_REQUEST',
    issues: [{ in: 'params', path: ['id'], message: 'is required' }],
  })
  t.throws(() => parseRoute(contract.files, { params: { path: '../x' } }), /cannot be "." or ".."/)
  t.throws(() => parseRoute(show, { params: { id: 1 }, state: { seen: 'May' } }), {
    issues: [{ in: 'state', path: ['seen'] }],
  })
  const circular = {}
  circular.self = circular
  t.throws(() => parseRoute(contract.home, { query: circular }), /limits.queryDepth/)
})

t.test('works with no eval, URL or URLSearchParams', async (t) => {
  const program = `
    const { Type } = await import('@sinclair/typebox')
    const { href, route } = await import('route-contract')
    const { createMatcher, parseRoute } = await import('route-contract/match')
    const { createClient } = await import('route-contract/client')
    delete globalThis.URL
    delete globalThis.URLSearchParams
    const show = route.get('/:id', { params: Type.Object({ id: Type.Integer() }), query: Type.Object({ a: Type.Object({ b: Type.String({ format: 'email' }) }) }) })
    const input = { params: { id: 7 }, query: { a: { b: 'a@b.example' } } }
    const { params, query } = createMatcher({ show }, { prefixes: ['myapp://'] })(createClient({ show }, { baseUrl: 'myapp://' }).show.href(input))
    let refused
    try { parseRoute(show, { params, query: 'a[b]=no' }) } catch (error) { refused = error.code }
    console.log(JSON.stringify([params, query, refused, href(show, input)]))`
  const output = execFileSync(
    process.execPath,
    ['--disallow-code-generation-from-strings', '--input-type=module', '-e', program],
    { env: {} },
  )
  t.same(JSON.parse(output), [
    { id: 7 },
    { a: { b: 'a@b.example' } },
    'INVALID_REQUEST',
    '/7?a[b]=a%40b.example',
  ])
})
