import { Type } from '@sinclair/typebox'
import Fastify from 'fastify'
import t from 'tap'
import { z } from 'zod'
import { defineContract, events, route, withDefault, withHeaders } from 'route-contract'
import { createClient } from 'route-contract/client'
import { listen } from '../support/servers.js'

const Id = Type.Object({ id: Type.Integer() })
const variant = (kind, more) => Type.Object({ kind: Type.Literal(kind), ...more })
const Tagged = Type.Union([variant('a', { id: Type.Integer() }), variant('b', { at: Type.Date() })])
const Tree = Type.Recursive((Self) =>
  Type.Union([
    Type.Object({ a: Type.Null(), next: Type.Optional(Self) }),
    Type.Object({ next: Self }),
  ]),
)
const nest = (depth, last) => (depth ? { a: null, next: nest(depth - 1, last) } : last)

function get(schema, response) {
  const contract = defineContract({ it: route.get('/', { responses: { 200: schema } }) })
  return createClient(contract, { checkResponses: true, fetch: async () => response }).it()
}

t.test('what fits', async (t) => {
  for (const [schema, json] of [
    [Id, { id: 1, added: true }],
    [Type.Union([Type.Literal('a'), Type.Literal('b'), Type.Null()]), 'newer'],
    [Tagged, { kind: 'newer' }],
    [Type.Union([variant(1, { id: Type.Integer() }), variant(2)]), { kind: 3 }],
    [Type.String({ maxLength: 1, format: 'email' }), 'not checked'],
    [
      Type.Object({ any: Type.Unknown(), page: withDefault(Type.Integer(), 1) }),
      { any: [{}], page: 1 },
    ],
    [Tree, nest(60, { a: null })],
  ]) {
    t.same((await get(schema, Response.json(json))).body, json)
  }
})

t.test('what does not', async (t) => {
  for (const [schema, json, message] of [
    [Id, {}, 'lacks id'],
    [Id, null, 'is not of the type object'],
    [Type.Array(Id), [{ id: 1 }, { id: '2' }], '1 id is not of the type integer'],
    [Type.Record(Type.String(), Id), { a: [] }, 'a is not of the type object'],
    [
      Type.Intersect([Id, Type.Object({ big: Type.BigInt() })]),
      { id: 1, big: 'x' },
      'big is not of the type bigint',
    ],
    [Type.Tuple([Type.Integer(), Type.String()]), [1], 'lacks 1'],
    [Tagged, { kind: 'b', id: 1 }, 'lacks at'],
    [Tagged, { kind: 'b', at: 'soon' }, 'at is not of the type Date'],
    [Tagged, { message: 'Not Found' }, 'lacks kind'],
    [
      Type.Transform(Id)
        .Decode(({ id }) => id)
        .Encode((id) => ({ id })),
      {},
      'lacks id',
    ],
    [Tree, nest(60, 5), 'is not of the type object'],
  ]) {
    await t.rejects(get(schema, Response.json(json)), {
      code: 'UNEXPECTED_RESPONSE',
      message,
      body: json,
    })
  }
})

t.test('a date with a space for its T is a date', async (t) => {
  const json = { kind: 'b', at: '2026-03-04 10:00:00Z' }
  t.strictSame((await get(Tagged, Response.json(json))).body.at, new Date('2026-03-04T10:00:00Z'))
})

t.test('headers and events', async (t) => {
  await t.rejects(
    get(withHeaders(null, Id), new Response(null, { headers: { id: 'x' } })),
    /id is not of the type integer/,
  )
  const { body } = await get(
    events(Id),
    new Response('data: {}\n\n', { headers: { 'content-type': 'text/event-stream' } }),
  )
  await t.rejects(body.next(), /lacks id/)
})

t.test("Fastify's own 404 is not the route's", async (t) => {
  const contract = defineContract({ it: route.get('/', { responses: { 404: Id } }) })
  const { baseUrl } = await listen(t, Fastify())
  t.equal((await createClient(contract, { baseUrl }).it()).status, 404, 'unless it is trusted')
  await t.rejects(createClient(contract, { baseUrl, checkResponses: true }).it(), {
    code: 'UNEXPECTED_RESPONSE',
    message: /lacks id; it is .*Route GET:\/ not found/,
  })
})

t.test("a library's complaint names its field", (t) =>
  t.rejects(get(z.object({ id: z.int() }), Response.json({ id: 'a' })), /decoded: id Invalid/),
)
