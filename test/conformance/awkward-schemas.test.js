// Schemas whose parts overlap, so that a walk could convert a value twice, not at all, or by the
// wrong member.
import { Type } from '@sinclair/typebox'
import { toStandardJsonSchema } from '@valibot/to-json-schema'
import { type } from 'arktype'
import t from 'tap'
import Next from 'typebox'
import * as v from 'valibot'
import * as z from 'zod'
import { defineContract, route, toLocation, withDefault } from 'route-contract'
import { createClient } from 'route-contract/client'
import { same } from '../support/same.js'
import { assertRefused, onEachServer, record, serve } from '../support/servers.js'

const Cents = Type.Transform(Type.Integer())
  .Decode((cents) => cents / 100)
  .Encode((euros) => euros * 100)
const Boxed = Type.Transform(Type.String())
  .Decode((text) => ({ n: +text }))
  .Encode(({ n }) => `${n}`)
const Priced = Type.Object({ price: Cents })
const field = (schema) => Type.Object({ f: schema })
const orNull = (fields) => field(Type.Union([Type.Object({ ...fields, box: Boxed }), Type.Null()]))
const box = { n: 5 }

/** A schema, and a value that must come back as it is from a query, a body and a response. */
const cases = [
  [Type.Intersect([Type.Intersect([Priced, field(Type.String())]), Priced]), { price: 5, f: 'a' }],
  [Type.Intersect([Priced, Type.Object({ price: Type.Number({ minimum: 0 }) })]), { price: 5 }],
  [Type.Intersect([Type.Record(Type.String(), Type.Unknown()), field(Boxed)]), { f: box }],
  [
    field(
      Type.Union([
        Type.Transform(Type.String()).Decode(Number).Encode(String),
        Type.Literal('all'),
      ]),
    ),
    { f: 'all' },
  ],
  [field(Type.Union([Type.String(), Type.Array(Type.Integer())])), { f: '1' }],
  [orNull({ s: Type.String({ pattern: '^\\p{L}+$' }) }), { f: { s: 'é', box } }],
  [orNull({ s: Type.RegExp(/^a/) }), { f: { s: 'a', box } }],
  [orNull({ s: Type.Union([Type.String(), Type.Undefined()]) }), { f: { box } }],
  [
    Type.Union([field(Type.String()), Type.Object({ f: Type.String(), s: Type.RegExp(/^a/) })]),
    { f: 'x', s: 'a' },
  ],
  [
    z.union([
      z.object({ c: z.string().regex(/^[a-f]+$/i), k: z.string() }),
      z.object({ k: z.string() }),
    ]),
    { c: 'ABC', k: 'k' },
  ],
  [Type.Record(Type.String({ pattern: '^\\p{L}+$' }), Type.Number()), { é: 1 }],
  [field(Type.Unsafe({ type: 'object' })), { f: { a: 'b' } }],
  [type({ f: 'object' }), { f: { a: 'b' } }],
  [z.looseRecord(z.string().regex(/^a/), z.string()), { a: 'x', b: 'y' }],
  [Next.Object({ f: Next.Literal(5n) }), { f: 5n }],
  [
    z.object({ f: z.instanceof(Date), g: z.string().meta({ id: 'a/b' }) }),
    { f: new Date(5), g: 'x' },
  ],
]

onEachServer(t, 'each value comes back', async (t, kind) => {
  const contract = defineContract(
    Object.fromEntries(
      cases.map(([schema], index) => [
        `r${index}`,
        route.post(`/${index}`, { query: schema, body: schema, responses: { 200: schema } }),
      ]),
    ),
  )
  let arrived
  const server = await serve(
    t,
    kind,
    contract,
    ({ query, body }, reply) => void reply.send((arrived = [query, body])[1]),
  )
  const api = createClient(contract, { baseUrl: server.baseUrl })
  for (const [index, [, value]] of cases.entries()) {
    const result = await api[`r${index}`]({ query: value, body: value }).catch((error) => ({
      body: `${error} ${server.logs}`,
    }))
    same(t, [...(arrived ?? []), result.body], [value, value, value], `case ${index}`)
  }
})

onEachServer(t, 'overlaps and fallbacks', async (t, kind) => {
  const headers = Type.Object({ 'x-price': Cents })
  const Node = Type.Recursive((Self) =>
    Type.Union(
      ['p', 'ul', 'li', 'b'].map((tag) =>
        Type.Object({ children: Type.Array(Self), tag: Type.Literal(tag) }),
      ),
    ),
  )
  const contract = defineContract({
    twice: defineContract({ get: route.get('/twice', { headers }) }, { headers }),
    numbers: route.post('/numbers', { body: Type.Record(Type.Number(), Type.Integer()) }),
    row: route.post('/row', { body: field(Type.String()) }),
    zod: route.get('/zod', {
      query: z.object({
        page: z.number().catch(1),
        parts: z.preprocess((text) => text.split('|'), z.array(z.string())),
      }),
    }),
    valibot: route.get('/valibot', {
      query: toStandardJsonSchema(
        v.object({ page: v.fallback(v.number(), 1), big: v.optional(v.bigint(), 1n) }),
      ),
    }),
    tree: route.post('/tree', { body: Node }),
    unique: route.post('/unique', { body: Type.Array(Type.Integer(), { uniqueItems: true }) }),
  })
  const server = await record(t, kind, contract)
  const api = createClient(contract, { baseUrl: server.baseUrl })
  const post = (path, body) =>
    server.send(path, { method: 'POST', headers: { 'content-type': 'application/json' }, body })

  await api.twice.get({ headers: { 'x-price': 5 } })
  t.equal(server.take().headers['x-price'], 5, 'a header that a route and its group both declare')
  await t.rejects(api.numbers({ body: { '-1': 1 } }), /cannot have the key -1/)
  await api.row({ body: { f: 'a', id: 1n } })
  t.same(server.take().body, { f: 'a' }, 'what is not declared is not sent')
  for (const [url, query] of [
    ['/zod?page=x&parts=a|b', { page: 1, parts: ['a', 'b'] }],
    ['/zod?page=2&parts=a', { page: 2, parts: ['a'] }],
    ['/valibot?page=x', { page: 1, big: 1n }],
  ]) {
    await server.send(url)
    t.strictSame(server.take()?.query, query, url)
  }

  // Either would outlast the runner's timeout if its time were more than linear.
  const nested = (tag) =>
    `${'{"children":['.repeat(31)}],"tag":"${tag}"}${'],"tag":"b"}'.repeat(30)}`
  t.equal((await post('/tree', nested('b'))).status, 204, 'a recursive union whose tag comes last')
  assertRefused(
    t,
    await post('/tree', nested('x')),
    400,
    /tag must be one of/,
    'and one that is wrong at the bottom',
  )
  assertRefused(
    t,
    await post('/unique', `[${'1,'.repeat(300_000)}1]`),
    400,
    /same item twice/,
    'many duplicates',
  )
})

t.test("unions in a location, and a response's optional default", async (t) => {
  const page = route.get('/', {
    state: field(Type.Union([Type.String(), Type.Date()])),
    responses: { 200: field(Type.Optional(withDefault(Type.Integer(), 1))) },
  })
  const lossy = route.get('/', {
    query: field(
      Type.Union([Type.Transform(Type.String()).Decode(Number).Encode(String), Type.String()]),
    ),
  })
  t.equal(toLocation(lossy, { query: { f: 5 } }).search, '?f=5')
  t.throws(
    () => toLocation(lossy, { query: { f: 'abc' } }),
    /another member of its union/,
    'it would be decoded to NaN',
  )
  t.throws(() => toLocation(page, { state: { f: '2026-03-04' } }), /another member of its union/)
  const { baseUrl } = await serve(t, 'Fastify', { page }, async () => ({}))
  t.same((await createClient({ page }, { baseUrl }).page()).body, { f: 1 })
})
