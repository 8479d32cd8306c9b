import { generateSync, type JsonSchema as FakerSchema } from 'json-schema-faker'
import { hashOf } from '../../shared/hash-of.js'
import { DEFAULT_LIMITS } from '../../shared/read/limits.js'
import { Validation } from '../../shared/read/validation.js'
import { RouteError } from '../../shared/route-error.js'
import { shapeOf } from '../../shared/schema/libraries/shape-of.js'
import { isObject, type Schema, type Shape } from '../../shared/schema/shape.js'
import { validatorOf } from '../../server/common/validator-of.js'
import { Components } from '../../server/openapi/components.js'
import { errorMessageOf, JsonWriter } from '../../server/response/json-writer.js'

/** A refinement or a codec may reject a generated value, so the generator gets this many tries. */
const ATTEMPTS = 40

/**
 * Fixed year ranges, because the generator's default dates depend on today's. The later and earlier
 * ranges are for schemas that require such dates.
 */
const YEARS = [
  [2020, 2026],
  [2100, 2110],
  [1980, 1990],
]

/** Biases a schema towards realistic values: small numbers, and non-empty strings and arrays. */
function towardsTypical(_key: string, json: unknown): unknown {
  if (!isObject(json) || json.enum || 'const' in json) return json
  const lacks = (...keywords: string[]): boolean => keywords.every((keyword) => !(keyword in json))
  // The generator ignores the examples of a union, and of its members.
  const members = (json.anyOf ?? json.oneOf) as Shape[]
  const examples = Array.isArray(members)
    ? [json, ...members].flatMap((part) => part.examples ?? [])
    : []
  if (examples.length) return { enum: examples }
  if (json.pattern === '^-?[0-9]+$') return { ...json, pattern: '^[1-9][0-9]{0,3}$' }
  if (
    isObject(json.additionalProperties) &&
    lacks('properties', 'minProperties', 'maxProperties')
  ) {
    return { ...json, minProperties: 1 }
  }
  if (json.type === 'array' && lacks('minItems') && json.maxItems !== 0) {
    return { ...json, minItems: 1 }
  }
  if (json.type === 'string' && lacks('format', 'pattern')) {
    const [min, max] = [Number(json.minLength ?? 0), Number(json.maxLength ?? Infinity)]
    return {
      ...json,
      minLength: Math.min(Math.max(min, 4), max),
      maxLength: Math.min(Math.max(min, 12), max),
    }
  }
  if (
    (json.type === 'integer' || json.type === 'number') &&
    lacks('exclusiveMaximum', 'multipleOf')
  ) {
    const minimum = Math.max(Number(json.minimum ?? json.exclusiveMinimum ?? 1), 1)
    const maximum = Math.min(Number(json.maximum ?? Infinity), minimum + 2999)
    if (minimum < maximum) return { ...json, minimum, maximum }
  }
  return json
}

/**
 * Drops a `format` that has a `pattern` beside it, since the generator would ignore the pattern.
 */
function withoutFormat(key: string, json: unknown): unknown {
  const hasBoth =
    isObject(json) && typeof json.pattern === 'string' && typeof json.format === 'string'
  return hasBoth ? { ...json, format: undefined } : towardsTypical(key, json)
}

const withListsOpen = (key: string, json: unknown): unknown =>
  (json as Shape)?.type === 'array' ? json : towardsTypical(key, json)

/** Variants of the wire format's JSON Schema, in the order in which the generator tries them. */
function generatorSchemasOf(schema: Schema): FakerSchema[] {
  const components = new Components({}, '#/$defs/')
  const plain = JSON.stringify({
    ...components.describe(shapeOf(schema), false),
    $defs: components.schemas,
  })
  return [towardsTypical, withoutFormat, withListsOpen, undefined].map((reviver) =>
    JSON.parse(plain, reviver),
  )
}

/** Decodes a serialized value as a client would. Throws unless a handler could also send it. */
function decodeChecked(schema: Schema, wire: unknown): unknown {
  const validation = new Validation('', DEFAULT_LIMITS)
  let value: unknown
  validation.receive('body', validatorOf(schema, true), wire, (decoded) => (value = decoded))
  const fail = (error: string): never => {
    throw Error(error)
  }
  const error = errorMessageOf(validation)
  if (error) fail(error)
  new JsonWriter(schema, true).write(value, fail)
  return value
}

/**
 * A decoded value that passes a schema, and that depends only on the schema and on `key`.
 *
 * @throws RouteError `INVALID_SCHEMA`
 */
export function sampleValue(route: string, schema: Schema, key: string): unknown {
  const schemas = generatorSchemasOf(schema)
  let cause: unknown
  for (let attempt = 0; attempt < ATTEMPTS; attempt++) {
    const stage = Math.floor((attempt * schemas.length) / ATTEMPTS)
    const [from, until] = YEARS[attempt % 10 < 3 ? 0 : attempt % 3]
    try {
      const wire = generateSync(schemas[stage], {
        maxDefaultItems: 3,
        maxDepth: stage > 1 ? 40 : 8,
        minDateTime: `${from}-01-01T00:00:00Z`,
        maxDateTime: `${until}-01-01T00:00:00Z`,
        seed: hashOf(`${key} ${attempt}`),
        // An example may be invalid, and the generator may fail on an optional property, so later
        // attempts leave them out.
        useExamplesValue: attempt < ATTEMPTS - 3,
        optionalsProbability: stage > 1 ? (attempt % 2) / 2 : 1,
      })
      return decodeChecked(schema, wire)
    } catch (error) {
      cause ??= error
    }
  }
  throw new RouteError(
    'INVALID_SCHEMA',
    `no sample can be made (${(cause as Error).message}); add examples to its schema (for a codec, to its input), or give the mock a handler`,
    { route, cause },
  )
}
