// Holds the check and the filter to Ajv, which shares no code with them.
import assert from 'node:assert/strict'
import Ajv from 'ajv/dist/2020.js'
import fc from 'fast-check'
import Fastify from 'fastify'
import t from 'tap'
import { route } from 'route-contract'
import { fastifyContract } from 'route-contract/fastify'
import { jsonObjects, jsonSchemas } from '../support/schema-arbitraries.js'

const seed = Number(process.env.SEED ?? 20261221)
const scale = Number(process.env.SCALE ?? 1)
const ajv = new Ajv({
  strict: false,
  allErrors: true,
  validateSchema: false,
  code: { optimize: false },
})
const isValid = (schema, value) => ajv.validate(schema, value)
const isRecord = (value) => typeof value === 'object' && value !== null && !Array.isArray(value)

/** The schemas that apply to a valid value, as JSON Schema's rules for annotations have it. */
function applying(schema, value) {
  const met = schema.if && isValid(schema.if, value)
  const inner = [
    ...(schema.allOf ?? []),
    ...[...(schema.anyOf ?? []), ...(schema.oneOf ?? [])].filter((member) =>
      isValid(member, value),
    ),
    ...(met ? [schema.if, schema.then] : [schema.else]),
    ...Object.entries(schema.dependentSchemas ?? {}).map(
      ([key, dependent]) => Object.hasOwn(Object(value), key) && dependent,
    ),
  ]
  return [schema, ...inner.filter(Boolean).flatMap((part) => applying(part, value))]
}

function schemasOfKey({ properties = {}, patternProperties = {}, additionalProperties }, key) {
  const patterns = Object.entries(patternProperties).filter(([pattern]) =>
    RegExp(pattern).test(key),
  )
  const named = [properties[key] ?? [], patterns.map(([, schema]) => schema)].flat()
  return named.length ? named : [additionalProperties || []].flat()
}

/** A value with only its declared properties, at every depth. */
function declaredPart(schemas, value) {
  const parts = schemas.flatMap((schema) => applying(schema, value))
  if (Array.isArray(value)) {
    return value.map((item) =>
      declaredPart(
        parts.flatMap(({ items }) => items ?? []),
        item,
      ),
    )
  }
  if (!isRecord(value)) return value
  const entries = Object.entries(value).map(([key, item]) => [
    key,
    item,
    parts.flatMap((part) => schemasOfKey(part, key)),
  ])
  return Object.fromEntries(
    entries
      .filter(([, , inner]) => inner.length)
      .map(([key, item, inner]) => [key, declaredPart(inner, item)]),
  )
}

function isPartOf(part, whole) {
  if (typeof part !== 'object' || part === null) return part === whole
  return Object.keys(part).every(
    (key) => Object.hasOwn(whole, key) && isPartOf(part[key], whole[key]),
  )
}

const hasAnyOf = (schema) =>
  JSON.stringify(schema).match(/"anyOf":\[\{"(type":"object|required|not|minProp)/)

t.test(
  'a valid value keeps what is declared, and nothing else; an invalid one is refused',
  async (t) => {
    const counts = { valid: 0, invalid: 0, filtered: 0, wholeResponses: 0 }
    const property = fc.asyncProperty(
      jsonSchemas,
      fc.array(jsonObjects, { minLength: 40, maxLength: 40 }),
      async (schema, values) => {
        let current
        const contract = {
          take: route.post('/', { body: schema }),
          give: route.get('/', { responses: { 200: schema } }),
        }
        const app = Fastify().register(
          fastifyContract(contract, { take: async ({ body }) => body, give: async () => current }),
        )
        for (current of values) {
          const taken = await app.inject({ method: 'POST', url: '/', payload: current })
          const given = await app.inject('/')
          const about = JSON.stringify({ value: current, taken: taken.body, given: given.body })
          if (!isValid(schema, current)) {
            counts.invalid++
            assert.equal(taken.statusCode, 400, about)
            // Leaving out what is undeclared may make a response valid.
            assert.ok(given.statusCode === 500 || isValid(schema, given.json()), about)
            continue
          }
          const declared = declaredPart([schema], current)
          counts.valid++
          counts.filtered += JSON.stringify(declared) !== JSON.stringify(current)
          assert.deepEqual(taken.json(), declared, about)
          assert.ok(given.statusCode === 200 && isPartOf(given.json(), declared), about)
          // Of an `anyOf`, a response keeps one member.
          if (hasAnyOf(schema)) continue
          counts.wholeResponses++
          assert.deepEqual(given.json(), declared, about)
        }
        ajv.removeSchema()
      },
    )
    await fc.assert(property, { seed, numRuns: 50 * scale, endOnFailure: true })
    t.ok(
      Object.values(counts).every((count) => count > 200),
      JSON.stringify(counts),
    )
  },
)
