import {
  generateSync,
  type GenerateOptions,
  type JsonSchema as FakerSchema,
} from 'json-schema-faker'
import { validatorOf } from '../../server/common/validator-of.js'
import { errorMessageOf, JsonWriter } from '../../server/response/json-writer.js'
import { hashOf } from '../../shared/hash-of.js'
import { DEFAULT_LIMITS } from '../../shared/read/limits.js'
import { Validation } from '../../shared/read/validation.js'
import { RouteError } from '../../shared/route-error.js'
import type { JsonSchema, Schema } from '../../shared/schema/index.js'
import { describedSchemasOf, guidedSchemasOf, isRecursive } from './generator-schemas.js'
import { emptyDefinitions } from './limit-recursion.js'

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

/** The generator can take time exponential in a recursive schema's depth, so it is stopped here. */
const MOST_RECURSIVE_VALUES = 1000

class TooLarge extends Error {}

/**
 * Runs the generator, and throws if it makes too many values. It would catch an error and try a
 * union's next member, so it is stopped by emptying the definitions that it recurses through.
 */
function generateAtMost(most: number, json: FakerSchema, options: GenerateOptions): unknown {
  let count = 0
  const outputTransform = (value: unknown): unknown => {
    if (++count === most) emptyDefinitions(json as JsonSchema)
    return value
  }
  const wire = generateSync(json, { ...options, outputTransform })
  if (count >= most) throw new TooLarge('it would be too large')
  return wire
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

/** Generates values until one is valid. It throws the first error if none is. */
function generate(
  schema: Schema,
  variants: FakerSchema[],
  key: string,
  mostValues: number,
): unknown {
  let cause: unknown
  for (let attempt = 0; attempt < ATTEMPTS; attempt++) {
    const stage = Math.floor((attempt * variants.length) / ATTEMPTS)
    const [from, until] = YEARS[attempt % 10 < 3 ? 0 : attempt % 3]
    try {
      const wire = generateAtMost(mostValues, variants[stage], {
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
      if (error instanceof TooLarge) break
    }
  }
  throw cause
}

/**
 * A decoded value that passes a schema, and that depends only on the schema and on `key`.
 *
 * @throws RouteError `INVALID_SCHEMA`
 */
export function sampleValue(route: string, schema: Schema, key: string): unknown {
  try {
    const mostValues = isRecursive(schema) ? MOST_RECURSIVE_VALUES : Infinity
    return generate(schema, describedSchemasOf(schema), key, mostValues)
  } catch {
    // The guided schemas come second, so that a seed keeps the sample that users' tests expect.
  }
  try {
    return generate(schema, guidedSchemasOf(schema), key, Infinity)
  } catch (cause) {
    throw new RouteError(
      'INVALID_SCHEMA',
      `no sample can be made (${(cause as Error).message}); add examples to its schema (for a codec, to its input), or give the mock a handler`,
      { route, cause },
    )
  }
}
