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
