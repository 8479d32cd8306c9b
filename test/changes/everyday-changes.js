// Changes that teams make every day, as `[title, verdict, old routes, new routes]`. The verdicts
// are model-labelled.
import { Type } from '@sinclair/typebox'
import { z } from 'zod'
import {
  apiKey,
  basic,
  bearer,
  binary,
  defineContract,
  events,
  file,
  form,
  multipart,
  route,
  text,
  withDefault,
  withHeaders,
} from 'route-contract'

const { Array: List, Integer, Literal, Null, Object: Fields, Optional, String: Text, Union } = Type
const oneOf = (...values) => Union(values.map((value) => Literal(value)))
const one = (schema) => Fields({ a: schema })
const variant = (kind, more) => Fields({ kind: Literal(kind), ...more })
const treeOf = (more) => Type.Recursive((Self) => Fields({ children: List(Self), ...more }))
const closed = (fields) => Fields(fields, { additionalProperties: false })
const ById = (id) => ({ params: Fields({ id }) })

/** Rows of `[title, verdict, old, new]`, whose two last become routes. */
const rows = (where, toRoutes, list) =>
  list.map(([title, verdict, old, now]) => [
    `${where}: ${title}`,
    verdict,
    toRoutes(old),
    toRoutes(now),
  ])
const withSpec = (spec) => ({ it: route.post('/it', spec) })

const byLanguage = (...keys) => z.partialRecord(z.enum(keys), z.string())
const upload = (a) => multipart(z.object({ a }))

const zodShape = (extra) =>
  z.discriminatedUnion('kind', [
    z.object({ kind: z.literal('a'), ...extra }),
    z.object({ kind: z.literal('b') }),
  ])

export const CHANGES = [
  ...rows('routes', (routes) => routes, [
    ['one is added', 'safe', { a: '/a' }, { a: '/a', b: '/b' }],
    ['one is removed', 'breaking', { a: '/a', b: '/b' }, { a: '/a' }],
    ['one is renamed', 'safe', { a: '/a' }, { group: { b: '/a' } }],
    ['a path changes', 'breaking', { a: '/a' }, { a: '/b' }],
    ['a method changes', 'breaking', { a: route.put('/a') }, { a: route.patch('/a') }],
    ['a prefix is added', 'breaking', { a: '/a' }, defineContract({ a: '/a' }, { prefix: '/v2' })],
    [
      'a prefix moves to the group',
      'safe',
      { a: '/v1/a' },
      defineContract({ a: '/a' }, { prefix: '/v1' }),
    ],
    ['a param is renamed', 'safe', { a: '/a/:id' }, { a: '/a/:bookId' }],
    ['two params swap', 'breaking', { a: '/:x/:y' }, { a: '/:y/:x' }],
    ['an optional param is added', 'safe', { a: '/a' }, { a: '/a/:page?' }],
    ['an optional param is required', 'breaking', { a: '/a/:page?' }, { a: '/a/:page' }],
    ['a param becomes a wildcard', 'safe', { a: '/a/:name' }, { a: '/a/*name' }],
    [
      'a new one takes a name',
      'breaking',
      { a: '/books/:id' },
      { a: '/books/:id', b: '/books/new' },
    ],
    [
      'a new one beside integers',
      'safe',
      { a: route.get('/books/:id', ById(Integer())) },
      { a: route.get('/books/:id', ById(Integer())), b: '/books/new' },
    ],
    [
      'a new one takes an ending',
      'breaking',
      { a: '/f/:name' },
      { a: '/f/:name', b: '/f/:name.json' },
    ],
    [
      'a new one under a wildcard',
      'breaking',
      { a: '/f/*path' },
      { a: '/f/*path', b: '/f/:id/info' },
    ],
    ['a new, more general one', 'safe', { a: '/books/new' }, { a: '/books/new', b: '/books/:id' }],
    [
      'a new one of another method',
      'safe',
      { a: '/books/:id' },
      { a: '/books/:id', b: route.post('/books/new') },
    ],
    [
      'a param becomes an integer',
      'breaking',
      { a: '/:id' },
      { a: route.get('/:id', ById(Integer())) },
    ],
    ['a param becomes text', 'safe', { a: route.get('/:id', ById(Integer())) }, { a: '/:id' }],
    [
      'a param becomes a uuid',
      'breaking',
      { a: route.get('/:id', ById(Integer())) },
      { a: route.get('/:id', ById(Text({ format: 'uuid' }))) },
    ],
    [
      'a param is said not to be empty',
      'safe',
      { a: '/:id' },
      { a: route.get('/:id', ById(Text({ minLength: 1 }))) },
    ],
  ]),
  ...rows('query', (query) => withSpec({ query }), [
    ['an optional field', 'safe', undefined, one(Optional(Integer()))],
    ['a defaulted field', 'safe', Fields({}), one(withDefault(Integer(), 1))],
    ['a required field', 'breaking', undefined, one(Text())],
    ['a field becomes required', 'breaking', one(Optional(Text())), one(Text())],
    ['a field becomes optional', 'safe', one(Text()), one(Optional(Text()))],
    ['a field is dropped', 'safe', one(Optional(Text())), Fields({})],
    ['a field is renamed', 'breaking', one(Optional(Text())), Fields({ b: Optional(Text()) })],
    [
      'a default changes',
      'breaking',
      one(withDefault(Integer(), 20)),
      one(withDefault(Integer(), 50)),
    ],
    ['a default is lost', 'breaking', one(withDefault(Integer(), 20)), one(Integer())],
    ['a maximum falls', 'breaking', one(Integer({ maximum: 100 })), one(Integer({ maximum: 50 }))],
    ['a maximum rises', 'safe', one(Integer({ maximum: 50 })), one(Integer({ maximum: 100 }))],
    ['one value becomes a list', 'safe', one(oneOf('x', 'y')), one(List(oneOf('x', 'y')))],
    ['a list becomes one value', 'breaking', one(List(Text())), one(Text())],
    ['text becomes a date', 'breaking', one(Text()), one(Type.Date())],
    [
      'a boolean becomes an enum that has it',
      'safe',
      one(Type.Boolean()),
      one(oneOf('true', 'false', 'all')),
    ],
  ]),
  ...rows('body', (body) => withSpec({ body }), [
    ['one is required', 'breaking', undefined, one(Text())],
    ['an optional one', 'safe', undefined, z.object({ a: z.string() }).optional()],
    ['JSON becomes a form', 'breaking', one(Text()), form(one(Text()))],
    [
      'a checkbox is added',
      'safe',
      form(one(Text())),
      form(Fields({ a: Text(), b: Type.Boolean() })),
    ],
    ['an enum grows', 'safe', one(oneOf('x', 'y')), one(oneOf('x', 'y', 'z'))],
    ['an enum shrinks', 'breaking', one(oneOf('x', 'y', 'z')), one(oneOf('x', 'y'))],
    ['text becomes an enum', 'breaking', one(Text()), one(oneOf('x', 'y'))],
    ['an enum becomes text', 'safe', one(oneOf('x', 'y')), one(Text())],
    ['null is allowed', 'safe', one(Text()), one(Union([Text(), Null()]))],
    ['null is refused', 'breaking', one(Union([Text(), Null()])), one(Text())],
    ['an integer becomes a number', 'safe', one(Integer()), one(Type.Number())],
    ['a number becomes an integer', 'breaking', one(Type.Number()), one(Integer())],
    ['an integer becomes text', 'breaking', one(Integer()), one(Text())],
    ['a length falls', 'breaking', one(Text({ maxLength: 200 })), one(Text({ maxLength: 100 }))],
    ['a format is added', 'breaking', one(Text()), one(Text({ format: 'email' }))],
    ['a pattern is added', 'breaking', one(Text()), one(Text({ pattern: '^[a-z]+$' }))],
    ['a pattern is dropped', 'safe', one(Text({ pattern: '^[a-z]+$' })), one(Text())],
    ['a list must have an item', 'breaking', one(List(Text())), one(List(Text(), { minItems: 1 }))],
    [
      'a list must not repeat',
      'breaking',
      one(List(Text())),
      one(List(Text(), { uniqueItems: true })),
    ],
    [
      "a list's item gains a field",
      'breaking',
      List(one(Text())),
      List(Fields({ a: Text(), b: Text() })),
    ],
    ['a closed object loses a field', 'breaking', closed({ a: Optional(Text()) }), closed({})],
    ['a union gains a member', 'safe', variant('a'), Union([variant('a'), variant('b')])],
    ['a union loses a member', 'breaking', Union([variant('a'), variant('b')]), variant('a')],
    [
      'an intersection is flattened',
      'safe',
      Type.Intersect([one(Text()), Fields({ b: Text() })]),
      Fields({ a: Text(), b: Text() }),
    ],
    [
      "a record's values narrow",
      'breaking',
      Type.Record(Text(), Type.Unknown()),
      Type.Record(Text(), Text()),
    ],
    ['a tree gains an optional field', 'safe', treeOf(), treeOf({ a: Optional(Text()) })],
    ['a tree gains a required field', 'breaking', treeOf(), treeOf({ a: Text() })],
    [
      'a file must be smaller',
      'breaking',
      multipart(one(file({ maxBytes: 9 }))),
      multipart(one(file({ maxBytes: 5 }))),
    ],
    [
      'a file may be of more types',
      'safe',
      multipart(one(file({ types: ['image/png'] }))),
      multipart(one(file({ types: ['image/*'] }))),
    ],
    [
      'TypeBox becomes Zod',
      'safe',
      Fields({ a: Integer(), b: Type.Date() }),
      z.object({ a: z.int(), b: z.date() }),
    ],
    [
      'Zod: a number must be positive',
      'breaking',
      z.object({ mail: z.email(), n: z.number().min(0) }),
      z.object({ mail: z.email(), n: z.number().positive() }),
    ],
    ['Zod: a record takes another key', 'safe', byLanguage('en'), byLanguage('en', 'de')],
    ['Zod: a record loses a key', 'breaking', byLanguage('en', 'de'), byLanguage('en')],
    ['Zod: a file gets a type', 'breaking', upload(z.file()), upload(z.file().mime(['image/png']))],
    [
      "Zod: a big integer's default changes",
      'breaking',
      z.object({ a: z.bigint().default(5n) }),
      z.object({ a: z.bigint().default(6n) }),
    ],
    [
      'a large file is dropped',
      'breaking',
      multipart(one(Optional(file({ maxBytes: 5e6 })))),
      multipart(Fields({})),
    ],
    [
      'a small file is dropped',
      'safe',
      multipart(one(Optional(file({ maxBytes: 9 })))),
      multipart(Fields({})),
    ],
    [
      'a list of files falls to the usual limit',
      'breaking',
      multipart(one(List(file(), { maxItems: 50 }))),
      multipart(one(List(file()))),
    ],
    [
      'a checkbox is ticked by default',
      'breaking',
      form(one(Type.Boolean())),
      form(one(withDefault(Type.Boolean(), true))),
    ],
    [
      'text is renamed and bounded',
      'breaking',
      one(Text()),
      Fields({ b: Optional(Text({ maxLength: 9 })) }),
    ],
    ['Zod: a date gets a bound', 'breaking', z.date(), z.date().min(new Date(0))],
    [
      'Zod: a member gains an optional field',
      'safe',
      zodShape(),
      zodShape({ n: z.int().optional() }),
    ],
    ['Zod: a member gains a required field', 'breaking', zodShape(), zodShape({ n: z.int() })],
  ]),
  ...rows('response', (given) => withSpec({ responses: { 200: given } }), [
    ['a field is added', 'safe', one(Text()), Fields({ a: Text(), b: Text() })],
    ['a closed object gains a field', 'safe', closed({}), closed({ a: Text() })],
    [
      "Zod's strict object gains a field",
      'breaking',
      z.strictObject({}),
      z.strictObject({ a: z.string() }),
    ],
    ['a field is removed', 'breaking', one(Text()), Fields({})],
    ['an optional field is removed', 'safe', one(Optional(Text())), Fields({})],
    ['a field becomes optional', 'breaking', one(Text()), one(Optional(Text()))],
    ['a field becomes required', 'safe', one(Optional(Text())), one(Text())],
    ['a field may be null', 'breaking', one(one(Text())), one(Union([one(Text()), Null()]))],
    ['an enum grows', 'breaking', one(oneOf('x', 'y')), one(oneOf('x', 'y', 'z'))],
    ['an enum shrinks', 'safe', one(oneOf('x', 'y', 'z')), one(oneOf('x', 'y'))],
    ['an id becomes text', 'breaking', one(Integer()), one(Text())],
    ['ISO text becomes a date', 'safe', one(Text({ format: 'date-time' })), one(Type.Date())],
    ['Zod: ISO text becomes a date', 'safe', z.iso.datetime(), z.date()],
    ['a list becomes a page', 'breaking', List(Text()), Fields({ items: List(Text()) })],
    [
      'a union gains a member',
      'breaking',
      Union([variant('a'), variant('b')]),
      Union([variant('a'), variant('b'), variant('c')]),
    ],
    ['it gets a body', 'breaking', null, one(Text())],
    ['it loses its body', 'breaking', one(Text()), null],
    ['its type changes', 'breaking', text('text/csv'), text('text/html')],
    ['its type narrows', 'safe', binary('image/*'), binary('image/png')],
    ['a header is added', 'safe', Text(), withHeaders(Text(), one(Integer()))],
    ['a header is removed', 'breaking', withHeaders(Text(), one(Integer())), Text()],
    ['events gain ids', 'safe', events(Text()), events(Text(), { id: String })],
    ['an event loses a field', 'breaking', events(one(Text())), events(Fields({}))],
  ]),
  ...rows('spec', withSpec, [
    [
      'a status is added',
      'breaking',
      { responses: { 204: null } },
      { responses: { 204: null, 409: null } },
    ],
    [
      'a status is removed',
      'safe',
      { responses: { 204: null, 409: null } },
      { responses: { 204: null } },
    ],
    [
      'a status inside a range',
      'safe',
      { responses: { '4XX': Text() } },
      { responses: { '4XX': Text(), 404: Text() } },
    ],
    [
      'a status becomes a range',
      'breaking',
      { responses: { 404: Text() } },
      { responses: { '4XX': Text() } },
    ],
    ['responses are declared', 'safe', {}, { responses: { 200: Text() } }],
    ['a header is required', 'breaking', {}, { headers: one(Text()) }],
    [
      "a header's letter case",
      'safe',
      { headers: Fields({ 'X-A': Text() }) },
      { headers: Fields({ 'x-a': Text() }) },
    ],
    ['security is added', 'breaking', {}, { security: { user: bearer() } }],
    ['optional security is added', 'safe', {}, { security: { user: bearer().optional() } }],
    ['security is removed', 'safe', { security: { user: bearer() } }, {}],
    [
      'security becomes required',
      'breaking',
      { security: { user: bearer().optional() } },
      { security: { user: bearer() } },
    ],
    [
      'a scheme is added',
      'safe',
      { security: { user: bearer() } },
      { security: { user: bearer().or(apiKey({ cookie: 'sid' })) } },
    ],
    [
      'a scheme changes',
      'breaking',
      { security: { user: basic() } },
      { security: { user: bearer() } },
    ],
    [
      'a second identity',
      'breaking',
      { security: { user: bearer() } },
      { security: { user: bearer(), admin: bearer() } },
    ],
    ['a fragment is removed', 'breaking', { hash: ['a', 'b'] }, { hash: ['a'] }],
    [
      'its words change',
      'safe',
      { summary: 'A', body: Text({ description: 'A' }) },
      { summary: 'B', body: Text(), meta: 1 },
    ],
  ]),
]
