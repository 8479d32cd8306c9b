import { deflateSync, gzipSync } from 'node:zlib'
import { Type } from '@sinclair/typebox'
import t from 'tap'
import { defineContract, route, withDefault } from 'route-contract'
import { same } from '../support/same.js'
import { assertRefused, onEachServer, record } from '../support/servers.js'

const Tree = Type.Recursive((Self) =>
  Type.Object({ at: Type.Optional(Type.Date()), kids: Type.Array(Self) }),
)
// Both branches take every level, so a walk that forgot its results would take 2^depth steps.
const Twins = Type.Recursive((Self) =>
  Type.Union([
    Type.Object({ next: Type.Optional(Self), a: Type.Optional(Type.Any()) }),
    Type.Object({ next: Type.Optional(Self), b: Type.Optional(Type.Date()) }),
  ]),
)
const Shelf = Type.Module({
  Shelf: Type.Object({ books: Type.Array(Type.Ref('Book')) }),
  Book: Type.Object({ at: Type.Date() }),
}).Import('Shelf')

const contract = defineContract({
  note: route.post('/note', {
    body: Type.Partial(
      Type.Object({
        s: Type.String(),
        i: Type.Integer(),
        n: Type.Number(),
        text: Type.Union([Type.String(), Type.Null()]),
        count: Type.Union([Type.Null(), Type.Number()]),
        old: Type.Unsafe({ type: 'string', nullable: true }),
        at: Type.Date({ minimumTimestamp: 0 }),
        big: Type.BigInt(),
        one: Type.String({ maxLength: 1 }),
        word: Type.RegExp(/^abc$/i),
        any: Type.Any(),
        map: Type.Record(Type.String(), Type.Integer()),
        tree: Tree,
        twins: Twins,
        shelf: Shelf,
        wide: Type.Union([
          Type.Object({ a: Type.String() }),
          Type.Object({ a: Type.String(), n: Type.Integer({ maximum: 9 }) }),
        ]),
        pet: Type.Union([
          Type.Object({ kind: Type.Literal('cat'), born: Type.Date() }),
          Type.Object({ kind: Type.Literal('dog'), born: Type.String() }),
        ]),
        both: Type.Intersect([
          Type.Object({ o: Type.Object({ a: Type.Date() }) }),
          Type.Object({ o: Type.Object({ b: Type.BigInt() }) }),
        ]),
        closed: Type.Object({}, { additionalProperties: false }),
        options: Type.Object({
          tags: withDefault(Type.Array(Type.String()), []),
          since: withDefault(Type.Date(), new Date(0)),
        }),
      }),
    ),
  }),
  word: route.put('/word', { body: Type.Union([Type.String(), Type.Null()]) }),
  maybe: route.patch('/maybe', {
    body: Type.Union([Type.Object({ a: Type.String() }), Type.Undefined()]),
  }),
  none: route.delete('/none'),
  keyed: route.get('/keyed', {
    headers: Type.Object({
      'X-Api-Key': Type.String(),
      'x-page': withDefault(Type.Integer(), 1),
      'x-ids': Type.Optional(Type.Array(Type.Integer())),
    }),
  }),
})

const day = '2026-03-04T00:00:00.000Z'
const nest = (levels, open = '[', close = ']', core = '') =>
  open.repeat(levels) + core + close.repeat(levels)

const values = [
  [{ s: 123 }, /body.s must be a string/],
  [{ s: null }, /body.s must be a string/],
  [{ i: '7' }, /body.i must be an integer/],
  [{ big: 7 }, /body.big must be a string of decimal digits/],
  [{ text: null, count: 0, old: null }],
  [{ s: day, any: day }],
  [{ one: '😀', word: 'ABC' }],
  [
    { at: day, big: '-9007199254740993' },
    { at: new Date(day), big: -9007199254740993n },
  ],
  [{ at: '2026-03-04T10:00:00' }, /body.at must be a real date/],
  [{ at: '2026-02-30' }, /body.at must be a real date/],
  [{ at: '1969-01-01' }, /body.at must be at least 1970/],
  [
    { s: 'a', isAdmin: true, tree: { kids: [], secret: 1 } },
    { s: 'a', tree: { kids: [] } },
  ],
  [{ closed: { x: 1 } }, /body.closed.x is not allowed/],
  [{ map: { 'a\nb': 'x' } }, /must be an integer/],
  [{ map: { 'a\nb': 1, constructor: 2, toString: 3 } }],
  [
    { tree: { kids: [{ at: day, kids: [] }] } },
    { tree: { kids: [{ at: new Date(day), kids: [] }] } },
  ],
  [{ tree: { kids: [{ kids: [{}] }] } }, /^body.tree.kids.0.kids.0.kids is required$/],
  [{ shelf: { books: [{ at: day, x: 1 }] } }, { shelf: { books: [{ at: new Date(day) }] } }],
  [{ wide: { a: 'x', n: 1 } }],
  [{ wide: { a: 'x', n: 99 } }, { wide: { a: 'x' } }],
  [{ pet: { kind: 'cat', born: day } }, { pet: { kind: 'cat', born: new Date(day) } }],
  [{ pet: { kind: 'dog', born: day } }],
  [{ pet: { kind: 'cat', born: 'May' } }, /^body.pet.born must be a real date/],
  [{ pet: { kind: 'cow' } }, /^body.pet.kind must be "cat" or "dog"$/],
  [{ both: { o: { a: day, b: '1', c: 2 } } }, { both: { o: { a: new Date(day), b: 1n } } }],
  [{ options: {} }, { options: { tags: [], since: new Date(0) } }],
  [[], /^body must be an object$/],
]

const texts = [
  ['{"i":9007199254740993}', /body.i .*2\^53/],
  ['{"n":9007199254740993}', /body.n .*2\^53/],
  ['{"any":[-9007199254740993]}', /body.any.0/],
  ['{"any":[true,9007199254740993]}', /body.any.1/],
  ['{"any":[false,-9007199254740993]}', /body.any.1/],
  ['{"any":[1.9007199254740993,1e-0000000000000000001]}', { any: [1.9007199254740994, 0.1] }],
  ['{"n":1e999}', /body.n/],
  [
    '{"n":100000000000000000000,"s":"9007199254740993","other":9007199254740993}',
    { n: 1e20, s: '9007199254740993' },
  ],
  ['{"n":0.12345678901234567890}', { n: 0.12345678901234568 }],
  ['{"__proto__":{"polluted":1},"constructor":{"prototype":{"polluted":1}}}', {}],
  ['{"any":{"__proto__":{"polluted":1}}}', /body.any.__proto__ cannot be a key/],
  ['{"s":"[[[[\\"{{{{"}', { s: '[[[["{{{{' }],
  [`{"any":${nest(63)}}`, { any: JSON.parse(nest(63)) }],
  [`{"any":${nest(64)}}`, /64 levels of JSON \(limits.jsonDepth\)/],
  [
    `{"twins":${nest(60, '{"next":', '}', '{}')}}`,
    { twins: JSON.parse(nest(60, '{"next":', '}', '{}')) },
  ],
  [`{"twins":${nest(60, '{"next":', '}', '{"a":{"__proto__":1},"b":1}')}}`, /__proto__/],
  ['{"s":', /not valid JSON/],
  ["{s:'a'}", /not valid JSON/],
  ['', /body is required/],
  [' \r\n', /body is required/],
]

const sample = '{"s":"café 日本"}'
const utf16 = Buffer.from(`\ufeff${sample}`, 'utf16le')
const sent = [
  ['a byte-order mark and CRLF', 'application/json', '\ufeff{\r\n  "s": "café 日本"\r\n}\r\n'],
  ['a charset', 'application/json; charset=UTF-8', sample],
  ['a quoted charset', 'application/json;charset="utf-8"', sample],
  ['an upper-case type', 'Application/JSON', sample],
  ['a +json type', 'application/merge-patch+json', sample],
  ['UTF-16LE with a mark', 'application/json', utf16],
  ['UTF-16BE with a mark', 'application/json', Buffer.from(utf16).swap16()],
  ['UTF-16 by its charset', 'application/json; charset=utf-16', utf16.subarray(2)],
  [
    'UTF-16 with nothing to say so',
    'application/json',
    Buffer.from('{"s":"a"}', 'utf16le'),
    400,
    /UTF-16/,
  ],
  [
    'Latin-1 with nothing to say so',
    'application/json',
    Buffer.from('{"s":"é"}', 'latin1'),
    400,
    /not valid UTF-8/,
  ],
  [
    'Windows-1252 that says it is Latin-1',
    'application/json; charset=iso-8859-1',
    Buffer.from('{"s":"\x80"}', 'latin1'),
    400,
    /not ISO-8859-1/,
  ],
  ['an unknown charset', 'application/json; charset=koi8-r', sample, 415, /charset "koi8-r"/],
  ['JSON as text', 'text/plain', sample, 415, /must be application\/json, but is text\/plain/],
  ['JSON as a form', 'application/x-www-form-urlencoded', sample, 415, /must be application\/json/],
  ['no content type', undefined, sample, 415, /no content type/],
]

onEachServer(t, 'reads JSON bodies', async (t, kind) => {
  const server = await record(t, kind, contract)
  const post = (body, headers = { 'content-type': 'application/json' }, more) =>
    server.send('/note', { method: 'POST', body, headers, ...more })
  const expect = (answer, wanted, title, status = 400) => {
    const arrival = server.take()
    if (!(wanted instanceof RegExp)) {
      return same(t, arrival ? arrival.body : answer.text, wanted, title)
    }
    assertRefused(t, answer, status, wanted, title)
    t.equal(arrival, undefined)
  }

  for (const [value, wanted = value] of values) {
    expect(await post(JSON.stringify(value)), wanted, JSON.stringify(value))
  }
  for (const [text, wanted] of texts) expect(await post(text), wanted, text.slice(0, 60))
  for (const [title, type, body, status, cause] of sent) {
    expect(
      await post(body, type ? { 'content-type': type } : {}),
      cause ?? JSON.parse(sample),
      title,
      status,
    )
  }
  t.equal({}.polluted, undefined)

  const json = { 'content-type': 'application/json' }
  expect(
    await post(Buffer.from('{"s":"é"}', 'latin1'), {
      'content-type': 'application/json; charset=ISO-8859-1',
    }),
    { s: 'é' },
    'Latin-1 by its charset',
  )
  expect(
    await post(undefined, json, {
      chunks: [...Buffer.from(sample)].map((byte) => Buffer.from([byte])),
    }),
    JSON.parse(sample),
    'a byte at a time',
  )
  expect(
    await post(gzipSync(sample), { ...json, 'content-encoding': 'gzip' }),
    JSON.parse(sample),
    'gzip',
  )
  expect(
    await post(deflateSync(sample), { ...json, 'content-encoding': 'deflate' }),
    JSON.parse(sample),
    'deflate',
  )
  expect(
    await post(sample, { ...json, 'content-encoding': 'gzip' }),
    /could not be read/,
    'gzip that is not',
  )
  expect(
    await post(sample, { ...json, 'content-encoding': 'constructor' }),
    /content encoding/,
    'an unknown encoding',
    415,
  )
  expect(
    await post(gzipSync(Buffer.alloc(20e6, ' ')), { ...json, 'content-encoding': 'gzip' }),
    /limits.bodyBytes/,
    'a small body that inflates',
    413,
  )

  const padded = (size) => `{"s":"${'a'.repeat(size - 8)}"}`
  t.equal((await post(padded(2 ** 20))).status, 204, 'a body at the limit')
  server.take()
  expect(
    await post(padded(2 ** 20 + 1)),
    /more than 1048576 bytes \(limits.bodyBytes\)/,
    'a body past the limit',
    413,
  )
  expect(
    await post(undefined, json, { chunks: [padded(2 ** 20 + 1)] }),
    /limits.bodyBytes/,
    'the same with no length',
    413,
  )

  await post('{"options":{}}')
  server.take().body.options.tags.push('mine')
  await post('{"options":{}}')
  t.same(server.take().body.options.tags, [], 'a default is never shared')

  expect(
    await server.send('/word', { method: 'PUT', headers: json, body: '"s"' }),
    's',
    'a bare string',
  )
  expect(
    await server.send('/word', { method: 'PUT', headers: json, body: 'null' }),
    null,
    'a bare null',
  )
  expect(await server.send('/word', { method: 'PUT' }), /body is required/, 'no body at all')
  expect(await server.send('/maybe', { method: 'PATCH' }), undefined, 'an optional body')
  expect(
    await server.send('/none', { method: 'DELETE', headers: json }),
    undefined,
    'a content type with no body',
  )
  expect(
    await server.send('/none', { method: 'DELETE', headers: json, body: '{"a":1}' }),
    undefined,
    'a body that is not declared',
  )
})

onEachServer(t, 'reads headers', async (t, kind) => {
  const server = await record(t, kind, contract)
  await server.send('/keyed', {
    headers: { 'x-API-key': 'k', 'X-Ids': ['1, 2', '3'], other: 'kept' },
  })
  const { headers } = server.take()
  same(
    t,
    ['x-api-key', 'X-Api-Key', 'x-page', 'x-ids', 'other'].map((name) => headers[name]),
    ['k', 'k', 1, [1, 2, 3], 'kept'],
    'decoded, in any case',
  )
  assertRefused(
    t,
    await server.send('/keyed', { headers: { 'x-page': 'two' } }),
    400,
    /headers.X-Api-Key is required; headers.x-page must be an integer/,
    'refused',
  )
})
