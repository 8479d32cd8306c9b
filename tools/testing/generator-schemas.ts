// The JSON Schemas that samples are generated from.
import type { JsonSchema as FakerSchema } from 'json-schema-faker'
import { Components } from '../../server/openapi/components.js'
import type { JsonSchema, Schema } from '../../shared/schema/index.js'
import { shapeOf, shapeWithExamples, type Shape } from '../../shared/schema/shapes.js'
import { isObject } from '../../shared/values.js'
import { limitRecursion, recursiveRefsIn } from './limit-recursion.js'

/** Biases a schema towards realistic values: small numbers, and non-empty strings and arrays. */
function towardsTypical(_key: string, json: unknown): unknown {
  if (!isObject(json) || json.enum || 'const' in json) return json
  const lacks = (...keywords: string[]): boolean => keywords.every((keyword) => !(keyword in json))
  // The generator ignores the examples of a union, and of its members.
  const members = (json.anyOf ?? json.oneOf) as JsonSchema[]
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
  (json as JsonSchema)?.type === 'array' ? json : towardsTypical(key, json)

function describe(shape: Shape): JsonSchema {
  const components = new Components({}, '#/$defs/')
  return { ...components.describe(shape, false), $defs: components.schemas }
}

/** Variants of a JSON Schema, in the order in which the generator tries them. */
const variantsOf = (json: JsonSchema): FakerSchema[] =>
  [towardsTypical, withoutFormat, withListsOpen, undefined].map((reviver) =>
    JSON.parse(JSON.stringify(json), reviver),
  )

/** The schema as OpenAPI describes it. */
export const describedSchemasOf = (schema: Schema): FakerSchema[] =>
  variantsOf(describe(shapeOf(schema)))

/** The same, with its recursion cut short, and with examples for the rules that OpenAPI lacks. */
export const guidedSchemasOf = (schema: Schema): FakerSchema[] =>
  variantsOf(limitRecursion(describe(shapeWithExamples(schema))))

export const isRecursive = (schema: Schema): boolean =>
  recursiveRefsIn(describe(shapeOf(schema))).size > 0
