import { Type } from '@sinclair/typebox'
import qs from 'qs'
import t from 'tap'
import { defineContract, href, route, toLocation, tryHref } from 'route-contract'

const Slug = Type.Transform(Type.String())
  .Decode((text) => text.split('-'))
  .Encode((words) => words.join('-'))
const Filter = Type.Partial(
  Type.Object({
    tag: Type.Array(Type.String()),
    price: Type.Object({ min: Type.Optional(Type.Number()) }),
    rows: Type.Array(Type.Object({ x: Type.Integer() })),
    note: Type.Union([Type.String(), Type.Null()]),
    either: Type.Union([Type.Integer(), Type.String()]),
    at: Type.Date(),
  }),
)
const contract = defineContract({
  list: route.get('/books', {
    query: Filter,
    hash: ['top', '#end'],
    state: Type.Object({ at: Type.Date(), slug: Slug }),
  }),
  me: '/users/me',
  user: '/users/:id',
  rename: route.put('/users/:id'),
  json: '/users/:id.json',
  all: '/*path',
  shop: defineContract(
    { post: route.get('/:slug', { params: Type.Object({ slug: Slug }) }) },
    { prefix: '/shops/:shop', params: Type.Object({ shop: Type.Integer() }) },
  ),
})

t.test('builds paths', async (t) => {
  const cases = [
    ['/a/:n/:on', { n: 0, on: false }, '/a/0/false'],
    ['/:idKind/:id', { idKind: '$&', id: ':id' }, '/%24%26/%3Aid'],
    ['/books/:page?', { page: 2 }, '/books/2'],
    ['/books/:page?', { page: undefined }, '/books'],
    ['/:constructor?', {}, '/'],
    ['/:lang?/about', undefined, '/about'],
    ['/a/:id', { id: 'x#y%z?/' }, '/a/x%23y%25z%3F%2F'],
    ['/a/:id/', { id: 1e21 }, '/a/1e%2B21/'],
    ['/u/:id/pic/:id', { id: 'a b' }, '/u/a%20b/pic/a%20b'],
    ['/f/:name.:ext', { name: 'a.tar', ext: 'gz' }, '/f/a.tar.gz'],
    ['/jobs/:id::cancel', { id: 7n }, '/jobs/7:cancel'],
    ['/@:user', { user: 'ada' }, '/@ada'],
    ['/café/100%', undefined, '/caf%C3%A9/100%25'],
    ['/files/*path', { path: 'a b/c/' }, '/files/a%20b/c/'],
    ['/files/*path', { path: '' }, '/files/'],
    ['/*path', { path: '/evil.example' }, '/%2Fevil.example'],
    ['/*path', { path: '\\evil.example//x' }, '/%5Cevil.example/%2Fx'],
    [contract.rename, { id: 'me' }, '/users/me'],
    [contract.shop.post, { shop: 1, slug: ['a', 'b'] }, '/shops/1/a-b'],
  ]
  for (const [target, params, url] of cases) t.equal(href(target, { params }), url)
})

t.test('writes queries that qs reads', async (t) => {
  const cases = [
    [{ tag: ['a', 'b'] }, 'tag=a&tag=b'],
    [{ tag: ['a'] }, 'tag=a', { tag: 'a' }],
    [{ tag: [''] }, 'tag[0]='],
    [{ tag: [] }, 'tag[]'],
    [{ price: { min: 1 } }, 'price[min]=1', { price: { min: '1' } }],
    [{ price: { min: undefined } }, 'price[]', { price: [] }],
    [{ rows: [{ x: 1 }] }, 'rows[0][x]=1', { rows: [{ x: '1' }] }],
    [{ note: null, tag: undefined }, 'note', { note: null }],
    [{ note: 'a+b &c=é' }, 'note=a%2Bb%20%26c%3D%C3%A9'],
    [{ at: new Date(0) }, 'at=1970-01-01T00%3A00%3A00.000Z', { at: '1970-01-01T00:00:00.000Z' }],
    [{ utm_source: 'x' }, 'utm_source=x'],
  ]
  for (const [query, text, parsed = query] of cases) {
    t.equal(href(contract.list, { query }), `/books?${text}`)
    t.strictSame(qs.parse(text, { strictNullHandling: true, allowEmptyArrays: true }), parsed)
  }
  t.equal(
    href('/a', { query: { next: new URL('https://x.example/p') } }),
    '/a?next=https%3A%2F%2Fx.example%2Fp',
  )
  t.equal(href(contract.list, { query: {} }), '/books')
  t.equal(
    href('/a', { query: { tag: ['a'], n: 1 }, hash: '#a b#' }),
    '/a?tag[0]=a&n=1#a%20b%23',
    'with no schema only an index shows a list of one',
  )
})

t.test('refuses what would not come back', async (t) => {
  const circular = {}
  circular.self = circular
  const cases = [
    ...[undefined, null, ''].map((id) => [
      contract.user,
      { params: { id } },
      /^user: params.id is missing or empty$/,
    ]),
    ['/:q?', { params: { q: '' } }, /params.q is missing or empty/],
    [contract.all, {}, /params.path is missing/],
    ...[NaN, Infinity, new Date(NaN), {}, ['a']].map((id) => [
      contract.user,
      { params: { id } },
      /params.id must be text/,
    ]),
    [contract.user, { params: { id: 'a\ud800' } }, /params.id has a lone surrogate/],
    ...['.', '..'].map((id) => [
      contract.user,
      { params: { id } },
      /params.id cannot be "." or ".."/,
    ]),
    [contract.all, { params: { path: 'a/../b' } }, /params.path cannot be/],
    [
      '/f/:name.:ext',
      { params: { name: 'a', ext: 'tar.gz' } },
      /params.ext .*read back as other values/,
    ],
    ['/:year?/:month?', { params: { month: 3 } }, /params.month .*read back as other values/],
    [
      contract.user,
      { params: { id: 'me' } },
      /^user: params.id makes "\/users\/me", which would reach me$/,
    ],
    [contract.user, { params: { id: 'a.json' } }, /would reach json/],
    [contract.all, { params: { path: 'books' } }, /would reach list/],
    [contract.list, { query: { price: { min: NaN } } }, /query.price.min is not a finite number/],
    [contract.list, { query: { at: new Date(NaN) } }, /query.at is an invalid date/],
    [contract.list, { query: { tag: ['a', undefined] } }, /query.tag.1 is undefined/],
    [
      contract.list,
      { query: { either: '7' } },
      /query.either would be read back as another member/,
    ],
    [contract.list, { hash: 'middle' }, /hash must be one of top, #end/],
    ...['a[b]', '', '__proto__'].map((key) => ['/a', { query: { [key]: 1 } }, /cannot be a key/]),
    ['/a', { query: { a: new Set([1]) } }, /query.a is not a plain object/],
    ['/a', { query: new URLSearchParams('a=1') }, /query is not a plain object/],
    ['/a', { query: { a: { 0: 'x' } } }, /query.a would be read back as an array/],
    [contract.list, { query: { at: null } }, /query.at cannot be null/],
    ['/a', { query: 'a=1' }, /query must be an object/],
    ['/a', { query: circular }, /nested too deeply/],
  ]
  for (const [target, input, message] of cases) {
    t.throws(
      () => href(target, input),
      { name: 'RouteError', code: 'INVALID_VALUE', message },
      `${message}`,
    )
    t.equal(tryHref(target, input), undefined)
  }
  for (const target of [undefined, contract.shop]) {
    t.throws(() => href(target), { code: 'UNKNOWN_ROUTE' })
  }
  t.equal(tryHref(contract.user, { params: { id: 'you' } }), '/users/you')
})

t.test('toLocation', async (t) => {
  t.strictSame(toLocation(contract.me), {
    pathname: '/users/me',
    search: '',
    hash: '',
    state: undefined,
  })
  for (const hash of ['end', '#end']) {
    t.strictSame(
      toLocation(contract.list, {
        query: { tag: ['a'] },
        hash,
        state: { at: new Date(0), slug: ['a', 'b'] },
      }),
      {
        pathname: '/books',
        search: '?tag=a',
        hash: '#end',
        state: { at: new Date(0), slug: 'a-b' },
      },
    )
  }
})
