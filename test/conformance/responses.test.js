import { Type } from '@sinclair/typebox'
import t from 'tap'
import { defineContract, route } from 'route-contract'
import { createClient } from 'route-contract/client'
import { same } from '../support/same.js'
import { onEachServer, serve } from '../support/servers.js'

const User = Type.Object({ id: Type.Integer(), name: Type.Optional(Type.String()) })
const Slug = Type.Transform(Type.String())
  .Decode((text) => text.split('-'))
  .Encode((words) => words.join('-'))
const BROKEN = Symbol('a 500')

class Row {
  secret = 'hunter2'
  get id() {
    return 1
  }
}

/** A schema, what a handler sends, and the JSON that leaves. */
const cases = [
  [User, { id: 1, password: 'hunter2' }, { id: 1 }],
  [User, new Row(), { id: 1 }],
  [User, { id: 1, name: undefined }, { id: 1 }],
  [Type.Array(User), [{ id: 1, password: 'hunter2' }], [{ id: 1 }]],
  [Type.Record(Type.String(), User), { a: { id: 1, password: 'hunter2' } }, { a: { id: 1 } }],
  [
    Type.Tuple([User, Type.Date()]),
    [{ id: 1, password: 'hunter2' }, new Date(0)],
    [{ id: 1 }, '1970-01-01T00:00:00.000Z'],
  ],
  [Type.Union([User, Type.Null()]), { id: 1, password: 'hunter2' }, { id: 1 }],
  [Type.Union([User, Type.Null()]), null, null],
  [
    Type.Union([
      Type.Object({ a: Type.Integer() }),
      Type.Object({ a: Type.Integer(), b: Type.Integer() }),
    ]),
    { a: 1, b: 2, password: 'hunter2' },
    { a: 1, b: 2 },
  ],
  [
    Type.Union([
      Type.Object({ role: Type.Literal('guest') }),
      Type.Object({ role: Type.Literal('admin'), key: Type.String() }),
    ]),
    { role: 'guest', key: 'hunter2' },
    { role: 'guest' },
  ],
  [
    Type.Intersect([User, Type.Object({ at: Type.Date() })]),
    { id: 1, at: new Date(0), password: 'hunter2' },
    { id: 1, at: '1970-01-01T00:00:00.000Z' },
  ],
  [
    Type.Recursive((Self) => Type.Object({ kids: Type.Array(Self) })),
    { kids: [{ kids: [], password: 'hunter2' }] },
    { kids: [{ kids: [] }] },
  ],
  [
    Type.Object({ id: Type.Integer() }, { additionalProperties: false }),
    { id: 1, password: 'hunter2' },
    { id: 1 },
  ],
  [Type.Object({}, { additionalProperties: true }), { a: { b: 1 } }, { a: { b: 1 } }],
  [Type.Any(), { a: [1, null], at: new Date(0) }, { a: [1, null], at: '1970-01-01T00:00:00.000Z' }],
  [
    Type.Object({ big: Type.BigInt(), slug: Slug }),
    { big: 2n ** 64n, slug: ['a', 'b'] },
    { big: '18446744073709551616', slug: 'a-b' },
  ],
  [Type.Union([Slug, Type.Null()]), null, null],
  [
    Type.Intersect([
      User,
      Type.Not(Type.Object({ b: Type.String() })),
      Type.Unsafe({ anyOf: [{ required: ['id'] }] }),
    ]),
    { id: 1, password: 'hunter2' },
    { id: 1 },
  ],
  [
    Type.Record(Type.String(), Type.Any()),
    { password: 'hunter2', toJSON: () => ({ id: 1 }) },
    { id: 1 },
  ],
  [Type.String(), 'plain', 'plain'],
  [Type.String(), '', ''],
  [Type.Number(), 404, 404],
  [Type.Boolean(), false, false],
  [User, { id: 1.9 }, BROKEN],
  [User, { id: '1' }, BROKEN],
  [User, { id: 2 ** 60 }, BROKEN],
  [User, { id: 1, name: null }, BROKEN],
  [User, { id: 1, name: { password: 'hunter2' } }, BROKEN],
  [User, [{ id: 1, password: 'hunter2' }], BROKEN],
  [User, { password: 'hunter2' }, BROKEN],
  [User, '{"id":1,"password":"hunter2"}', BROKEN],
  [User, Buffer.from('hunter2'), BROKEN],
  [User, undefined, BROKEN],
  [Type.Literal('a'), 'b', BROKEN],
  [Type.Integer({ minimum: 1 }), 0, BROKEN],
  [Type.Union([Type.Number(), Type.Null()]), NaN, BROKEN],
  [Type.Date(), new Date(NaN), BROKEN],
  [Type.Object({ n: Type.Integer({ default: 1 }) }), {}, BROKEN],
  [Type.Record(Type.String(), Type.Integer()), new Map([['a', 1]]), BROKEN],
  [Type.Union([Type.Date(), Type.String()]), '2026-03-04', BROKEN],
  [Type.Union([Type.String({ maxLength: 5 }), Type.BigInt({ minimum: 100000n })]), '123', BROKEN],
  [null, { password: 'hunter2' }, BROKEN],
]

const table = defineContract(
  Object.fromEntries(
    cases.map(([schema], index) => [
      `r${index}`,
      route.get(`/${index}`, { responses: { 200: schema } }),
    ]),
  ),
)
const handlers = Object.fromEntries(
  cases.map(([, value], index) => [`r${index}`, (_request, reply) => void reply.send(value)]),
)

onEachServer(t, 'filters, encodes and checks what a handler sends', async (t, kind) => {
  const server = await serve(t, kind, table, handlers)
  for (const [index, [, , wanted]] of cases.entries()) {
    server.logs.length = 0
    const { status, json, text } = await server.send(`/${index}`)
    if (wanted !== BROKEN) same(t, [status, json], [200, wanted], `case ${index}`)
    else {
      t.same(
        [status, /hunter2|must be|status 200/.test(text), /status 200/.test(server.logs.join())],
        [500, false, true],
        `case ${index}: the cause is logged, not sent`,
      )
    }
  }
})

onEachServer(t, 'still filters with checkResponses off', async (t, kind) => {
  const server = await serve(t, kind, table, handlers, { checkResponses: false })
  for (const [index, [, value, wanted]] of cases.entries()) {
    const { json, text } = await server.send(`/${index}`)
    if (wanted !== BROKEN) same(t, json, wanted, `case ${index}`)
    else if (value?.id === 1.9) same(t, json, value, 'a wrong value is sent as it is')
    else if (typeof value !== 'string') t.notMatch(text, /hunter2/, `case ${index}`)
  }
})

onEachServer(t, 'statuses, guards and errors', async (t, kind) => {
  const order = []
  const step = (name) => (request, _reply, next) => {
    order.push([name, request.params.id, request.query.at, request.headers['x-n'], request.body])
    next()
  }
  const Problem = Type.Object({ message: Type.String() })
  const contract = defineContract({
    add: route.post('/add', { responses: { 404: Problem, 202: null, 201: User } }),
    gone: route.delete('/gone', { responses: { 204: null } }),
    status: route.get('/status/:code/:body?', {
      params: Type.Object({ code: Type.Integer() }),
      responses: { 200: User, 404: Problem },
    }),
    fails: route.post('/fails', { responses: { 201: User } }),
    locked: route.get('/locked', { responses: { 200: User, 401: Problem } }),
    head: route.head('/free'),
    free: '/free',
    group: defineContract(
      {
        inner: {
          put: route.put('/', {
            query: Type.Object({ at: Type.Date() }),
            body: User,
            responses: { 200: User },
          }),
        },
      },
      {
        prefix: '/g/:id',
        params: Type.Object({ id: Type.Integer() }),
        headers: Type.Object({ 'x-n': Type.Integer() }),
        responses: { 403: Problem },
      },
    ),
  })
  const server = await serve(t, kind, contract, {
    add: (_request, reply) => void reply.send({ id: 1 }),
    gone: (_request, reply) => void reply.send(),
    status: ({ params }, reply) =>
      void reply.status(params.code).send(params.body && { message: 'm', password: 'hunter2' }),
    fails: async () => {
      throw Error('lost the shelf')
    },
    locked: {
      guards: [(_request, reply) => void reply.status(401).send({ login: '/in' })],
      handler: () => t.fail('the guard answered'),
    },
    head: (_request, reply) => void reply.header('x-own', 'yes').send(),
    free: (_request, reply) => void reply.send({ anything: 1 }),
    group: {
      guards: [step('outer')],
      handlers: {
        inner: {
          guards: step('inner'),
          handlers: {
            put: {
              guards: [step('own')],
              handler: (_request, reply) => void reply.status(403).send({ message: 'no', x: 1 }),
            },
          },
        },
      },
    },
  })
  const api = createClient(contract, { baseUrl: server.baseUrl })

  t.match(
    await api.add(),
    { status: 201, ok: true, body: { id: 1 } },
    'the default status is the lowest 2xx',
  )
  t.has(await api.gone(), { status: 204, body: undefined })
  t.same(
    (await server.send('/status/404/x')).json,
    { message: 'm' },
    'each status has its own filter',
  )
  t.has(
    await server.send('/status/304'),
    { status: 304, text: '' },
    'an undeclared status with no body',
  )
  const undeclared = await server.send('/status/418/x')
  t.same(
    [undeclared.status, undeclared.text.includes('hunter2')],
    [500, false],
    'an undeclared status with a body',
  )
  t.equal((await server.send('/fails', { method: 'POST' })).status, 500, 'a rejected promise')
  t.same((await server.send('/locked')).json, { login: '/in' }, "a guard's answer passes as it is")
  t.same((await api.free()).body, { anything: 1 })
  t.equal(
    (await api.head()).response.headers.get('x-own'),
    'yes',
    'a HEAD route beats the GET beside it',
  )

  const at = new Date(5)
  const result = await api.group.inner.put({
    params: { id: 3 },
    query: { at },
    headers: { 'x-n': 4 },
    body: { id: 1 },
  })
  t.same([result.status, result.body], [403, { message: 'no' }], "a group's response")
  same(
    t,
    order,
    ['outer', 'inner', 'own'].map((name) => [name, 3, at, 4, undefined]),
    'guards run outermost first, on decoded values, before the body',
  )
  t.equal(
    (await server.send('/g/x?at=2026-01-01', { method: 'PUT', headers: { 'x-n': '1' } })).status,
    400,
  )
  t.equal(order.length, 3, 'no guard sees an invalid request')
})
