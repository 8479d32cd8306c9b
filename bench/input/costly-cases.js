// Input that is made to be costly for its schema.
import { Type } from '@sinclair/typebox'
import * as z from 'zod-4'

export const HEAP_MB = 128

const BYTES = 1024 * 1024 - 200

const times = (count, make) => Array.from({ length: count }, (_, index) => make(index))

/** A JSON list of one item, as many times as fit. */
const listOf = (item, last = item) =>
  `[${`${item},`.repeat(Math.floor((BYTES - last.length) / (item.length + 1)))}${last}]`

const nest = (levels, open, leaf, close) => open.repeat(levels) + leaf + close.repeat(levels)

const overlapping = (more = {}) =>
  Type.Union(
    times(4, (index) => Type.Object({ ...more, [`own${index}`]: Type.Optional(Type.Date()) })),
  )

const Tree = Type.Recursive((Self) =>
  overlapping({ a: Type.Optional(Self), all: Type.Optional(Type.Array(Self)) }),
)
const Lists = Type.Recursive((Self) =>
  Type.Union([Type.Array(Self), Type.Array(Type.Union([Self, Type.Date()]))]),
)
const Open = Type.Recursive((Self) =>
  Type.Union([
    Type.Object({ a: Type.Optional(Type.Any()), all: Type.Optional(Type.Any()) }),
    Type.Object({ a: Type.Optional(Self), all: Type.Optional(Type.Array(Self)) }),
  ]),
)
const Event = z.discriminatedUnion(
  'kind',
  times(10, (index) => z.object({ kind: z.literal(`kind${index}`), at: z.date() })),
)

const chain = (leaf) => nest(58, '{"a":', leaf, '}')

const TOO_MANY_ITEMS = {
  work: '500,000 items for `maxItems: 10`',
  schema: Type.Array(Type.Integer(), { maxItems: 10 }),
  body: () => listOf('1'),
  status: 400,
}

/** Bodies of just under 1 MiB. `status` is what the server must answer. */
export const COSTLY_CASES = [
  {
    work: 'Zod, a discriminated union of ten; no item has a discriminator',
    schema: z.array(Event).max(100),
    body: () => listOf('{}'),
    status: 400,
  },
  {
    work: 'Four overlapping members; each item matches all',
    schema: Type.Array(overlapping()),
    body: () => listOf('{}'),
    status: 200,
  },
  {
    work: 'The same, with an undeclared property in each item',
    schema: Type.Array(overlapping()),
    body: () => listOf('{"z":0}'),
    status: 200,
  },
  {
    work: 'A recursive overlapping union, wide',
    schema: Tree,
    body: () => `{"a":{"all":${listOf('{}')}}}`,
    status: 200,
  },
  {
    work: 'The same, 60 levels deep, with an undeclared property at each leaf',
    schema: Tree,
    body: () => `{"all":${listOf(chain('{"z":0}'))}}`,
    status: 200,
  },
  {
    work: 'The same, with one bad leaf at the end',
    schema: Tree,
    body: () => `{"all":${listOf(chain('{}'), chain('{"own0":1,"own1":1,"own2":1,"own3":1}'))}}`,
    status: 400,
  },
  {
    work: 'The same, with every leaf bad',
    schema: Tree,
    body: () => `{"all":${listOf(chain('7'))}}`,
    status: 400,
  },
  {
    work: 'A recursive union with an open member, 60 levels deep',
    schema: Open,
    body: () => `{"all":${listOf(chain('{"z":0}'))}}`,
    status: 200,
  },
  {
    work: 'A recursive union of lists, 60 levels deep, with a date at each leaf',
    schema: Lists,
    body: () => listOf(nest(60, '[', '"2026-03-04"', ']')),
    status: 200,
  },
  TOO_MANY_ITEMS,
]

const Expression = Type.Recursive((Self) =>
  Type.Union(
    times(8, (index) => Type.Object({ op: Type.Literal(`o${index}`), arg: Type.Optional(Self) })),
  ),
)

const SMALL_INVALID = {
  work: 'A small invalid body',
  schema: Type.Object({ title: Type.String({ minLength: 1 }), year: Type.Integer() }),
  body: () => '{"title":"","year":"soon"}',
  status: 400,
  requests: 3000,
  target: 2,
}

/** Requests whose cost is compared with plain Fastify's. A sample has `requests` of them. */
export const COMPARED_CASES = [
  { ...TOO_MANY_ITEMS, requests: 20, target: 2 },
  SMALL_INVALID,
  { ...SMALL_INVALID, work: "The same, with the app's own error handler", hasErrorHandler: true },
  {
    work: 'A query of eight levels, each a union of eight, which plain Fastify leaves as text',
    part: 'query',
    schema: Type.Object({ q: Expression }),
    query: times(8, (level) => `q${'[arg]'.repeat(level)}[op]=o7`).join('&'),
    status: 200,
    requests: 3000,
  },
]
