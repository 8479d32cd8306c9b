// Bounded work: the steps for a value grow no faster than its size times the size of its schema.
import assert from 'node:assert/strict'
import fc from 'fast-check'
import t from 'tap'
import { countSteps } from '../support/count-steps.js'
import { POSITIONS, serveAt } from '../support/positions.js'
import { LIBRARIES, partsOf, seeded, toSchema } from '../support/schema-specs.js'

const root = await import('route-contract')
const { createClient } = await import('route-contract/client')
const { fetchContract } = await import('route-contract/fetch')

const limits = { queryDepth: 200, jsonDepth: 200 }
const build = {
  ...root,
  createClient,
  fetchContract: (contract, handler) => fetchContract(contract, handler, { limits }),
}

/**
 * Steps for one part of a value and one part of its schema. The worst cases take about half. A
 * client's call takes more, since a sender also tries how each member would be read back.
 */
const MOST_STEPS = { send: 1000, call: 6000 }
/** Overlapping members that each wrap the next level anew have a plan each, and multiply that. */
const MOST_FOR_WRAPPERS = 10
/** Of those steps, at twice the depth. Quadratic work would double them. */
const MOST_GROWTH = 1.3
const DEPTHS = [3, 6, 12, 24, 48]

const SELF = { kind: 'self' }
const optional = (of) => ({ kind: 'optional', of })
const object = (fields) => ({ kind: 'object', fields })

/** How a member holds the next level, and how a value does. */
const LINKS = [
  { spec: SELF, wrap: (value) => value },
  { spec: { kind: 'nullable', of: SELF }, wrap: (value) => value },
  { spec: { kind: 'list', of: SELF }, wrap: (value) => [value] },
  { spec: { kind: 'record', of: SELF }, wrap: (value) => ({ key: value }) },
]
const EXTRAS = [
  { kind: 'string' },
  { kind: 'date' },
  { kind: 'codec' },
  { kind: 'defaulted', of: { kind: 'integer' }, value: 3 },
]

/** Recursive unions whose members have a discriminator, or else all overlap. */
const cases = fc
  .record({
    link: fc.constantFrom(...LINKS),
    extras: fc.array(fc.constantFrom(...EXTRAS), { minLength: 2, maxLength: 8 }),
    isDiscriminated: fc.boolean(),
    hasOpenMember: fc.boolean(),
    hasUndeclared: fc.boolean(),
    leaf: fc.constantFrom({}, { count: 'many' }, { op: 'unknown' }),
  })
  .map(({ link, extras, isDiscriminated, hasOpenMember, hasUndeclared, leaf }) => {
    const members = extras.map((extra, index) =>
      object({
        ...(isDiscriminated && { op: { kind: 'literal', value: `op${index}` } }),
        next: optional(hasOpenMember && !index ? { kind: 'any' } : link.spec),
        count: optional({ kind: 'integer' }),
        [`own${index}`]: optional(extra),
      }),
    )
    const level = {
      ...(isDiscriminated && { op: `op${members.length - 1}` }),
      ...(hasUndeclared && { undeclared: 'x' }),
    }
    const chain = (depth) =>
      depth ? { ...level, next: link.wrap(chain(depth - 1)) } : { ...level, ...leaf }
    const union = { kind: 'recursive', of: { kind: 'union', members } }
    const factor = isDiscriminated || link.spec === SELF ? 1 : MOST_FOR_WRAPPERS
    return { factor, spec: object({ top: union }), valueAt: (depth) => ({ top: chain(depth) }) }
  })

/** The parts of a value. Text repeats each key before all that is below it. */
function sizeOf(value, isText, depth = 1) {
  if (typeof value !== 'object') return isText ? depth : 1
  const own = isText && !Object.keys(value).length ? depth : 1
  return Object.values(value).reduce((sum, item) => sum + sizeOf(item, isText, depth + 1), own)
}

/** A library's own parse may take exponential time on such a union, and is not ours to bound. */
function withoutParse(schema) {
  const standard = schema['~standard']
  if (!standard) return schema
  const { vendor, jsonSchema } = standard
  return { '~standard': { version: 1, vendor, jsonSchema, validate: (value) => ({ value }) } }
}

t.capture(console, 'error', () => {})

for (const library of LIBRARIES) {
  for (const [name, use] of [
    ['body', 'send'],
    ['body', 'call'],
    ['query', 'send'],
    ['query', 'call'],
    ['response', 'call'],
  ]) {
    t.test(
      `${library} as ${name}, from ${use === 'call' ? 'the client' : 'outside'}`,
      async (t) => {
        let most = 0
        const property = fc.asyncProperty(cases, async ({ factor, spec, valueAt }) => {
          const schema = withoutParse(toSchema(library, spec))
          const route = serveAt(POSITIONS[name], spec, schema, { server: build, client: build })
          // The first use makes the plan.
          await route[use](valueAt(2))
          const rates = []
          for (const value of DEPTHS.map(valueAt)) {
            const steps = await countSteps(() => route[use](value))
            rates.push(Math.round(steps / sizeOf(value, name === 'query') / partsOf(spec).length))
            most = Math.max(most, ...rates)
            assert.ok(
              rates.at(-1) < MOST_STEPS[use] * factor,
              `${rates} steps for each part, at the depths ${DEPTHS}`,
            )
          }
          assert.ok(
            rates.at(-1) <= MOST_GROWTH * rates.at(-2) + 1,
            `${rates} at the depths ${DEPTHS}`,
          )
        })
        await fc.assert(property, seeded(6))
        t.ok(most > 1, `at most ${Math.round(most)} steps for each part`)
      },
    )
  }
}
