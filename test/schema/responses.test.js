// What leaves a server, for schemas and values as real apps have them.
import { Type } from '@sinclair/typebox'
import { toStandardJsonSchema } from '@valibot/to-json-schema'
import Ajv from 'ajv/dist/2020.js'
import { type } from 'arktype'
import t from 'tap'
import Next from 'typebox'
import * as v from 'valibot'
import * as z from 'zod'
import { defineContract, route } from 'route-contract'
import { createClient } from 'route-contract/client'
import { toOpenApi } from 'route-contract/openapi'
import { answerOf } from '../support/echo.js'
import { onEachServer, serve } from '../support/servers.js'

const text = { type: 'string' }
const user = { id: 'u1', password: 'hunter2' }
const owned = { owner: { name: 'Ada', hash: 'x' } }

class ObjectId {
  bytes = Buffer.from('0a0b', 'hex')
  toJSON = () => this.bytes.toString('hex')
}
class Document {
  $__ = { connection: 'postgres://secret' }
  _doc = { id: new ObjectId(), title: 'Emma' }
  toJSON() {
    return { ...this._doc }
  }
}

/** A title, a schema, what a handler gives, and what leaves. */
const cases = [
  [
    'an allOf member that only requires',
    { allOf: [{ properties: { id: text } }, { type: 'object', required: ['id'] }] },
    user,
    { id: 'u1' },
  ],
  [
    'Type.Dependent',
    Next.Dependent(
      Next.Object({ id: Next.Literal('u1') }),
      Next.Object({ id: Next.String() }),
      Next.Object({ id: Next.Number() }),
    ),
    user,
    { id: 'u1' },
  ],
  [
    'v.required',
    toStandardJsonSchema(
      v.required(v.object({ owner: v.optional(v.object({ name: v.string() })) })),
    ),
    owned,
    { owner: { name: 'Ada' } },
  ],
  [
    'the far side of a Zod pipe',
    z.looseObject({}).pipe(z.object({ owner: z.object({ name: z.string() }) })),
    owned,
    { owner: { name: 'Ada' } },
  ],
  [
    'an ORM document under an open object',
    Type.Object({ book: Type.Any() }),
    { book: new Document() },
    { book: { id: '0a0b', title: 'Emma' } },
  ],
  [
    'an ORM document under a record',
    Type.Record(Type.String(), Type.Unknown()),
    new Document(),
    { id: '0a0b', title: 'Emma' },
  ],
  [
    'an ObjectId for a string',
    Type.Object({ id: Type.String() }),
    { id: new ObjectId() },
    { id: '0a0b' },
  ],
  [
    'an ObjectId for a Zod string',
    z.object({ id: z.string() }),
    { id: new ObjectId() },
    { id: '0a0b' },
  ],
  [
    'fields that only toJSON gives',
    Type.Object({ title: Type.String() }),
    new Document(),
    { title: 'Emma' },
  ],
  [
    'own properties before toJSON',
    Type.Object({ id: Type.String() }),
    { ...user, toJSON: () => ({ id: 'other' }) },
    { id: 'u1' },
  ],
  [
    'one member of a union',
    Type.Union([Type.Object({ id: Type.String() }), Type.Object({ password: Type.String() })]),
    user,
    { id: 'u1' },
  ],
  [
    'the branch that is taken',
    {
      type: 'object',
      properties: { id: text },
      if: { properties: { id: { const: 'admin' } } },
      then: { properties: { password: text } },
      else: { properties: { zip: text } },
    },
    { ...user, zip: '1' },
    { id: 'u1', zip: '1' },
  ],
  [
    'a union that only requires',
    Type.Object({ id: Type.String() }, { anyOf: [{ required: ['id'] }, { required: ['b'] }] }),
    user,
    { id: 'u1' },
  ],
  ['a Valibot tuple', toStandardJsonSchema(v.tuple([v.number()])), [1, user], [1]],
  [
    'the far side of a Valibot pipe',
    toStandardJsonSchema(v.pipe(v.looseObject({ id: v.string() }), v.object({ id: v.string() }))),
    user,
    { id: 'u1' },
  ],
  [
    'v.filterItems',
    toStandardJsonSchema(
      v.pipe(
        v.array(v.string()),
        v.filterItems((item) => item !== 'draft'),
      ),
    ),
    ['draft', 'live'],
    ['live'],
  ],
  [
    "Zod's overwrite",
    z.looseObject({ id: z.string() }).overwrite(({ id }) => ({ id })),
    user,
    { id: 'u1' },
  ],
  ['an instance that is absent', z.object({ error: z.instanceof(Error).optional() }), {}, {}],
  [
    "draft 7's dependencies",
    { properties: { id: text }, dependencies: { id: { properties: { zip: text } }, zip: ['id'] } },
    { ...user, zip: '1' },
    { id: 'u1', zip: '1' },
  ],
  [
    'a reference into definitions',
    { $ref: '#/definitions/user', definitions: { user: { properties: { id: text } } } },
    user,
    { id: 'u1' },
  ],
]

onEachServer(t, 'what leaves', async (t, kind) => {
  for (const [title, schema, given, sent] of cases) {
    const { json, text } = await answerOf(t, kind, schema, given)
    t.strictSame(json, sent, title, { text })
  }
})

onEachServer(t, 'an optional response may have no body', async (t, kind) => {
  const Book = Type.Object({ id: Type.Integer() })
  for (const schema of [
    Type.Optional(Book),
    Type.Union([Book, Type.Undefined()]),
    z.object({ id: z.int() }).optional(),
    type({ id: 'number' }).or('undefined'),
  ]) {
    const { api } = await answerOf(t, kind, schema, undefined)
    t.hasStrict(await api.get(), { status: 200, body: undefined })
  }
  t.equal((await answerOf(t, kind, Book, undefined)).status, 500)
})

t.test('an instance of a class needs a codec', async (t) => {
  class Decimal {}
  const responses = { 200: z.object({ price: z.instanceof(Decimal) }) }
  const contract = defineContract({ get: route.get('/', { responses }) })
  await t.rejects(
    serve(t, 'Fastify', contract, () => {}),
    /price.*codec/,
  )
})

t.test('a nullable enum is valid in OpenAPI', async (t) => {
  const Colour = Type.Union([Type.Literal('red'), Type.Literal('blue'), Type.Null()])
  for (const colour of [
    Colour,
    z.enum(['red', 'blue']).nullable(),
    { ...text, enum: ['red', 'blue'], nullable: true },
  ]) {
    const contract = defineContract({ get: route.get('/', { responses: { 200: colour } }) })
    const { paths } = toOpenApi(contract, { info: { title: 'Colours', version: '1' } })
    const { schema } = paths['/'].get.responses[200].content['application/json']
    const accepts = new Ajv({ strict: false }).compile(schema)
    t.same(
      ['red', null, 'green', 1].map((value) => accepts(value)),
      [true, true, false, false],
    )
  }
})

t.test("a newer server's enum member leaves the codecs beside it running", async (t) => {
  const at = new Date(0)
  const served = (state) =>
    defineContract({
      get: route.get('/', {
        responses: { 200: Type.Union([Type.Object({ state, at: Type.Date() }), Type.Null()]) },
      }),
    })
  const server = await serve(t, 'Fastify', served(Type.String()), async () => ({
    state: 'lost',
    at,
  }))
  const older = served(Type.Union([Type.Literal('open'), Type.Literal('shut')]))
  const { body } = await createClient(older, { baseUrl: server.baseUrl }).get()
  t.strictSame(body, { state: 'lost', at })
})

t.test('a definition that nothing refers to is never read', async (t) => {
  let reads = 0
  const $defs = { Book: Type.Object({ id: Type.Integer() }, { $id: 'Book' }) }
  for (let index = 0; index < 800; index++) {
    $defs[`Unused${index}`] = {
      get properties() {
        reads++
        return {}
      },
    }
  }
  const contract = defineContract({
    get: route.get('/', { responses: { 200: { $defs, $ref: 'Book' } } }),
  })
  const server = await serve(t, 'Fastify', contract, async () => ({ id: 1, secret: 2 }))
  reads = 0
  t.strictSame((await server.send('/')).json, { id: 1 })
  t.equal(reads, 0)
})

t.test('a response is not coerced', async (t) => {
  for (const [schema, value] of [
    [z.coerce.number(), '12.50'],
    [z.coerce.string(), {}],
    [z.coerce.boolean(), 0n],
  ]) {
    t.equal((await answerOf(t, 'Fastify', z.object({ f: schema }), { f: value })).status, 500)
  }
  t.same((await answerOf(t, 'Fastify', z.object({ f: z.coerce.number() }), { f: 5 })).json, {
    f: 5,
  })
})

t.test('the client takes the branch of an if that the server took', async (t) => {
  const branching = (test) =>
    Type.Object(
      { key: Type.Any() },
      {
        if: { properties: { key: test } },
        then: { properties: { at: Type.Date(), zip: { default: '0' } } },
        else: { properties: { at: text } },
      },
    )
  const at = new Date(0).toISOString()
  for (const [test, key] of [
    [{ minimum: 5 }, 1],
    [{ pattern: '^U' }, 'DE'],
    [{ maxLength: 1 }, 'DE'],
  ]) {
    const { api } = await answerOf(t, 'Fastify', branching(test), { key, at })
    t.strictSame((await api.get()).body, { key, at })
  }
  const { status } = await answerOf(t, 'Fastify', branching({ format: 'email' }), { key: 'x', at })
  t.equal(status, 500, 'or else the server refuses')
})
