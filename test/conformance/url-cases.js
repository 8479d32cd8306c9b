// How a URL is read. The three servers and the matcher are all held to this table.
import { Type } from '@sinclair/typebox'
import axios from 'axios'
import qs from 'qs'
import { defineContract, route, withDefault } from 'route-contract'

const optional = (fields) => Type.Partial(Type.Object(fields))
const nullable = (schema) => Type.Union([schema, Type.Null()])
const Cents = Type.Transform(Type.String({ pattern: '^\\d+\\.\\d\\d$' }))
  .Decode((text) => Math.round(text * 100))
  .Encode((cents) => (cents / 100).toFixed(2))
const Fussy = Type.Transform(Type.String())
  .Decode(() => {
    throw Error('is not a colour')
  })
  .Encode(String)

export const contract = defineContract({
  home: '/',
  q: route.get('/q', {
    query: optional({
      n: Type.Number(),
      i: Type.Integer(),
      big: Type.BigInt({ minimum: -5n }),
      on: Type.Boolean(),
      maybe: nullable(Type.Boolean()),
      s: Type.String(),
      note: nullable(Type.String()),
      sort: Type.Union([Type.Literal('new'), Type.Literal('old')]),
      sorts: Type.Array(Type.Union([Type.Literal('new'), Type.Literal('old')])),
      either: Type.Union([Type.String(), Type.Integer()]),
      oneOrMany: Type.Union([Type.String(), Type.Array(Type.String())]),
      at: Type.Date(),
      stamp: Type.String({ format: 'date-time' }),
      id: Type.String({ format: 'uuid' }),
      tag: Type.Array(Type.String()),
      ids: Type.Array(Type.Integer()),
      pair: Type.Tuple([Type.Integer(), Type.String()]),
      price: optional({ min: Type.Number(), max: Type.Number() }),
      rows: Type.Array(Type.Object({ x: Type.Integer() })),
      by: Type.Record(Type.String(), Type.String()),
      cents: Cents,
      colour: Fussy,
      any: Type.Any(),
      valueOf: Type.String(),
    }),
  }),
  paged: route.get('/paged', {
    query: Type.Object({
      page: withDefault(Type.Integer({ minimum: 1 }), 1),
      size: Type.Integer({ default: 20 }),
      q: Type.String(),
    }),
  }),
  closed: route.get('/closed', {
    query: Type.Object({ a: Type.Optional(Type.String()) }, { additionalProperties: false }),
  }),
  open: route.get('/open', {
    query: Type.Object({ a: Type.Optional(Type.Integer()) }, { additionalProperties: true }),
  }),
  both: route.get('/both', {
    query: Type.Intersect([
      optional({ a: Type.Integer() }),
      optional({ b: Type.Date(), c: nullable(Type.String()) }),
    ]),
  }),
  free: '/free',
  book: route.get('/books/:id', { params: Type.Object({ id: Type.Integer() }) }),
  cancel: '/books/:id::cancel',
  me: '/users/me',
  user: '/users/:name',
  posts: '/users/:name/posts',
  edit: '/users/me/edit',
  search: '/search/:q?',
  page: route.get('/list/:page?', {
    params: Type.Object({ page: withDefault(Type.Integer(), 1) }),
  }),
  about: '/site/:lang?/about',
  files: '/files/*path',
  file: '/f/:name.:ext',
  json: '/f/:name.json',
  plain: '/f/:id',
  compare: '/compare/:base...:head',
  version: '/v:major/info',
  profile: '/at/@:user',
  cafe: '/café',
  odd: '/a+b(c)/100%',
  dir: '/dir/',
  one: '/w/:id',
  deep: '/w/:id/x',
  rest: '/w/*rest',
})

const many = (count, write) => Array.from({ length: count }, (_, index) => write(index))
const nested = { tag: ['a', 'b c'], ids: [1, 2, 3], price: { min: 1.5 }, on: false }
const instant = new Date('2026-03-04T08:00:00Z')

/** A query for the route `q`, and what arrives or why it is refused. */
const queries = [
  ...[
    ['7', 7],
    ['007', 7],
    ['-3', -3],
    ['1e3', 1000],
    ['%207%20', 7],
    ['+7+', 7],
    ['0', 0],
    ['2.0', 2],
  ].flatMap(([text, value]) => [
    [`i=${text}`, { i: value }],
    [`n=${text}`, { n: value }],
  ]),
  ['n=1.5', { n: 1.5 }],
  ['n=1e%2B21', { n: 1e21 }],
  ...['1.5', '1e-400', '1.0000000000000000001'].map((text) => [
    `i=${text}`,
    /query.i must be an integer/,
  ]),
  ...['0x10', '12abc', '1,5', 'Infinity', 'NaN', '1e999', '%20', 'true', '1_000'].flatMap(
    (text) => [
      [`i=${text}`, /query.i must be an integer/],
      [`n=${text}`, /query.n must be a number/],
    ],
  ),
  ['i=9007199254740991', { i: 9007199254740991 }],
  ['i=9007199254740993', /query.i .*2\^53/],
  ['n=9007199254740993', /query.n .*2\^53/],
  ['big=9007199254740993', { big: 9007199254740993n }],
  ['big=-6', /query.big must be at least -5/],
  ['big=1.5', /query.big .*decimal digits/],

  ...['true', 'TRUE', '1', 'on', 'Yes'].map((text) => [`on=${text}`, { on: true }]),
  ...['false', 'False', '0', 'OFF', 'no'].map((text) => [`on=${text}`, { on: false }]),
  ['on', { on: true }],
  ['on=2', /query.on must be a boolean/],
  ['maybe&note', { maybe: null, note: null }],
  ['note=null', { note: 'null' }],
  ['s', { s: '' }],
  ['i=&n=&on=&at=&sort=&ids=&tag=&price=&s=&note=', { s: '', note: '' }],
  ['price[min]=&price[max]=3', { price: { max: 3 } }],
  ['s=007', { s: '007' }],
  ['s=true', { s: 'true' }],
  ['either=7', { either: 7 }],
  ['either=007', { either: '007' }],
  ['sort=odd', /query.sort must be "new" or "old"/],
  ['cents=12.34', { cents: 1234 }],
  ['cents=12', /query.cents must match/],
  ['colour=x', /query.colour is not a colour/],
  ['id=123e4567-e89b-12d3-a456-426614174000', { id: '123e4567-e89b-12d3-a456-426614174000' }],
  ['id=123', /query.id .*uuid/],

  ...[
    'ids=1&ids=2',
    'ids[]=1&ids[]=2',
    'ids[0]=1&ids[1]=2',
    'ids[1]=2&ids[0]=1',
    'ids%5B%5D=1&ids%5b%5d=2',
    'ids=1,2',
    'ids=1%2C2',
    'ids=1,+2',
    'ids=1&ids[]=2',
    'ids[3]=1&ids[7]=2',
  ].map((text) => [text, { ids: [1, 2] }]),
  ['tag=a', { tag: ['a'] }],
  ['tag=a,b', { tag: ['a,b'] }],
  ['tag=a&tag=a', { tag: ['a', 'a'] }],
  ['tag[0]=', { tag: [''] }],
  ['tag[]', { tag: [] }],
  ['price[]&by[]', { price: {}, by: {} }],
  ['sorts=new,old', { sorts: ['new', 'old'] }],
  ['oneOrMany=a', { oneOrMany: 'a' }],
  ['oneOrMany[0]=a', { oneOrMany: ['a'] }],
  ['oneOrMany=a&oneOrMany=a', { oneOrMany: ['a', 'a'] }],
  ['pair=1&pair=2', { pair: [1, '2'] }],
  ['pair[1]=2', /query.pair has a gap/],
  ['ids=1&ids=x', /query.ids.1 must be an integer/],
  ['rows[0][x]=1&rows[1][x]=2', { rows: [{ x: 1 }, { x: 2 }] }],
  ['rows[][x]=1&rows[][x]=2', /query.rows does not say which item/],
  ...[21, 1000].flatMap((count) =>
    ['ids=', 'ids[]='].map((key) => [
      many(count, (index) => key + index).join('&'),
      { ids: many(count, (index) => index) },
    ]),
  ),
  [many(1000, (index) => `ids[${index}]=1`).join('&'), { ids: many(1000, () => 1) }],
  [many(1001, () => 'ids=1').join('&'), /more than 1000 pairs \(limits.queryPairs\)/],
  [`ids=${many(1001, () => 1)}`, /query.ids has more than 1000 items \(limits.arrayItems\)/],
  ['ids[1000]=1', /query.ids .*1000 items \(limits.arrayItems\)/],
  ['ids[99999999999999999999]=1', /limits.arrayItems/],
  ['by[2026]=x&by[0]=y', { by: { 2026: 'x', 0: 'y' } }],
  ['by[a%0Ab]=x&by[a.b]=y&by[>=]=z', { by: { 'a\nb': 'x', 'a.b': 'y', '>=': 'z' } }],
  [`any${'[a]'.repeat(8)}=1`, { any: { a: { a: { a: { a: { a: { a: { a: { a: '1' } } } } } } } } }],
  [`any${'[a]'.repeat(9)}=1`, /8 levels of brackets \(limits.queryDepth\)/],
  ['i=1&i=2', /query.i has two different values/],
  ['s=a&s=b', /query.s has two different values/],
  ['i=1&i=1', { i: 1 }],
  ['s[a]=1', /query.s must be a string/],
  ['price=1&price[min]=2', /query.price is given both/],
  ['price[min]x=1', {}],

  ['at=2026-03-04', { at: new Date('2026-03-04T00:00:00Z') }],
  ...[
    '2026-03-04T08:00:00Z',
    '2026-03-04T10:00:00%2B02:00',
    '2026-03-04T10:00:00+02:00',
    '2026-03-04T03:00-05:00',
    '2026-03-04t08:00:00.000z',
    '2026-03-04+10:00:00+0200',
  ].map((text) => [`at=${text}`, { at: instant }]),
  ['at=2024-02-29', { at: new Date('2024-02-29') }],
  ...[
    '2026-03-04T10:00:00',
    '2026-03-04T10:00',
    '03/04/2026',
    '2026-02-30',
    '2026-13-01',
    '2026-03-04T25:00:00Z',
    '1772611200',
    'March+4',
  ].map((text) => [`at=${text}`, /query.at must be a real date .* with a zone/]),
  ['stamp=2026-03-04T10:00:00+02:00', { stamp: '2026-03-04T10:00:00+02:00' }],

  ['s=a+b%2Bc', { s: 'a b+c' }],
  ['s=100%', { s: '100%' }],
  ['s=50%+off%20%zz', { s: '50% off %zz' }],
  ['s=%2541', { s: '%41' }],
  ['s=a=b?c;d', { s: 'a=b?c;d' }],
  ['s=%E6%97%A5%F0%9F%98%80', { s: '日😀' }],
  ...['s=%FF', 's=%E9', 's=%ED%A0%80', 's=%C0%AF', '%FF=1'].map((text) => [text, /not UTF-8/]),
  ['&&s=a&', { s: 'a' }],
  ['utm_source=x&fbclid[a]=1&=2', {}],
  ['__proto__=1&constructor=2&toString=3&valueOf=4', { valueOf: '4' }],
  ['constructor[prototype][polluted]=1', {}],
  ['by[constructor]=1&by[toString]=2', { by: { constructor: '1', toString: '2' } }],
  ['by[__proto__]=1', /__proto__/],
  ['__proto__[polluted]=1', /__proto__/],
  ['any[__proto__][polluted]=1', /__proto__/],

  ...['indices', 'brackets', 'repeat'].flatMap((arrayFormat) =>
    [true, false].map((encode) => [
      qs.stringify(nested, { arrayFormat, encodeValuesOnly: !encode }),
      nested,
    ]),
  ),
  [qs.stringify({ ids: [1, 2, 3] }, { arrayFormat: 'comma' }), { ids: [1, 2, 3] }],
  [
    axios
      .getUri({ url: '', params: { ...nested, at: instant, rows: [{ x: 1 }, { x: 2 }] } })
      .slice(1),
    { ...nested, at: instant, rows: [{ x: 1 }, { x: 2 }] },
  ],
  [
    `${new URLSearchParams([
      ['tag', 'a b'],
      ['tag', 'é&='],
      ['price[min]', '2'],
      ['on', 'on'],
      ['i', ''],
    ])}`,
    { tag: ['a b', 'é&='], price: { min: 2 }, on: true },
  ],
]

/**
 * A URL, and its route's name with the params and query that arrive, or why it is refused, or
 * `undefined` for no route.
 */
export const cases = [
  ...queries.map(([query, wanted]) => [
    `/q?${query}`,
    wanted instanceof RegExp ? wanted : ['q', {}, wanted],
  ]),
  ['/paged?q=x', ['paged', {}, { page: 1, size: 20, q: 'x' }]],
  ['/paged?q=&page=&size=', ['paged', {}, { page: 1, size: 20, q: '' }]],
  ['/paged?page=0', /query.page must be at least 1; query.q is required/],
  ['/closed?a=1&b=2', /query.b is not allowed/],
  ['/open?a=1&b=2&c[d]=3', ['open', {}, { a: 1, b: '2', c: { d: '3' } }]],
  ['/open?__proto__=1', /__proto__ cannot be a key/],
  ['/both?a=1&b=2026-03-04&c&x=1', ['both', {}, { a: 1, b: new Date('2026-03-04'), c: null }]],
  ['/both?a=&b=', ['both', {}, {}]],
  [
    '/free?a=1&b=2&b=3&c[d]=true&e&f[0]=x&g[]',
    ['free', {}, { a: '1', b: ['2', '3'], c: { d: 'true' }, e: null, f: ['x'], g: [] }],
  ],

  ['/', ['home', {}]],
  ['/books/7', ['book', { id: 7 }]],
  ['/books/0', ['book', { id: 0 }]],
  ['/books/x', /params.id must be an integer/],
  ['/books/7:cancel', ['cancel', { id: '7' }]],
  ['/books/7%3Acancel', ['cancel', { id: '7' }]],
  ['/books/', undefined],
  ['/books/7/extra', undefined],
  ['/nowhere', undefined],
  ['/users/me', ['me', {}]],
  ['/users/%6De', ['me', {}]],
  ['/users/me/posts', ['posts', { name: 'me' }]],
  ['/users//posts', undefined],
  ['/users/a+b', ['user', { name: 'a+b' }]],
  ['/users/x%23y%25z', ['user', { name: 'x#y%z' }]],
  ['/users/%252F', ['user', { name: '%2F' }]],
  ['/users/..%2Fme', ['user', { name: '../me' }]],
  ['/users/a;b', ['user', { name: 'a;b' }]],
  ['/users/__proto__', ['user', { name: '__proto__' }]],
  ...['.', '..', '%2E%2e'].map((text) => [`/users/${text}`, /params.name cannot be "." or ".."/]),
  ['/search', ['search', {}]],
  ['/search/two%20words', ['search', { q: 'two words' }]],
  ['/list', ['page', { page: 1 }]],
  ['/list/3', ['page', { page: 3 }]],
  ['/site/about', ['about', {}]],
  ['/site/de/about', ['about', { lang: 'de' }]],
  ['/files/', ['files', { path: '' }]],
  ['/files', undefined],
  ['/files/a/b%20c/', ['files', { path: 'a/b c/' }]],
  ['/files//etc', ['files', { path: '/etc' }]],
  ['/files/..%5Cx', ['files', { path: '..\\x' }]],
  ...['a/../b', '..', 'a/%2e', 'a%2F..%2Fb'].map((text) => [
    `/files/${text}`,
    /params.path cannot be "." or ".."/,
  ]),
  ['/f/a.tar.gz', ['file', { name: 'a.tar', ext: 'gz' }]],
  ['/f/a%0Ab.c', ['file', { name: 'a\nb', ext: 'c' }]],
  ['/f/a.b.json', ['json', { name: 'a.b' }]],
  ['/f/.env', ['plain', { id: '.env' }]],
  ['/f/a.', ['plain', { id: 'a.' }]],
  ['/compare/a...b....c', ['compare', { base: 'a...b.', head: 'c' }]],
  ['/v2/info', ['version', { major: '2' }]],
  ['/v/info', undefined],
  ['/at/@ada', ['profile', { user: 'ada' }]],
  ['/at/%40ada', ['profile', { user: 'ada' }]],
  ['/caf%C3%A9', ['cafe', {}]],
  ['/caf%c3%a9', ['cafe', {}]],
  ['/a+b(c)/100%25', ['odd', {}]],
  ['/dir/', ['dir', {}]],
  ['/w/1', ['one', { id: '1' }]],
  ['/w/', ['rest', { rest: '' }]],
  ['/w//x', ['rest', { rest: '/x' }]],
  ['/w/1/', ['rest', { rest: '1/' }]],
  ['/w/1/x', ['deep', { id: '1' }]],
]
