// Which member of a union gets a value, and what is said when none accepts it.
import { Type } from '@sinclair/typebox'
import { toStandardJsonSchema } from '@valibot/to-json-schema'
import t from 'tap'
import * as v from 'valibot'
import * as z from 'zod'
import { defineContract, route } from 'route-contract'
import { createClient } from 'route-contract/client'
import { assertRefused, onEachServer, record, serve } from '../support/servers.js'

const zod = (f) => z.object({ f })
const valibot = (f) => toStandardJsonSchema(v.object({ f }))
const toIso = (date) => date.toISOString()
const at = new Date('2031-05-06T07:08:09.010Z')

/** Sends `{ f }` as a query and as a body, and returns what the handler gets for `f`. */
async function arrivalsOf(t, kind, schema, f) {
  const contract = defineContract({ it: route.post('/', { query: schema, body: schema }) })
  const server = await record(t, kind, contract)
  await createClient(contract, server).it({ query: { f }, body: { f } })
  const { query, body } = server.take()
  return [query.f, body.f]
}

/** Returns what a client gets for a response of `{ f }`. */
async function responseOf(t, kind, schema, f) {
  const contract = defineContract({ it: route.get('/', { responses: { 200: schema } }) })
  const server = await serve(t, kind, contract, { it: (_, reply) => void reply.send({ f }) })
  return (await createClient(contract, server).it()).body.f
}

const DATE_OR_FILTER = {
  Zod: zod(z.union([z.object({ gte: z.date().optional() }), z.date()])),
  'Zod, an empty object': zod(z.union([z.object({}), z.date()])),
  'Zod, coerced': zod(z.union([z.object({ q: z.coerce.string().optional() }), z.date()])),
  'Zod, with a fallback': zod(
    z.union([z.object({ gte: z.date().optional().catch(undefined) }), z.date()]),
  ),
  'Zod, frozen and refined': zod(z.union([z.object({}), z.date()]).refine(() => true)).readonly(),
  'Valibot, a record': valibot(v.union([v.record(v.string(), v.unknown()), v.date()])),
  Valibot: valibot(v.union([v.object({ gte: v.optional(v.date()) }), v.date()])),
  TypeBox: Type.Object({
    f: Type.Union([Type.Object({ gte: Type.Optional(Type.Date()) }), Type.Date()]),
  }),
}

onEachServer(t, 'a date beside a filter object stays a date', async (t, kind) => {
  for (const [name, schema] of Object.entries(DATE_OR_FILTER)) {
    t.strictSame(await arrivalsOf(t, kind, schema, at), [at, at], name)
    t.strictSame(await responseOf(t, kind, schema, at), at, `${name}, in a response`)
  }
  const filter = { gte: at }
  t.strictSame(await arrivalsOf(t, kind, DATE_OR_FILTER.Zod, filter), [filter, filter])
})

onEachServer(t, 'a transform sees such a date as it is', async (t, kind) => {
  const filter = z.union([z.object({ gte: z.date().optional() }), z.date()])
  const reversed = zod(z.array(filter).transform((list) => list.toReversed()))
  const [query, body] = await arrivalsOf(t, kind, reversed, [at, { gte: at }, {}])
  t.strictSame([query, body], Array(2).fill([{}, { gte: at }, at]))
  t.same(Object.keys(body[2]), [])
  t.strictSame(filter.parse(at), {}, "the app's own parse is as Zod has it")
})

onEachServer(t, 'a date that only becomes text yields to an earlier string', async (t, kind) => {
  for (const schema of [
    zod(z.union([z.string(), z.date().transform(toIso)])),
    zod(z.union([z.string(), z.date().transform(toIso).nullable()])),
    zod(z.union([z.string(), z.date().transform(toIso).optional()])),
    valibot(v.union([v.string(), v.pipe(v.date(), v.transform(toIso))])),
  ]) {
    t.same(await arrivalsOf(t, kind, schema, '2031-05-06'), ['2031-05-06', '2031-05-06'])
    t.same(await arrivalsOf(t, kind, schema, at), [toIso(at), toIso(at)])
  }
})

onEachServer(t, 'a date that is sent there still gets its transform', async (t, kind) => {
  const toDay = (date) => toIso(date).slice(0, 10)
  for (const [schema, sent, arrives] of [
    [zod(z.union([z.string(), z.date().transform(toDay)])), at, '2031-05-06'],
    [valibot(v.union([v.string(), v.pipe(v.date(), v.transform(toDay))])), at, '2031-05-06'],
    [zod(z.union([z.string(), z.bigint().transform((big) => big.toString(16))])), 255n, 'ff'],
  ]) {
    t.same(await arrivalsOf(t, kind, schema, sent), [arrives, arrives])
  }
})

const split = (text) => text.split(',')
const join = (tags) => tags.join()
const words = z.codec(z.string(), z.array(z.string()), { decode: split, encode: join })
const digits = z.string().regex(/^\d+$/)
const word = z.enum(['true', 'false'])
const isTrue = (text) => text === 'true'
const valibotDigits = v.pipe(v.string(), v.regex(/^\d+$/))

/** A schema, what is sent, and what arrives. */
const TRANSFORMED = [
  [zod(z.union([digits, z.number().transform(String)])), '42', '42'],
  [zod(z.union([z.number().transform(String), digits])), 42, '42'],
  [zod(z.union([digits.transform(Number), z.number()])), '42', 42],
  [zod(z.union([digits, z.number()]).transform(Number)), '42', 42],
  [zod(z.union([z.boolean(), word.transform(isTrue)])), 'true', true],
  [valibot(v.union([valibotDigits, v.pipe(v.number(), v.transform(String))])), '42', '42'],
  [
    valibot(v.union([v.boolean(), v.pipe(v.picklist(['true', 'false']), v.transform(isTrue))])),
    'true',
    true,
  ],
]

onEachServer(t, 'text is sent where a transform makes both members alike', async (t, kind) => {
  for (const [schema, sent, arrives] of TRANSFORMED) {
    t.strictSame(await arrivalsOf(t, kind, schema, sent), [arrives, arrives])
  }
  const toEuros = (cents) => cents / 100
  for (const competitor of [
    z.number(),
    z.number().transform(toEuros),
    z.codec(z.int(), z.number(), { decode: toEuros, encode: (euros) => euros * 100 }),
  ]) {
    const schema = zod(z.union([digits, competitor]))
    await t.rejects(arrivalsOf(t, kind, schema, '42'), { message: /another member/ })
  }
  const toSet = (value) => new Set([value])
  for (const union of [
    [words, digits],
    [digits.transform(toSet), z.number().transform(toSet)],
  ]) {
    await t.rejects(arrivalsOf(t, kind, zod(z.union(union)), '42'), { message: /another member/ })
  }
})

onEachServer(t, 'the member that keeps the most is chosen', async (t, kind) => {
  const value = { id: 7, tags: ['a', 'b'] }
  for (const schema of [
    Type.Object({
      f: Type.Union([
        Type.Object({
          id: Type.Integer(),
          tags: Type.Transform(Type.String()).Decode(split).Encode(join),
        }),
        Type.Object({ tags: Type.Array(Type.String()) }),
      ]),
    }),
    zod(
      z.union([
        z.object({
          id: z.int(),
          tags: words,
        }),
        z.object({ tags: z.array(z.string()) }),
      ]),
    ),
  ]) {
    t.strictSame(await arrivalsOf(t, kind, schema, value), [value, value])
    t.strictSame(await responseOf(t, kind, schema, value), value)
  }
  const openFirst = zod(
    z.union([z.object({ tags: z.unknown() }), z.object({ id: z.int(), tags: words })]),
  )
  t.same(await responseOf(t, kind, openFirst, value), { tags: value.tags }, 'unless it is misread')
})

onEachServer(t, "the issues are those of the discriminator's member", async (t, kind) => {
  const payment = (kind, fields) =>
    Type.Object({ version: Type.Literal(1), kind: Type.Literal(kind), ...fields })
  const schema = Type.Union([
    payment('cash'),
    payment('cash', { version: Type.Literal(2) }),
    payment('card', { number: Type.String(), expires: Type.String() }),
  ])
  const server = await record(t, kind, { pay: route.post('/', { query: schema, body: schema }) })
  const response = await server.send('/?version=1&kind=card', {
    method: 'POST',
    headers: { 'content-type': 'application/json' },
    body: '{"version":1,"kind":"card"}',
  })
  assertRefused(t, response, 400, /^query.number is required; query.expires is required/)
  t.notMatch(response.text, /cash/)
})

onEachServer(
  t,
  'a bare key survives URLSearchParams, where empty text is not valid',
  async (t, kind) => {
    const orNull = (schema) => Type.Union([schema, Type.Null()])
    for (const query of [
      Type.Object({
        n: orNull(Type.Number()),
        s: orNull(Type.String()),
        price: Type.Object({ min: Type.Optional(Type.Number()) }),
      }),
      z.object({
        n: z.number().nullable(),
        s: z.string().nullable(),
        price: z.object({ min: z.number().optional() }),
      }),
    ]) {
      const server = await record(t, kind, { find: route.get('/', { query }) })
      await server.send(`/?${new URLSearchParams('n&s&price[]')}`)
      t.same({ ...server.take().query }, { n: null, s: '', price: {} })
    }
  },
)
