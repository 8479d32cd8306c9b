import { generateSync, type JsonSchema as FakerSchema } from 'json-schema-faker'
import { DEFAULT_LIMITS } from '../../shared/read/limits.js'
import { Reading } from '../../shared/read/reading.js'
import { RouteError } from '../../shared/route-error.js'
import { shapeOf } from '../../shared/schema/libraries/shape-of.js'
import { isObject, type Schema, type Shape } from '../../shared/schema/shape.js'
import { checkerOf } from '../common/checker-of.js'
import { Components } from '../openapi/components.js'
import { faultIn, JsonWriter } from '../response/json-writer.js'

/** A refinement or a codec may refuse what the generator gives, so it gets this many tries. */
const ATTEMPTS = 30

const OPTIONS = {
  maxDefaultItems: 3,
  maxDepth: 8,
  // Its own bounds would move with today's date.
  minDateTime: '2020-01-01T00:00:00Z',
  maxDateTime: '2026-01-01T00:00:00Z',
}

/** FNV-1a. */
function hashOf(text: string): number {
  let hash = 0x811c9dc5
  for (let index = 0; index < text.length; index++)
    hash = Math.imul(hash ^ text.charCodeAt(index), 0x01000193)
  return hash >>> 1
}

/**
 * Leans a schema towards what a page would show: small numbers, and text and lists that are not
 * empty.
 */
function towardsTypical(_key: string, json: unknown): unknown {
  if (!isObject(json) || json.enum || 'const' in json) return json
  const lacks = (...keywords: string[]): boolean => keywords.every((keyword) => !(keyword in json))
  if (json.type === 'array' && lacks('minItems') && json.maxItems !== 0)
    return { ...json, minItems: 1 }
  if (json.type === 'string' && lacks('format', 'pattern')) {
    const [least, most] = [Number(json.minLength ?? 0), Number(json.maxLength ?? Infinity)]
    return {
      ...json,
      minLength: Math.min(Math.max(least, 4), most),
      maxLength: Math.min(Math.max(least, 12), most),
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
 * The JSON Schema of what travels, in three forms, of which each asks less of the generator than
 * the last.
 */
function formsOf(schema: Schema): FakerSchema[] {
  const components = new Components({}, '#/$defs/')
  const plain = JSON.stringify({
    ...components.describe(shapeOf(schema), false),
    $defs: components.schemas,
  })
  const withListsOpen = (key: string, json: unknown): unknown =>
    (json as Shape)?.type === 'array' ? json : towardsTypical(key, json)
  return [JSON.parse(plain, towardsTypical), JSON.parse(plain, withListsOpen), JSON.parse(plain)]
}

/** A wire value as a client would hold it. It throws unless a handler could send that value too. */
function decodeChecked(schema: Schema, wire: unknown): unknown {
  const reading = new Reading('', DEFAULT_LIMITS)
  let value: unknown
  reading.receive('body', checkerOf(schema, true), wire, (decoded) => (value = decoded))
  const fail = (fault: string): never => {
    throw Error(fault)
  }
  const fault = faultIn(reading)
  if (fault) fail(fault)
  new JsonWriter(schema, true).write(value, fail)
  return value
}

/**
 * A decoded value that passes a schema, and that depends only on the schema and on `key`.
 *
 * @throws RouteError `INVALID_SCHEMA`
 */
export function sampleValue(route: string, schema: Schema, key: string): unknown {
  const forms = formsOf(schema)
  let cause: unknown
  for (let attempt = 0; attempt < ATTEMPTS; attempt++) {
    const stage = Math.floor((attempt * forms.length) / ATTEMPTS)
    try {
      const wire = generateSync(forms[stage], {
        ...OPTIONS,
        seed: hashOf(`${key} ${attempt}`),
        // An example may be wrong, or an optional property beyond the generator.
        useExamplesValue: attempt < ATTEMPTS - 3,
        optionalsProbability: attempt % 10 < 5 && !stage ? 1 : attempt % 2 ? 0.5 : 0,
      })
      return decodeChecked(schema, wire)
    } catch (error) {
      cause ??= error
    }
  }
  throw new RouteError(
    'INVALID_SCHEMA',
    `no sample can be made (${(cause as Error).message}); add examples to its schema, or give the mock a handler`,
    { route, cause },
  )
}
