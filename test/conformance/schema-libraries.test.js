import { Type as Sinclair } from '@sinclair/typebox'
import { toStandardJsonSchema } from '@valibot/to-json-schema'
import { type } from 'arktype'
import t from 'tap'
import Type from 'typebox'
import * as v from 'valibot'
import * as z from 'zod'
import * as mini from 'zod/mini'
import { defineContract, file, multipart, route, withDefault } from 'route-contract'
import { createClient } from 'route-contract/client'
import { fastifyContract } from 'route-contract/fastify'
import { createMatcher } from 'route-contract/match'
import { toOpenApi } from 'route-contract/openapi'
import { same } from '../support/same.js'
import { assertRefused, onEachServer, record, serve } from '../support/servers.js'

const isEven = (number) => number % 2 === 0
const split = (text) => text.split('-')
const join = (words) => words.join('-')
const standard = toStandardJsonSchema

const typebox = (T, date, words, even, tree) => ({
  params: T.Object({ id: T.Integer() }),
  query: T.Object({
    page: withDefault(T.Integer(), 1),
    on: T.Optional(T.Boolean()),
    ids: T.Optional(T.Array(T.Number())),
    sort: T.Optional(T.Union([T.Literal('new'), T.Literal('old')])),
    at: T.Optional(date),
    words: T.Optional(words),
    even: T.Optional(even),
  }),
  book: T.Object({
    title: T.String({ minLength: 1 }),
    note: T.Union([T.String(), T.Null()]),
    at: date,
    big: T.BigInt(),
    even,
  }),
  upload: T.Object({ doc: file(), count: T.Integer() }),
  tree,
  encodes: true,
})

const zodTree = z.object({
  at: z.date(),
  get kids() {
    return z.array(zodTree)
  },
})
const valibotTree = v.object({ at: v.date(), kids: v.array(v.lazy(() => valibotTree)) })
const valibotEven = v.pipe(v.number(), v.check(isEven, 'must be even'))
const arkEven = type('number').narrow((number, context) => isEven(number) || context.mustBe('even'))
const sinclairEven = Sinclair.Transform(Sinclair.Number())
  .Decode((number) => {
    if (isEven(number)) return number
    throw Error('must be even')
  })
  .Encode(Number)
const typeboxDate = Type.Codec(Type.String({ format: 'date-time' }))
  .Decode((text) => new Date(text))
  .Encode((date) => date.toISOString())

const libraries = {
  '@sinclair/typebox': typebox(
    Sinclair,
    Sinclair.Date(),
    Sinclair.Transform(Sinclair.String()).Decode(split).Encode(join),
    sinclairEven,
    Sinclair.Recursive((Self) =>
      Sinclair.Object({ at: Sinclair.Date(), kids: Sinclair.Array(Self) }),
    ),
  ),
  typebox: typebox(
    Type,
    typeboxDate,
    Type.Codec(Type.String()).Decode(split).Encode(join),
    Type.Refine(Type.Number(), isEven, () => 'must be even'),
    Type.Cyclic(
      { Tree: Type.Object({ at: typeboxDate, kids: Type.Array(Type.Ref('Tree')) }) },
      'Tree',
    ),
  ),
  zod: {
    params: z.object({ id: z.int() }),
    query: z.object({
      page: z.int().default(1),
      on: z.boolean().optional(),
      ids: z.array(z.number()).optional(),
      sort: z.enum(['new', 'old']).optional(),
      at: z.date().optional(),
      words: z.codec(z.string(), z.array(z.string()), { decode: split, encode: join }).optional(),
      even: z.number().refine(isEven, 'must be even').optional(),
    }),
    book: z.object({
      title: z.string().min(1),
      note: z.string().nullable(),
      at: z.date(),
      big: z.bigint(),
      even: z.number().refine(isEven, 'must be even'),
    }),
    upload: z.object({ doc: z.file().mime(['text/plain', 'text/csv']), count: z.int() }),
    tree: zodTree,
    encodes: true,
  },
  valibot: {
    params: standard(v.object({ id: v.pipe(v.number(), v.integer()) })),
    query: standard(
      v.object({
        page: v.optional(v.pipe(v.number(), v.integer()), 1),
        on: v.optional(v.boolean()),
        ids: v.optional(v.array(v.number())),
        sort: v.optional(v.picklist(['new', 'old'])),
        at: v.optional(v.date()),
        words: v.optional(v.pipe(v.string(), v.transform(split))),
        even: v.optional(valibotEven),
      }),
    ),
    book: standard(
      v.object({
        title: v.pipe(v.string(), v.minLength(1)),
        note: v.nullable(v.string()),
        at: v.date(),
        big: v.bigint(),
        even: valibotEven,
      }),
    ),
    upload: standard(v.object({ doc: v.file(), count: v.number() })),
    tree: standard(valibotTree),
  },
  arktype: {
    params: type({ id: 'number.integer' }),
    query: type({
      page: 'number.integer = 1',
      'on?': 'boolean',
      'ids?': 'number[]',
      'sort?': "'new' | 'old'",
      'at?': 'Date',
      'words?': type('string').pipe(split),
      'even?': arkEven,
    }),
    book: type({
      title: 'string > 0',
      note: 'string | null',
      at: 'Date',
      big: 'bigint',
      even: arkEven,
    }),
    upload: type({ doc: 'File', count: 'number' }),
    tree: type.module({ tree: { at: 'Date', kids: 'tree[]' } }).tree,
  },
}

const at = new Date('2026-03-04T08:00:00Z')
const book = { title: 'Emma', note: null, at, big: 2n ** 64n, even: 2 }

for (const [library, schemas] of Object.entries(libraries)) {
  const contract = defineContract({
    find: route.get('/books/:id', { params: schemas.params, query: schemas.query }),
    add: route.post('/books', { body: schemas.book }),
    plant: route.post('/trees', { body: schemas.tree }),
    upload: route.post('/uploads', { body: multipart(schemas.upload) }),
  })
  const query = { on: false, ids: [1.5], sort: 'new', at, words: ['a', 'b'], even: 4 }
  // A one-way transform has no encoder, so its caller passes what the transform takes.
  const input = {
    params: { id: 7 },
    query: { ...query, words: schemas.encodes ? query.words : 'a-b' },
  }

  onEachServer(t, library, async (t, kind) => {
    const server = await record(t, kind, contract)
    const api = createClient(contract, { baseUrl: server.baseUrl })
    await api.find(input)
    const found = server.take()
    same(
      t,
      [found.params, { ...found.query }],
      [{ id: 7 }, { ...query, page: 1 }],
      'text is converted, with no coercion in the schema',
    )
    await server.send('/books/7?page=&on=yes&utm_source=x')
    same(t, { ...server.take().query }, { page: 1, on: true }, 'as people write it')
    for (const [url, cause] of [
      ['/books/1.5', /^params.id/],
      ['/books/1?sort=odd', /^query.sort/],
      ['/books/1?even=3', /^query.even .*must be even/],
      ['/books/1?at=2026-02-30', /^query.at/],
    ]) {
      assertRefused(t, await server.send(url), 400, cause, url)
    }
    await api.add({ body: { ...book, isAdmin: true } })
    same(t, server.take().body, book, 'a body, less what is not declared')
    for (const [key, value] of [
      ['title', ''],
      ['title', 5],
      ['even', 3],
      ['note', undefined],
    ]) {
      await t.rejects(
        api.add({ body: { ...book, [key]: value } }),
        { code: 'INVALID_REQUEST', issues: [{ in: 'body', path: [key] }] },
        `${key}: ${value}`,
      )
    }
    const tree = { at, kids: [{ at, kids: [] }] }
    await api.plant({ body: tree })
    same(t, server.take().body, tree, 'a recursive schema')
    await api.upload({ body: { doc: new File(['hi'], 'a.txt', { type: 'text/plain' }), count: 2 } })
    const { doc, count } = server.take().body
    t.same([await doc.text(), count], ['hi', 2], 'a file')

    const replies = defineContract({
      show: route.get('/:title?', { responses: { 200: schemas.book } }),
    })
    const replying = await serve(
      t,
      kind,
      replies,
      ({ params }, reply) =>
        void reply.send({ ...book, title: params.title ?? '', password: 'hunter2' }),
    )
    const { show } = createClient(replies, { baseUrl: replying.baseUrl })
    same(t, (await show({ params: { title: 'Emma' } })).body, book, 'a response')
    t.notMatch((await replying.send('/Emma')).text, /hunter2/)
    await t.rejects(show(), { status: 500 }, 'a response that breaks its schema')
  })

  t.test(`${library} in the matcher and in OpenAPI`, async (t) => {
    same(
      t,
      { ...createMatcher(contract)(createClient(contract).find.href(input)).query },
      { ...query, page: 1 },
      'the matcher',
    )
    const { paths } = toOpenApi(contract, { info: { title: 'Books', version: '1' } })
    t.match(paths['/books'].post.requestBody.content['application/json'].schema.properties, {
      at: { type: 'string', format: 'date-time' },
      big: { type: 'string' },
      title: { minLength: 1 },
    })
    t.match(
      paths['/books/{id}'].get.parameters.find(({ name }) => name === 'page'),
      { required: false, schema: { type: 'integer', default: 1 } },
    )
  })
}

onEachServer(t, 'the library has the last word on its own rules', async (t, kind) => {
  const free = z.string().refine(async (name) => name !== 'taken', 'is taken')
  const contract = defineContract({
    name: route.post('/name', {
      query: z.object({ name: free }),
      body: z.object({ name: free }).optional(),
    }),
    late: route.get('/late', {
      query: Type.Object({ name: Type.Refine(Type.String(), async () => false) }),
    }),
    own: route.get('/own', {
      query: z.object({
        email: z.string().trim().pipe(z.email()),
        code: z.string().regex(/^a$/i),
        v: z.union([z.string(), z.number()]),
      }),
    }),
    loose: route.post('/loose', { body: z.looseObject({ strict: z.strictObject({}) }) }),
  })
  const server = await record(t, kind, contract)
  const api = createClient(contract, { baseUrl: server.baseUrl })
  await api.name({ query: { name: 'free' }, body: { name: 'free' } })
  t.match(
    server.take(),
    { query: { name: 'free' }, body: { name: 'free' } },
    'an async refinement is awaited',
  )
  await t.resolves(api.name({ query: { name: 'free' } }), 'an optional body')
  await t.rejects(api.name({ query: { name: 'taken' } }), {
    issues: [{ in: 'query', message: 'is taken' }],
  })
  await t.rejects(api.name({ query: { name: 'free' }, body: { name: 'taken' } }), {
    issues: [{ in: 'body', message: 'is taken' }],
  })
  await t.rejects(
    api.late({ query: { name: 'x' } }),
    /async refinement/,
    'or refused, where the library cannot wait',
  )
  t.throws(
    () => createMatcher(contract)('/name?name=taken', 'POST'),
    /async refinement/,
    'and a matcher cannot wait',
  )
  await api.own({ query: { email: ' a@b.example ', code: 'A', v: 7 } })
  same(
    t,
    server.take().query,
    { email: 'a@b.example', code: 'A', v: 7 },
    'trimming, flags and unions',
  )
  await t.rejects(api.own({ query: { email: '', code: '', v: '7' } }), { code: 'INVALID_VALUE' })
  await api.loose({ body: { strict: {}, more: 1 } })
  t.same(server.take().body, { strict: {}, more: 1 })
  await t.rejects(api.loose({ body: { strict: { more: 1 } } }), /body.strict.more is not allowed/)
})

t.test('a schema that cannot travel fails at start-up, and says what to do', async (t) => {
  const cases = [
    [{ body: v.object({}) }, /^r: body .*toStandardJsonSchema/],
    [{ body: mini.object({}) }, /^r: body .*zod\/mini/],
    [{ body: z.object({ m: z.map(z.string(), z.string()) }) }, /^r: body.m has the type map/],
    [
      { responses: { 200: z.object({ n: z.string().transform(Number) }) } },
      /^r: responses.200 has a one-way transform.*z.codec/,
    ],
    [{ responses: { 200: libraries.valibot.query } }, /^r: responses.200 has a one-way transform/],
    [{ responses: { 200: libraries.arktype.query } }, /^r: responses.200 has a one-way transform/],
    [
      { responses: { 200: z.unknown().pipe(z.object({})) } },
      /^r: responses.200 has a one-way transform/,
    ],
    [{ body: Type.Object({ n: Type.Decode(Type.String(), Number) }) }, /^r: body.n .*Type.Codec/],
  ]
  for (const [spec, message] of cases) {
    t.throws(() => fastifyContract({ r: route.post('/', spec) }, () => {}), {
      code: 'INVALID_SCHEMA',
      message,
    })
  }
  t.doesNotThrow(
    () =>
      fastifyContract({ r: route.get('/', { responses: { 200: libraries.zod.query } }) }, () => {}),
    'a codec can be encoded',
  )
})
