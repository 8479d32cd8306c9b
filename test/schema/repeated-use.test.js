// A schema that has been used often gets generated code. These cases must be alike before and after.
import { Type } from '@sinclair/typebox'
import { toStandardJsonSchema } from '@valibot/to-json-schema'
import t from 'tap'
import * as v from 'valibot'
import * as z from 'zod'
import { route } from 'route-contract'
import { createClient } from 'route-contract/client'
import { fetchContract } from 'route-contract/fetch'

const USES = 30

t.capture(console, 'error', () => {})

/** Calls a route many times, asserts that each outcome is the first one, and returns that. */
async function outcomeOf(t, spec, handler, input) {
  const contract = { it: route.post('/', spec) }
  const serve = fetchContract(contract, { it: handler })
  const fetch = (url, init) => serve(new Request(url, init))
  const api = createClient(contract, { baseUrl: 'http://127.0.0.1', fetch, checkResponses: true })
  const outcomes = []
  for (let use = 0; use < USES; use++) {
    outcomes.push(
      await api.it(input).then(
        ({ body }) => body,
        ({ status }) => status,
      ),
    )
  }
  t.strictSame(outcomes, Array(USES).fill(outcomes[0]), 'the same at every use')
  return outcomes[0]
}

const echo = (t, schema, body) =>
  outcomeOf(t, { body: schema, responses: { 200: schema } }, (request) => request.body, { body })

const respond = (t, schema, value) => outcomeOf(t, { responses: { 200: schema } }, () => value)

t.test('a default that a handler changes is fresh in the next request', async (t) => {
  const body = Type.Object({
    from: Type.Date({ default: new Date(0) }),
    range: Type.Object({ days: Type.Array(Type.Date()) }, { default: { days: [new Date(0)] } }),
  })
  const moveOn = ({ body: { from, range } }) =>
    [from, ...range.days].map((date) => date.setTime(+date + 1))
  const spec = { body, responses: { 200: Type.Array(Type.Number()) } }
  t.same(await outcomeOf(t, spec, moveOn, { body: {} }), [1, 1])
})

t.test('a required key may hold undefined where its library allows that', async (t) => {
  for (const schema of [
    z.object({ id: z.int(), data: z.unknown() }),
    z.object({ id: z.int(), data: z.any() }),
    toStandardJsonSchema(v.object({ id: v.number(), data: v.undefinedable(v.string()) })),
  ]) {
    t.strictSame(await echo(t, schema, { id: 1, data: undefined }), { id: 1, data: undefined })
  }
})

t.test('a key pattern that is not valid with the Unicode flag', async (t) => {
  const labels = Type.Record(Type.String({ pattern: '^[\\w-.]+$' }), Type.String(), {
    minProperties: 1,
  })
  const schema = Type.Object({ labels: Type.Optional(labels) })
  t.same(await echo(t, schema, {}), {})
  t.same(await echo(t, schema, { labels: { 'a-b.c': 'x' } }), { labels: { 'a-b.c': 'x' } })
  t.equal(await echo(t, schema, { labels: {} }), 400)
})

t.test('a deeply nested response', async (t) => {
  const schema = Type.Recursive((Self) => Type.Object({ next: Type.Optional(Self) }))
  const nested = (levels) => (levels ? { next: nested(levels - 1) } : {})
  t.same(await respond(t, schema, nested(400)), nested(400))
  t.equal(await respond(t, schema, nested(600)), 500)
})

t.test('a subclass of Date with its own toISOString', async (t) => {
  class ZonedDate extends Date {
    toISOString() {
      return '1970-01-01T02:00:00.005+02:00'
    }
  }
  const schema = Type.Object({ at: Type.Date() })
  t.strictSame(await respond(t, schema, { at: new ZonedDate(5) }), { at: new Date(5) })
})

t.test('a tuple with additionalItems', async (t) => {
  const schema = Type.Unsafe({
    type: 'array',
    items: [Type.String()],
    additionalItems: Type.Date(),
  })
  const value = ['a', new Date(1), new Date(2)]
  t.strictSame(await echo(t, schema, value), value)
  t.equal(await echo(t, schema, ['a', 7]), 400)
})

t.test('$recursiveRef', async (t) => {
  const schema = Type.Unsafe({
    $recursiveAnchor: true,
    type: 'object',
    properties: { at: Type.Date(), next: { $recursiveRef: '#' } },
  })
  const value = { next: { next: { at: new Date(1) } } }
  t.strictSame(await echo(t, schema, value), value)
  t.equal(await echo(t, schema, { next: { next: 7 } }), 400)
})
