// Generated schemas are changed at random, and each verdict is held to a real server and client.
import fc from 'fast-check'
import t from 'tap'
import { defineContract, route } from 'route-contract'
import { compareContracts } from 'route-contract/changes'
import { createClient } from 'route-contract/client'
import { fetchContract } from 'route-contract/fetch'
import { jsonObjects, jsonSchemas } from '../support/schema-arbitraries.js'

const seed = Number(process.env.SEED ?? 16)
const numRuns = 25 * Number(process.env.SCALE ?? 1)
t.capture(console, 'error')

const LEAVES = [
  { type: 'string' },
  { type: 'string', minLength: 2 },
  { type: 'string', maxLength: 1 },
  { type: 'string', pattern: '^x' },
  { type: 'integer' },
  { type: 'integer', minimum: 2 },
  { type: 'number' },
  { type: 'number', exclusiveMaximum: 2 },
  { enum: ['x', 'yy'] },
  { enum: ['x', 1, null] },
  { const: 'x' },
  { anyOf: [{ type: 'string' }, { type: 'null' }] },
  { anyOf: [{ type: 'integer' }, { const: 'x' }] },
]
const key = fc.constantFrom('a', 'b', 'c', 'd')
const leaf = fc.constantFrom(...LEAVES)

/** Schemas as most teams write them. */
const usualSchemas = fc.letrec((tie) => ({
  value: fc.oneof(
    { maxDepth: 2 },
    { arbitrary: leaf, weight: 5 },
    tie('object'),
    tie('value').map((items) => ({ type: 'array', items })),
  ),
  object: fc
    .dictionary(key, tie('value'), { minKeys: 1, maxKeys: 3 })
    .map((properties) => ({ type: 'object', properties: { ...properties } })),
})).object

const EDITS = [
  (node, name, schema) => (node.properties[name] = schema),
  (node, name, schema) =>
    (node.properties[name] = { anyOf: [node.properties[name] ?? { type: 'null' }, schema] }),
  (node, name) => (node.properties[name] = { type: 'array', items: node.properties[name] ?? {} }),
  (node, name) => delete node.properties[name],
  (node, name) => node.properties[name] && (node.required = [name]),
  (node) => delete node.required,
  (node) => (node.additionalProperties = false),
  (node, _name, schema) => (node.additionalProperties = schema),
]
const edit = fc.tuple(fc.nat(), fc.constantFrom(...EDITS), key, leaf)

const objectsIn = (json) =>
  json && typeof json === 'object'
    ? [...(json.properties ? [json] : []), ...Object.values(json).flatMap(objectsIn)]
    : []

function edited(schema, edits) {
  const copy = JSON.parse(JSON.stringify(schema))
  for (const [at, change, name, other] of edits) {
    const nodes = objectsIn(copy)
    change(nodes[at % nodes.length], name, structuredClone(other))
  }
  return copy
}

const pairs = fc
  .tuple(
    fc.oneof({ arbitrary: usualSchemas, weight: 3 }, jsonSchemas),
    fc.array(edit, { maxLength: 2 }),
    edit,
    fc.boolean(),
  )
  .map(([schema, first, last, swaps]) => {
    const pair = [edited(schema, first), edited(schema, [...first, last])]
    return swaps ? pair.reverse() : pair
  })
const values = fc.sample(jsonObjects, { seed, numRuns: 40 })

/**
 * A value as a program with a schema's type holds it: with no property that it does not declare.
 */
async function heldBy(schema, part, value) {
  const contract = defineContract({ it: route.post('/', { [part]: schema }) })
  let held
  const fetch = fetchContract(contract, (request) => ((held = request[part]), ''))
  await createClient(contract, { fetch })
    .it({ [part]: value })
    .catch(() => {})
  return held
}

const succeeds = (call) =>
  call.then(
    (response) => response.ok,
    () => false,
  )

async function holdRequests(part, [old, now], counts) {
  const [before, after] = [old, now].map((schema) =>
    defineContract({ it: route.post('/', { [part]: schema }) }),
  )
  const [oldServer, newServer] = [before, after].map((contract) =>
    fetchContract(contract, () => ''),
  )
  const changes = compareContracts(before, after)
  const json = { method: 'POST', headers: { 'content-type': 'application/json' } }
  for (const { example } of changes.filter((change) => 'example' in change)) {
    const request =
      part === 'query'
        ? [example, { method: 'POST' }]
        : ['/', { ...json, body: JSON.stringify(example) }]
    if (!(await succeeds(oldServer(...request))) || (await succeeds(newServer(...request)))) {
      throw Error(`${JSON.stringify(example)} shows no break`)
    }
    counts.examples++
  }
  if (changes.some(({ level }) => level !== 'safe')) return
  for (const value of values) {
    const held = await heldBy(old, part, value)
    const callWith = (fetch) => succeeds(createClient(before, { fetch }).it({ [part]: held }))
    if (!held || !(await callWith(oldServer))) continue
    if (!(await callWith(newServer))) throw Error(`${JSON.stringify(held)} is refused`)
    counts.safe++
  }
}

async function holdResponses(_part, [old, now], counts) {
  const [before, after] = [old, now].map((schema) =>
    defineContract({ it: route.get('/', { responses: { 200: schema } }) }),
  )
  const changes = compareContracts(before, after)
  const answer = (contract, value) => fetchContract(contract, () => value)('/')
  for (const { example } of changes.filter((change) => 'example' in change)) {
    if (!(await succeeds(answer(after, example))) || (await succeeds(answer(before, example)))) {
      throw Error(`${JSON.stringify(example)} shows no break`)
    }
    counts.examples++
  }
  if (changes.some(({ level }) => level !== 'safe')) return
  for (const value of values) {
    const sent = await answer(after, value)
    if (!sent.ok) continue
    // An answer fits the old type if the old server could send it too.
    const wire = await sent.json()
    if (!(await succeeds(answer(after, wire)))) continue
    if (!(await succeeds(answer(before, wire)))) throw Error(`${JSON.stringify(wire)} does not fit`)
    counts.safe++
  }
}

for (const [part, hold] of [
  ['body', holdRequests],
  ['query', holdRequests],
  ['response', holdResponses],
]) {
  t.test(`a ${part}: what is safe works, and each example fails`, async (t) => {
    const counts = { safe: 0, examples: 0 }
    const property = fc.asyncProperty(pairs, (pair) =>
      // Not every schema can travel in a query.
      hold(part, pair, counts).catch((error) =>
        error.code === 'INVALID_SCHEMA' ? undefined : Promise.reject(error),
      ),
    )
    await fc.assert(property, { seed, numRuns, includeErrorInReport: true })
    t.ok(counts.safe > 200 && counts.examples > 0, JSON.stringify(counts))
  })
}
