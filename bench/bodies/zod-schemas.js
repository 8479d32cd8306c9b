import { EVENT_KINDS } from './values.js'

/**
 * The schemas of typebox-schemas.js, in either version of Zod. Each contender has its own way to
 * write a price.
 */
export function zodSchemas(z, price) {
  const int = z.number().int()
  const pageOf = (item) =>
    z.object({ items: z.array(item), total: int, next: z.string().nullable() })
  const Person = z.object({ id: int, name: z.string(), avatar: z.string().nullable() })
  const Row = z.object({
    id: int,
    title: z.string().max(200),
    summary: z.string(),
    status: z.enum(['open', 'closed', 'draft']),
    score: z.number(),
    pinned: z.boolean(),
    author: Person,
    assignee: Person.nullable(),
    milestone: z.object({ id: int, title: z.string() }).nullable(),
    labels: z.array(z.string()),
  })
  const Event = z.discriminatedUnion(
    'type',
    EVENT_KINDS.map((kind) =>
      z.object({
        type: z.literal(kind),
        id: int,
        actor: z.string(),
        [`${kind}Id`]: int,
        note: z.string().optional(),
      }),
    ),
  )
  const Line = z.strictObject({
    product: z.string().uuid(),
    sku: z.string().regex(/^[A-Z]{2}-\d+$/),
    quantity: int.min(1),
    price: z.number().min(0),
    note: z.string().max(200).optional(),
  })
  const Comment = z.object({
    id: int,
    text: z.string(),
    author: Person,
    replies: z.array(z.lazy(() => Comment)),
  })
  return {
    page: pageOf(Row),
    feed: z.object({ items: z.array(Event) }),
    order: z.strictObject({
      id: z.string().uuid(),
      email: z.string().email(),
      placed: z.string().datetime(),
      shipping: z.strictObject({
        name: z.string(),
        street: z.string(),
        city: z.string(),
        postcode: z.string(),
      }),
      lines: z.array(Line).min(1),
      metadata: z.record(z.string(), z.string()),
    }),
    dates: pageOf(
      z.object({ id: int, title: z.string(), created: z.date(), updated: z.date().nullable() }),
    ),
    codecs: pageOf(Person.extend({ price })),
    references: Comment,
    intersections: pageOf(Person.and(z.object({ version: int, tenant: z.string() }))),
    undeclared: pageOf(Row),
    receipt: z.object({ lines: int }),
  }
}

export const toCents = (euros) => Math.round(euros * 100)
