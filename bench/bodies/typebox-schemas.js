import { Type } from '@sinclair/typebox'
import { EVENT_KINDS } from './values.js'

const orNull = (schema) => Type.Union([schema, Type.Null()])
const closed = { additionalProperties: false }
const pageOf = (item) =>
  Type.Object({ items: Type.Array(item), total: Type.Integer(), next: orNull(Type.String()) })

const Person = Type.Object({
  id: Type.Integer(),
  name: Type.String(),
  avatar: orNull(Type.String()),
})
const Row = Type.Object({
  id: Type.Integer(),
  title: Type.String({ maxLength: 200 }),
  summary: Type.String(),
  status: Type.Union(['open', 'closed', 'draft'].map((word) => Type.Literal(word))),
  score: Type.Number(),
  pinned: Type.Boolean(),
  author: Person,
  assignee: orNull(Person),
  milestone: orNull(Type.Object({ id: Type.Integer(), title: Type.String() })),
  labels: Type.Array(Type.String()),
})
const Event = Type.Union(
  EVENT_KINDS.map((kind) =>
    Type.Object({
      type: Type.Literal(kind),
      id: Type.Integer(),
      actor: Type.String(),
      [`${kind}Id`]: Type.Integer(),
      note: Type.Optional(Type.String()),
    }),
  ),
)
const Line = Type.Object(
  {
    product: Type.String({ format: 'uuid' }),
    sku: Type.String({ pattern: '^[A-Z]{2}-\\d+$' }),
    quantity: Type.Integer({ minimum: 1 }),
    price: Type.Number({ minimum: 0 }),
    note: Type.Optional(Type.String({ maxLength: 200 })),
  },
  closed,
)
const Order = Type.Object(
  {
    id: Type.String({ format: 'uuid' }),
    email: Type.String({ format: 'email' }),
    placed: Type.String({ format: 'date-time' }),
    shipping: Type.Object(
      { name: Type.String(), street: Type.String(), city: Type.String(), postcode: Type.String() },
      closed,
    ),
    lines: Type.Array(Line, { minItems: 1 }),
    metadata: Type.Record(Type.String(), Type.String()),
  },
  closed,
)

export const Receipt = Type.Object({ lines: Type.Integer() })

/** Plain Fastify has no date type and runs no codec, so it passes its own for those. */
export const typeboxSchemas = ({
  date = Type.Date(),
  price = Type.Transform(Type.Integer())
    .Decode((cents) => cents / 100)
    .Encode((euros) => Math.round(euros * 100)),
} = {}) => ({
  page: pageOf(Row),
  feed: Type.Object({ items: Type.Array(Event) }),
  order: Order,
  dates: pageOf(
    Type.Object({ id: Type.Integer(), title: Type.String(), created: date, updated: orNull(date) }),
  ),
  codecs: pageOf(Type.Object({ ...Person.properties, price })),
  references: Type.Recursive((Self) =>
    Type.Object({
      id: Type.Integer(),
      text: Type.String(),
      author: Person,
      replies: Type.Array(Self),
    }),
  ),
  intersections: pageOf(
    Type.Intersect([Person, Type.Object({ version: Type.Integer(), tenant: Type.String() })]),
  ),
  undeclared: pageOf(Row),
})
