import { Type } from '@sinclair/typebox'
import { toStandardJsonSchema } from '@valibot/to-json-schema'
import { type } from 'arktype'
import t from 'tap'
import Box from 'typebox'
import * as v from 'valibot'
import { z } from 'zod'
import { bearer, route } from 'route-contract'
import { compareContracts, toSnapshot } from 'route-contract/changes'
import { createMatcher } from 'route-contract/match'
import { CHANGES } from './everyday-changes.js'

const verdictOf = (changes) => changes[0]?.level ?? 'safe'
const withBody = (body) => ({ it: route.post('/', { body }) })

/** The path of the route that reads a URL; `undefined` if none does. */
function readerOf(contract, url, method) {
  try {
    return createMatcher(contract)(url, method)?.route.path
  } catch {
    return undefined
  }
}

t.test('everyday changes', async (t) => {
  for (const [title, verdict, old, now] of CHANGES) {
    const changes = compareContracts(old, now)
    t.ok(
      verdictOf(changes) === verdict && !changes.some(({ level }) => level === 'unsure'),
      title,
      { changes },
    )
    t.same(
      [compareContracts(toSnapshot(old), toSnapshot(now)), compareContracts(now, toSnapshot(now))],
      [changes, []],
    )
    for (const { example, route: name } of changes.filter(({ example }) => example?.[0] === '/')) {
      const { method, path } = toSnapshot(old).routes[name]
      t.same(
        [readerOf(old, example, method), readerOf(now, example, method) === path],
        [path, false],
        example,
      )
    }
  }
})

t.test('a change names its route and its field, and has an example', async (t) => {
  const shop = (sort, status, more) => ({
    books: {
      list: route.get('/shops/:shop/books', {
        query: z.object({ q: z.string(), sort: z.enum(sort).optional() }),
        responses: { 200: z.array(z.object({ id: z.uuid(), status: z.enum(status), ...more })) },
      }),
    },
  })
  t.same(
    compareContracts(
      shop(['new', 'old'], ['in']),
      shop(['new'], ['in', 'out'], { at: z.date().optional() }),
    ),
    [
      {
        level: 'breaking',
        code: 'VALUES_CHANGED',
        route: 'books.list',
        message: 'query.sort no longer takes "old"',
        example: '/shops/a/books?q=a&sort=old',
      },
      {
        level: 'breaking',
        code: 'VALUES_CHANGED',
        route: 'books.list',
        message: 'responses.200.*.status may now be "out"',
        example: [{ id: '123e4567-e89b-42d3-a456-426614174000', status: 'out' }],
      },
      {
        level: 'safe',
        code: 'FIELD_ADDED',
        route: 'books.list',
        message: 'responses.200.*.at has been added',
      },
    ],
  )
})

t.test('what cannot be decided is unsure', async (t) => {
  const Words = Type.Transform(Type.String())
    .Decode((text) => text.split(' '))
    .Encode((words) => words.join(' '))
  const isOdd = (text) => text.length % 2 === 1
  for (const [old, now] of [
    [Type.String({ pattern: '^a+$' }), Type.String({ pattern: '^[ab]+$' })],
    [Type.String(), Words],
    [Words, Type.String()],
    [Box.String(), Box.Refine(Box.String(), isOdd)],
    [z.string(), z.string().refine(isOdd)],
    [
      z.object({ a: z.string().nullable() }),
      z.object({ a: z.string().nullable() }).superRefine(() => {}),
    ],
    [z.string(), z.string().transform(Number)],
    [z.string(), z.int().catch(1)],
    [toStandardJsonSchema(v.string()), toStandardJsonSchema(v.pipe(v.string(), v.check(isOdd)))],
    [type('string'), type('string').narrow(isOdd)],
    [
      { type: 'object', properties: { a: {} } },
      { type: 'object', properties: { a: {} }, not: { required: ['b'] } },
    ],
  ]) {
    const changes = compareContracts(withBody(old), withBody(now))
    t.equal(verdictOf(changes), 'unsure', changes[0]?.message)
  }
  const as = (name) => ({ it: route.get('/', { security: { [name]: bearer() } }) })
  t.equal(verdictOf(compareContracts(as('user'), as('admin'))), 'unsure')
})

t.test('a change to a rule that only the library knows is never safe', async (t) => {
  const valibot = (...pipe) => toStandardJsonSchema(v.object({ a: v.pipe(...pipe) }))
  const [text, toNumber] = [z.string(), v.transform(Number)]
  const [ab, a] = [z.object({ a: text, b: text }), z.object({ a: text })]
  const pairs = [
    (n) => z.preprocess(Number, z.number().max(n)),
    (n) => z.preprocess((value) => value, z.object({ [`a${n}`]: text })),
    (n) => text.toLowerCase().pipe(z.enum([`${n}`])),
    (n) => z.codec(text, z.int().max(n), { decode: Number, encode: String }),
    (n) => z.object({ a: text.transform(Number).default(n) }),
    (n) => z.object({ a: z.stringbool().default(n > 1) }),
    (n) => z.url({ protocol: n > 1 ? /^https?$/ : /^https$/ }).optional(),
    (n) => text.regex(n > 1 ? /^[a-z]+$/i : /^[a-z]+$/),
    (n) => (n > 1 ? text : text.trim()).min(1),
    (n) => z.union(n > 1 ? [ab, a] : [a, ab]),
    (n) => valibot(v.string(), v.maxBytes(n)),
    (n) => valibot(v.date(), v.maxValue(new Date(n))),
    (n) => valibot(v.bigint(), v.maxValue(BigInt(n))),
    (n) => valibot(v.string(), toNumber, v.maxValue(n)),
    (n) => valibot(v.string(), toNumber, v.number(), v.maxValue(n)),
    (n) => valibot(v.string(), v.parseJson(), v.object({ [`a${n}`]: v.string() })),
    (n) => valibot(v.string(), v.regex(/a/), v.regex(RegExp(`b{${n}}`))),
    (n) => valibot(v.string(), n > 1 ? v.isoDateTime() : v.isoTimestamp()),
    (n) => valibot(n > 1 ? v.optional(v.nullable(v.string()), 'x') : v.nullish(v.string(), 'x')),
    (n) => type('Date').atOrBefore(new Date(n)),
    (n) => (n > 1 ? Type.String() : Type.Union([Type.Date(), Type.String()])),
  ]
  for (const create of pairs) {
    const verdictFor = (n) => compareContracts(withBody(create(2)), withBody(create(n)))
    t.not(verdictOf(verdictFor(1)), 'safe', `${create}`)
    t.same(verdictFor(2), [], 'and the same rule is no change')
  }
  const withQuery = (a) => ({ it: route.get('/', { query: z.object({ a }) }) })
  t.match(compareContracts(withQuery(text), withQuery(z.union([text, z.int()]))), [
    { level: 'unsure', message: 'query.a has text that may be read as an integer' },
  ])
  t.equal(
    verdictOf(compareContracts(withQuery(z.uuid()), withQuery(z.union([z.uuid(), z.int()])))),
    'safe',
  )
})

t.test('schemas that refer to each other end, and a change is found from each', async (t) => {
  function create(name) {
    const Author = z.object({
      name,
      get books() {
        return z.array(Book)
      },
    })
    const Book = z.object({
      get author() {
        return Author.nullable()
      },
      get next() {
        return Book.optional()
      },
    })
    return { author: route.post('/a', { body: Author }), book: route.post('/b', { body: Book }) }
  }
  const changes = compareContracts(create(z.string()), create(z.string().min(1)))
  const firstOf = (name) => changes.find(({ route }) => route === name)
  t.match(firstOf('author'), {
    message: 'body.name no longer takes empty text',
    example: { name: '' },
  })
  t.match(firstOf('book'), { message: 'body.author.name no longer takes empty text' })
})
