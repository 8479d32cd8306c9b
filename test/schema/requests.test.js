// What reaches a handler, for schemas as real apps have them.
import { Type } from '@sinclair/typebox'
import { toStandardJsonSchema } from '@valibot/to-json-schema'
import t from 'tap'
import * as v from 'valibot'
import * as z from 'zod'
import * as mini from 'zod/mini'
import { defineContract, multipart, route } from 'route-contract'
import { receiver } from '../support/echo.js'
import { assertRefused, onEachServer, serve } from '../support/servers.js'

const text = { type: 'string' }
const has = (key, schema = text) => ({ properties: { [key]: schema }, required: [key] })
const field = (schema) => Type.Object({ f: schema })
const both = { email: 'a@b.example', phone: '1' }
const at = new Date('2026-03-04T05:06:07Z')

/** A title, a schema, a JSON body, and what the handler gets if that is something else. */
const cases = [
  [
    'both members of a union',
    Type.Union([Type.Object({ email: Type.String() }), Type.Object({ phone: Type.String() })]),
    { ...both, stray: 1 },
    both,
  ],
  [
    'what then declares',
    { type: 'object', ...has('country'), if: has('country', { const: 'US' }), then: has('zip') },
    { country: 'US', zip: '1' },
  ],
  [
    'oneOf beside allOf',
    { type: 'object', allOf: [has('a')], oneOf: [has('b'), has('c')] },
    { a: '1', c: '2' },
  ],
  [
    'additionalProperties beside anyOf',
    { type: 'object', additionalProperties: text, anyOf: [has('a'), has('b')] },
    { a: '1', more: '2' },
  ],
  [
    'dependentSchemas',
    { type: 'object', ...has('card'), dependentSchemas: { card: has('zip') } },
    { card: '1', zip: '2' },
  ],
  [
    'a union that only requires',
    Type.Object(
      { a: Type.Optional(Type.String()), b: Type.Optional(Type.String()) },
      { anyOf: [{ required: ['a'] }, { required: ['b'] }] },
    ),
    { b: '1', stray: 1 },
    { b: '1' },
  ],
  [
    'unevaluatedProperties across references',
    {
      $defs: { a: has('a'), b: has('b') },
      allOf: [{ $ref: '#/$defs/a' }, { $ref: '#/$defs/b' }],
      unevaluatedProperties: false,
    },
    { a: '1', b: '2' },
  ],
  [
    'a default on the tag of a oneOf',
    {
      oneOf: [
        Type.Object({ kind: Type.Literal('a', { default: 'a' }), n: Type.Integer() }),
        Type.Object({ kind: Type.Literal('b', { default: 'b' }), n: Type.Integer() }),
      ],
    },
    { kind: 'b', n: 1 },
  ],
  ['a multiple of a hundredth', field(Type.Number({ multipleOf: 0.01 })), { f: 1234567.89 }],
  ['a big integer literal', z.object({ f: z.literal(1n) }), { f: '1' }, { f: 1n }],
  ['a date with a space', field(Type.Date()), { f: '2026-03-04 05:06:07Z' }, { f: at }],
  ['a Zod date with a space', z.object({ f: z.date() }), { f: '2026-03-04 05:06:07Z' }, { f: at }],
  ['z.coerce', z.object({ f: z.coerce.number() }), { f: '5' }, { f: 5 }],
  [
    'a date under z.preprocess',
    z.object({ f: z.preprocess((value) => value, z.date()) }),
    { f: at.toISOString() },
    { f: at },
  ],
  [
    'an absent v.fallback',
    toStandardJsonSchema(v.object({ f: v.fallback(v.number(), 3) })),
    {},
    { f: 3 },
  ],
  ['the schema true', true, { any: [1] }],
]

onEachServer(t, 'what arrives', async (t, kind) => {
  for (const [title, body, sent, wanted = sent] of cases) {
    const { arrived, text } = await (await receiver(t, kind, { body })).post(sent)
    t.strictSame(arrived?.body, wanted, title, { text })
  }
})

onEachServer(t, 'what is refused', async (t, kind) => {
  for (const [body, sent, cause] of [
    [false, {}, /^body /],
    [z.object({ f: z.date() }), { f: '2026-02-30' }, /^body.f must be a real date/],
    [z.object({ f: z.date({ error: 'When?' }) }), { f: 'soon' }, /^body.f When\?$/],
    [
      toStandardJsonSchema(v.object({ f: v.bigint() })),
      { f: '1.5' },
      /^body.f must be a string of decimal digits/,
    ],
    [field(Type.Number({ multipleOf: 0.01 })), { f: 1234567.891 }, /body.f .*0.01/],
    [z.object({ f: z.literal(1n) }), { f: '2' }, /body.f /],
    [
      Type.Object({ title: Type.String({ errorMessage: 'Give it a title' }) }),
      {},
      /^body.title Give it a title$/,
    ],
    [
      Type.Object({ title: Type.String({ minLength: 1, errorMessage: 'Give it a title' }) }),
      { title: '' },
      /^body.title Give it a title$/,
    ],
    [
      z.object({ title: z.string({ error: 'Give it a title' }), email: z.email() }),
      { email: 'x' },
      /^body.title Give it a title; body.email Invalid email address$/,
    ],
  ]) {
    assertRefused(t, await (await receiver(t, kind, { body })).post(sent), 400, cause, `${cause}`)
  }
})

onEachServer(t, 'a query gets what its library gives', async (t, kind) => {
  for (const [query, sent, wanted] of [
    [
      toStandardJsonSchema(v.required(v.object({ page: v.optional(v.number()) }))),
      'page=2',
      { page: 2 },
    ],
    [z.object({ page: z.int().catch(1) }), 'page=2&page=3', { page: 1 }],
    [toStandardJsonSchema(v.object({ page: v.fallback(v.number(), 1) })), '', { page: 1 }],
  ]) {
    const { arrived, text } = await (await receiver(t, kind, { query })).query(sent)
    t.strictSame(arrived?.query, wanted, sent, { text })
  }
})

onEachServer(t, 'the client keeps what members that differ by format declare', async (t, kind) => {
  const body = Type.Union([
    Type.Object({ to: Type.String({ format: 'email' }), subject: Type.Optional(Type.String()) }),
    Type.Object({ to: Type.String({ format: 'uri' }), secret: Type.Optional(Type.String()) }),
  ])
  const { call } = await receiver(t, kind, { body })
  const to = 'https://a.example/hook'
  const { arrived } = await call({ body: { to, subject: 's', secret: 'k' } })
  t.strictSame(arrived.body, { to, secret: 'k' })
})

onEachServer(t, 'a file arrives under a schema that takes anything', async (t, kind) => {
  for (const schema of [z.any(), z.custom((value) => value instanceof Blob)]) {
    const { call } = await receiver(t, kind, { body: multipart(z.object({ cover: schema })) })
    const { arrived } = await call({ body: { cover: new File(['ink'], 'a.txt') } })
    t.same([arrived.body.cover.name, await arrived.body.cover.text()], ['a.txt', 'ink'])
  }
})

t.test('a Zod that gives no JSON Schema is told what to do', async (t) => {
  const validate = (value) => ({ value })
  const standard = { '~standard': { vendor: 'zod', version: 1, validate } }
  for (const [body, advice] of [
    [{ ...standard, _def: {} }, /Zod 4.2 or later/],
    [{ ...standard, _zod: { version: { major: 4, minor: 1 } } }, /Zod 4.2 or later/],
    [mini.object({}), /not "zod\/mini"/],
  ]) {
    const contract = defineContract({ post: route.post('/', { body }) })
    await t.rejects(
      serve(t, 'Fastify', contract, () => {}),
      advice,
    )
  }
})
