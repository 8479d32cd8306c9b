import { randomUUID } from 'node:crypto'
import { readFileSync } from 'node:fs'
import { Type } from '@sinclair/typebox'
import { toStandardJsonSchema } from '@valibot/to-json-schema'
import { type } from 'arktype'
import t from 'tap'
import * as v from 'valibot'
import { z } from 'zod'
import {
  bearer,
  binary,
  defineContract,
  events,
  file,
  form,
  href,
  multipart,
  route,
  text,
  withDefault,
  withHeaders,
} from 'route-contract'
import { compareContracts, toSnapshot } from 'route-contract/changes'
import { bearerToken, createClient, fromSnapshot } from 'route-contract/client'
import { fetchContract } from 'route-contract/fetch'
import { createMatcher } from 'route-contract/match'

const at = new Date(5)
const Tags = Type.Array(Type.String({ minLength: 1, maxLength: 30, pattern: '^[a-z]+$' }))
const Tree = Type.Recursive((Self) => Type.Object({ at: Type.Date(), children: Type.Array(Self) }))
const Sale = z.object({
  at: z.date(),
  cents: z.bigint(),
  size: z.literal([1n, 2n]),
  copies: z.int().default(1),
  note: z.string().optional(),
})

const contract = defineContract(
  {
    home: '/',
    shop: defineContract(
      {
        find: route.get('/:day', {
          params: Type.Object({ day: Type.Date() }),
          query: Type.Object({
            tags: Tags,
            more: Type.Optional(Tags),
            page: withDefault(Type.BigInt({ minimum: 1n }), 1n),
          }),
          hash: ['top'],
          responses: {
            200: withHeaders(Tree, Type.Object({ 'x-total': Type.Integer() })),
            '4XX': null,
          },
          meta: { secret: 'kept out' },
        }),
        sell: route.post('/', {
          body: Sale,
          responses: { 201: Sale.optional() },
          security: { user: bearer({ scheme: 'Token' }) },
        }),
      },
      { prefix: '/shops/:shop', params: Type.Object({ shop: Type.Integer() }) },
    ),
    form: route.post('/form', {
      body: form(toStandardJsonSchema(v.object({ at: v.date() }))),
      responses: { 200: text('text/csv') },
    }),
    upload: route.put('/upload', {
      body: multipart(Type.Object({ doc: file({ maxBytes: 9 }) })),
      responses: { 200: binary() },
    }),
    feed: route.get('/feed', {
      responses: { 200: events(type({ at: 'Date' }), { id: ({ at }) => +at }) },
    }),
  },
  { prefix: '/api' },
)
const tree = { at, children: [{ at, children: [] }] }
const fetch = fetchContract(
  contract,
  {
    home: () => 'home',
    shop: {
      find: (_request, reply) => reply.header('x-total', 2).send(tree),
      sell: async ({ body }) => (body.note ? undefined : { ...body, copies: undefined }),
    },
    form: ({ body }) => body.at.toJSON(),
    upload: ({ body }) => body.doc,
    async *feed() {
      yield { at }
    },
  },
  { security: { user: () => true } },
)

// Format version 1, as users have it stored. It must keep opening, so it is never written again.
const stored = JSON.parse(readFileSync(new URL('version-1.json', import.meta.url), 'utf8'))

for (const [name, snapshot] of [
  ['a new snapshot', toSnapshot(contract)],
  ['a stored one', stored],
]) {
  t.test(`a client from ${name} works as the contract's does`, async (t) => {
    const restored = fromSnapshot(snapshot)
    const api = createClient(restored, {
      fetch,
      checkResponses: true,
      use: [bearerToken({ get: () => 'a' })],
    })
    const input = { params: { shop: 1, day: at }, query: { tags: ['a'], page: 2n }, hash: 'top' }
    t.equal(href(restored.shop.find, input), href(contract.shop.find, input))
    t.hasStrict(await api.shop.find(input), { body: tree, headers: { 'x-total': 2 } })
    const sale = { at, cents: 2n ** 70n, size: 2n }
    t.strictSame((await api.shop.sell({ params: { shop: 1 }, body: sale })).body, {
      ...sale,
      copies: 1,
    })
    t.equal(
      (await api.shop.sell({ params: { shop: 1 }, body: { ...sale, note: 'a' } })).body,
      undefined,
    )
    t.equal((await api.form({ body: { at } })).body, at.toJSON())
    t.equal(
      await (await api.upload({ body: { doc: new File(['ink'], 'a') } })).response.text(),
      'ink',
    )
    t.strictSame((await (await api.feed()).body.next()).value, { at })
    t.same(compareContracts(snapshot, contract), [])
  })
}

t.test('it is plain JSON, with a shared schema once and no meta', async (t) => {
  const snapshot = toSnapshot(contract)
  const json = JSON.stringify(snapshot)
  t.strictSame(JSON.parse(json), snapshot)
  t.same(
    [json.match(/"cents":/g).length, json.match(/"children":/g).length, json.includes('kept out')],
    [1, 1, false],
  )
})

t.test('it is the same from run to run', async (t) => {
  function create() {
    const body = z.object({
      id: z.uuid().default(randomUUID),
      at: z.date().default(() => new Date()),
      page: z.int().default(1),
      born: z.date().max(new Date()),
      second: z.int().default(() => Math.floor(Date.now() / 1000)),
      inner: z.preprocess((value) => value, z.object({ id: z.uuid().default(randomUUID) })),
    })
    const Node = Type.Recursive((Self) =>
      Type.Object({ next: Type.Optional(Self), at: Type.Number({ default: Date.now }) }),
    )
    return toSnapshot({ it: route.post('/', { body, responses: { 200: Node } }) })
  }
  const first = create()
  await new Promise((resolve) => setTimeout(resolve, 5))
  t.strictSame(create(), first)
  const { page, second } = first.routes.it.body.schema.properties
  t.same([page.default, second.default], [1, undefined])
})

t.test("a client from a snapshot has Zod's default for a big integer", async (t) => {
  const it = route.get('/', { responses: { 200: z.object({ count: z.bigint().default(5n) }) } })
  const api = createClient(fromSnapshot(toSnapshot({ it })), {
    fetch: async () => Response.json({}),
  })
  t.strictSame((await api.it()).body, { count: 5n })
})

t.test('what has been lost is refused', async (t) => {
  const restored = fromSnapshot(toSnapshot(contract))
  t.throws(() => createMatcher(restored), /home: the route comes from a snapshot/)
  t.throws(() => fetchContract(restored, () => {}), /comes from a snapshot/)
  t.throws(() => toSnapshot(restored), /give that snapshot itself/)

  const price = z.codec(z.int(), z.number(), {
    decode: (cents) => cents / 100,
    encode: (euros) => euros * 100,
  })
  const coded = fromSnapshot(
    toSnapshot({
      home: '/',
      list: route.get('/list', { responses: { 200: z.array(z.object({ price })) } }),
    }),
  )
  const api = createClient(coded, { fetch: () => t.fail('a request was sent') })
  await t.rejects(api.list(), {
    code: 'INVALID_SNAPSHOT',
    message: 'list: responses.200.*.price has a codec',
  })
  t.equal(href(coded.home), '/')
})

t.test('bad input', async (t) => {
  const withRoute = (saved, schemas = {}) => ({
    version: 1,
    routes: { it: { method: 'GET', path: '/', ...saved } },
    schemas,
  })
  for (const [snapshot, message] of [
    [{ ...stored, version: 2 }, 'has the format version 2, and this release reads 1'],
    [{ version: 1 }, 'lacks its version, routes or schemas'],
    [withRoute({ query: 'Lost' }), '"Lost"'],
    [withRoute({}, { A: 'A' }), '"A"'],
  ]) {
    t.throws(() => fromSnapshot(snapshot), { code: 'INVALID_SNAPSHOT', message })
    t.throws(() => compareContracts(snapshot, contract), { code: 'INVALID_SNAPSHOT', message })
  }
  for (const saved of [
    { method: 'GO' },
    { query: { properties: 5 } },
    { responses: { 200: null } },
    { security: { user: {} } },
  ]) {
    t.throws(() => compareContracts(contract, withRoute(saved)), /is broken: the route it/)
  }
  t.throws(
    () => toSnapshot({ it: route.post('/', { body: v.string() }) }),
    /it: body is a valibot schema that gives no JSON Schema/,
  )
})
