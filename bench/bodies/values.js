// The bodies. `value` is what a handler holds, and `json` what travels, where that differs.

const times = (count, make) => Array.from({ length: count }, (_, index) => make(index))
const at = (index) => new Date(Date.UTC(2026, 2, 4, 10) + index * 60_000)
const person = (index) => ({
  id: index,
  name: `Reader number ${index}`,
  avatar: index % 3 ? `https://cdn.example/a/${index}.png` : null,
})

const row = (index) => ({
  id: index + 1,
  title: `A fairly ordinary title for row ${index}`,
  summary: 'A sentence or two about it, as a list shows under each title, and no more than that.',
  status: ['open', 'closed', 'draft'][index % 3],
  score: index * 1.5,
  pinned: index % 7 === 0,
  author: person(index),
  assignee: index % 2 ? person(index + 1) : null,
  milestone: index % 4 ? null : { id: index, title: 'Spring' },
  labels: ['bug', 'help wanted', 'paperback'].slice(0, index % 4),
})
const pageOf = (make) => ({ items: times(50, make), total: 1234, next: 'cursor-50' })

export const EVENT_KINDS = [
  'comment',
  'like',
  'follow',
  'share',
  'review',
  'order',
  'refund',
  'mention',
]

const event = (index) => {
  const kind = EVENT_KINDS[index % 8]
  return {
    type: kind,
    id: index,
    actor: `reader${index}`,
    [`${kind}Id`]: index * 7,
    note: 'a few words',
  }
}

const address = {
  name: 'Dorothea Brooke',
  street: '1 Lowick Manor',
  city: 'Middlemarch',
  postcode: 'MM1 2AB',
}
const order = {
  id: '3f2b8c1e-5a4d-4e6f-9b7a-0c1d2e3f4a5b',
  email: 'dorothea@shop.example',
  placed: at(0).toISOString(),
  shipping: address,
  lines: times(50, (index) => ({
    product: `3f2b8c1e-5a4d-4e6f-9b7a-${`${index}`.padStart(12, '0')}`,
    sku: `BK-${1000 + index}`,
    quantity: (index % 5) + 1,
    price: 9.5 + index,
    ...(index % 3 === 0 && { note: 'Gift wrap, please' }),
  })),
  metadata: Object.fromEntries(times(10, (index) => [`key${index}`, `value ${index}`])),
}

const dated = (toDate) =>
  pageOf((index) => ({
    id: index,
    title: `Row ${index}`,
    created: toDate(at(index)),
    updated: index % 2 ? toDate(at(index + 9)) : null,
  }))
const priced = (toPrice) => pageOf((index) => ({ ...person(index), price: toPrice(index * 25) }))
const thread = (depth) => ({
  id: depth,
  text: 'A comment of ordinary length.',
  author: person(depth),
  replies: times(depth ? 3 : 0, () => thread(depth - 1)),
})
const stamped = pageOf((index) => ({ ...person(index), version: 3, tenant: 'shop' }))
const internals = { passwordHash: 'x'.repeat(60), tenantId: 7, deleted: false }

/** The first three are the headline. `posted` is a request's body, and the rest are responses. */
export const BODIES = {
  page: { title: 'A page of 50 rows', value: pageOf(row) },
  feed: { title: 'A feed of 100 tagged items', value: { items: times(100, event) } },
  order: { title: 'A posted order of 50 lines', value: order, posted: true },
  dates: {
    title: '50 rows with dates',
    value: dated((date) => date),
    json: dated((date) => date.toISOString()),
  },
  codecs: {
    title: '50 rows with a codec',
    value: priced((cents) => cents / 100),
    json: priced((cents) => cents),
  },
  references: { title: 'A recursive thread of 121 comments', value: thread(4) },
  intersections: { title: '50 rows of an intersection', value: stamped },
  undeclared: {
    title: '50 rows with undeclared properties',
    value: pageOf((index) => ({ ...row(index), ...internals })),
    json: pageOf(row),
  },
}

/** What a handler answers. With `?broken` it is not what the schema says. */
export const answerTo = (name, broken) => (broken ? {} : BODIES[name].value)
export const receiptFor = ({ lines }) => ({ lines: lines.length })
