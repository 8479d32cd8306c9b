import { once } from 'node:events'
import { inflateSync } from 'node:zlib'
import compress from '@fastify/compress'
import { Type } from '@sinclair/typebox'
import { toStandardJsonSchema } from '@valibot/to-json-schema'
import { type } from 'arktype'
import Fastify from 'fastify'
import t from 'tap'
import * as v from 'valibot'
import { z } from 'zod'
import {
  bearer,
  binary,
  defineContract,
  events,
  file,
  multipart,
  route,
  text,
  withHeaders,
} from 'route-contract'
import { createClient } from 'route-contract/client'
import { expressContract } from 'route-contract/express'
import { fastifyContract } from 'route-contract/fastify'
import { fetchContract } from 'route-contract/fetch'
import { mockContract, sample, testClient } from 'route-contract/testing'
import { EXPRESSES } from '../support/servers.js'

const Id = Type.Object({ id: Type.Integer() })
const Book = Type.Object({
  id: Type.Integer(),
  title: Type.Union([Type.String({ examples: ['Emma'] }), Type.Null()]),
  at: Type.Date(),
})
const contract = defineContract({
  books: {
    show: route.get('/books/:id', { params: Id, responses: { 200: Book, 404: Id } }),
    add: route.post('/books', {
      security: { user: bearer() },
      body: multipart(Type.Object({ doc: file() })),
      responses: {
        202: null,
        201: withHeaders(
          text(),
          Type.Object({
            'x-count': Type.Integer(),
            'content-length': Type.Optional(Type.Integer()),
          }),
        ),
      },
    }),
  },
  cover: route.get('/cover', { responses: { 200: binary('image/*') } }),
  feed: route.get('/feed', { responses: { 200: events(Id) } }),
})
const upload = { body: { doc: new File(['ink'], 'a.txt') } }
const security = { user: (token) => token === 'good' }

const APPS = {
  Fastify: (handlers) =>
    Fastify().register(fastifyContract(contract, handlers, { security }), { prefix: '/api' }),
  fetch: (handlers) => fetchContract(contract, handlers, { security, prefix: '/api' }),
}
for (const [name, express] of Object.entries(EXPRESSES)) {
  APPS[name] = (handlers) =>
    express().use('/api', expressContract(contract, handlers, { security }))
}

for (const [name, build] of Object.entries(APPS)) {
  t.test(`testClient on ${name}`, async (t) => {
    const producer = new EventTarget()
    async function* count() {
      try {
        for (let id = 0; ; id++) yield { id }
      } finally {
        producer.dispatchEvent(new Event('end'))
      }
    }
    const app = build({
      books: {
        show: ({ params }, reply) => reply.status(404).send(params),
        add: async ({ body }, reply) => reply.header('x-count', 1).send(await body.doc.text()),
      },
      cover() {},
      feed: (_request, reply) => reply.send(count()),
    })
    const api = testClient(contract, app, {
      baseUrl: '/api',
      headers: { authorization: 'Bearer good' },
    })
    t.has(await api.books.show({ params: { id: 7 } }), { status: 404, body: { id: 7 } })
    t.has(await api.books.add(upload), { status: 201, body: 'ink', headers: { 'x-count': 1 } })
    await t.rejects(api.books.show({ params: { id: 'x' } }), { code: 'INVALID_REQUEST' })
    const ended = once(producer, 'end')
    for await (const { id } of (await api.feed()).body) if (id === 2) break
    await t.resolves(ended, 'the producer ends when its reader leaves')
  })
}

t.test('testClient refuses what is no app', async (t) => {
  for (const app of [{}, undefined, EXPRESSES['Express 5'].Router()]) {
    t.throws(() => testClient(contract, app), { code: 'INVALID_OPTION' })
  }
})

t.test('testClient inflates, and tells where a redirect has led', async (t) => {
  const app = await Fastify().register(compress, { threshold: 0 })
  app
    .get('/books/1', (_request, reply) => reply.redirect('/books/2'))
    .get('/books/2', (_request, reply) => reply.code(404).send({ id: 2 }))
  for (const encoding of ['gzip', 'br']) {
    const { body, response } = await testClient(contract, app).books.show({
      params: { id: 1 },
      headers: { 'accept-encoding': encoding },
    })
    t.same(
      [body, response.headers.get('content-encoding'), response.redirected, response.url],
      [{ id: 2 }, encoding, true, 'http://localhost/books/2'],
    )
  }
})

t.test('a mock checks requests, and answers with samples', async (t) => {
  const api = createClient(contract, { fetch: mockContract(contract, undefined, { seed: 5 }) })
  t.strictSame(
    (await api.books.show({ params: { id: 1 } })).body,
    sample(contract.books.show, 200, { seed: 5 }),
  )
  await t.rejects(api.books.show({ params: { id: 'x' } }), { code: 'INVALID_REQUEST' })
  t.match(await api.books.add(upload), {
    status: 201,
    body: String,
    headers: { 'x-count': Number },
  })
  t.equal((await api.books.add(upload)).headers['content-length'], undefined, 'no made-up length')
  const ids = []
  for await (const { id } of (await api.feed()).body) ids.push(id)
  t.equal(new Set(ids).size, 3)

  const png = Buffer.from(await (await api.cover()).response.arrayBuffer())
  const data = png.subarray(png.indexOf('IDAT') + 4, png.indexOf('IEND') - 8)
  t.same([png.toString('latin1', 1, 4), inflateSync(data).length], ['PNG', 2])
})

t.test('a mock takes some handlers, and verifies only if it is asked to', async (t) => {
  const show = (_request, reply) => reply.code(404).send({ id: 1 })
  const api = createClient(contract, {
    fetch: mockContract(contract, { books: { show } }, { security }),
  })
  t.equal((await api.books.show({ params: { id: 1 } })).status, 404)
  await t.rejects(api.books.add(upload), { code: 'UNAUTHORIZED' })
  t.throws(() => mockContract(contract, { books: { shwo: show } }), /books.shwo: has a handler/)
})

t.test('a sample depends only on the seed and the name', async (t) => {
  const [first, again, other] = [1, 1, 2].map((seed) => sample(contract.books.show, 200, { seed }))
  t.strictSame(first, again)
  t.notSame(first, other)
  t.match(first, { title: 'Emma', at: Date })
  t.throws(() => sample(contract.books.show, 500), /books.show: declares no status 500/)
})

t.test('a sample passes its schema, in each library', async (t) => {
  const Cents = Type.Transform(Type.Integer())
    .Decode((cents) => ({ cents }))
    .Encode(({ cents }) => cents)
  const Tree = Type.Recursive((Self) => Type.Object({ children: Type.Array(Self) }))
  const schemas = [
    Type.Object({
      price: Cents,
      big: Type.BigInt(),
      mail: Type.String({ format: 'email' }),
      code: Type.String({ pattern: '^[A-Z]{3}-\\d+$' }),
    }),
    Type.Intersect([
      Id,
      Type.Object({ tags: Type.Record(Type.String(), Type.Tuple([Id, Type.Null()])) }),
    ]),
    Tree,
    z.object({
      id: z.uuidv7(),
      next: z.date().min(new Date('2030-01-01')),
      sums: z.record(z.string(), z.bigint()),
    }),
    Array.from({ length: 12 }).reduce((inner) => z.object({ inner }), z.string()),
    z.object({
      id: z.uuid(),
      url: z.url(),
      at: z.date(),
      even: z.int().refine((n) => n % 2 === 0),
    }),
    z.discriminatedUnion('kind', [
      z.object({ kind: z.literal('a') }),
      z.object({ kind: z.literal('b'), day: z.iso.date() }),
    ]),
    toStandardJsonSchema(v.object({ mail: v.pipe(v.string(), v.email()), at: v.date() })),
    Type.Object({
      at: Type.Date({ minimumTimestamp: 4e12, maximumTimestamp: 4e12 + 1000 }),
      big: Type.BigInt({ minimum: 10n ** 30n, maximum: 10n ** 30n + 5n }),
    }),
    z.object({
      at: z.date().min(new Date('2090-01-01')).max(new Date('2090-01-02')),
      big: z.bigint().min(-9n).max(-7n),
      on: z.stringbool(),
    }),
    toStandardJsonSchema(
      v.object({
        at: v.pipe(v.date(), v.maxValue(new Date('1950-01-01'))),
        big: v.pipe(v.bigint(), v.minValue(10n ** 30n)),
      }),
    ),
    z.discriminatedUnion('kind', [
      z.object({ kind: z.literal('a').default('a'), id: z.int() }),
      z.object({ kind: z.literal('b').default('b'), at: z.date() }),
    ]),
    type({ name: 'string > 20', kind: '"a" | "b"', 'at?': 'Date' }),
  ]
  for (const [index, schema] of schemas.entries()) {
    const routes = defineContract({ it: route.get('/', { responses: { 200: schema } }) })
    for (let seed = 0; seed < 5; seed++) {
      const body = sample(routes.it, 200, { seed })
      const api = testClient(
        routes,
        fetchContract(routes, () => body),
      )
      t.strictSame((await api.it()).body, body, `schema ${index}, seed ${seed}`)
    }
  }
})

t.test('a sample of a recursive schema is small', async (t) => {
  const User = z.object({
    name: z.string(),
    get followers() {
      return z.array(User)
    },
    get following() {
      return z.array(User)
    },
  })
  const Category = Type.Recursive((Self) =>
    Type.Object({ parent: Type.Union([Self, Type.Null()]), children: Type.Array(Self) }),
  )
  for (const [schema, key] of [
    [User, 'followers'],
    [Category, 'children'],
  ]) {
    const routes = defineContract({ it: route.get('/', { responses: { 200: schema } }) })
    for (let seed = 0; seed < 5; seed++) {
      const body = sample(routes.it, 200, { seed })
      t.ok(Array.isArray(body[key]) && JSON.stringify(body).length < 10_000, `${key}, seed ${seed}`)
    }
  }
})

t.test('where no sample can be made, the error says what to do', async (t) => {
  const Isbn = z.string().refine((text) => text === '978-0')
  const routes = defineContract({
    hard: route.get('/hard', { responses: { 200: z.object({ isbn: Isbn }) } }),
    helped: route.get('/helped', {
      responses: { 200: z.object({ isbn: Isbn.meta({ examples: ['978-0'] }) }) },
    }),
  })
  const advice =
    /hard: no sample can be made .*add examples to its schema .* or give the mock a handler/
  t.throws(() => sample(routes.hard, 200), advice)
  t.same(sample(routes.helped, 200), { isbn: '978-0' })
  const logged = t.capture(console, 'error')
  const response = await mockContract(routes)('/hard')
  t.equal(response.status, 500)
  t.match(logged.args()[0][0].message, advice)
})
