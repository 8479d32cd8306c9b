// OpenAPI 3.0 and Swagger 2 have their own dialects, which are less expressive than JSON Schema.
// Unsupported keywords are dropped, so the result accepts every value that the original does.

import type { JsonSchema } from '../../shared/schema/index.js'
import { isObject } from '../../shared/values.js'

/** The version of a document that is older than OpenAPI 3.1. */
export type Dialect = '3.0' | '2.0'

const SIMPLE = [
  'type',
  'format',
  'description',
  'default',
  'enum',
  'pattern',
  'multipleOf',
  'minimum',
  'maximum',
  'exclusiveMinimum',
  'exclusiveMaximum',
  'minLength',
  'maxLength',
  'minItems',
  'maxItems',
  'uniqueItems',
]
const IN_BOTH = [
  ...SIMPLE,
  '$ref',
  'title',
  'example',
  'readOnly',
  'required',
  'minProperties',
  'maxProperties',
  'properties',
  'additionalProperties',
  'items',
  'allOf',
]
const KEYWORDS = {
  '2.0': IN_BOTH,
  '3.0': [...IN_BOTH, 'anyOf', 'oneOf', 'nullable', 'deprecated', 'writeOnly'],
}

const pick = (json: JsonSchema, keywords: string[]): JsonSchema =>
  Object.fromEntries(
    Object.entries(json).filter(
      ([key, value]) => value !== undefined && (keywords.includes(key) || key.startsWith('x-')),
    ),
  )

const unionOf = (members: JsonSchema[]): JsonSchema =>
  members.length === 1 ? members[0] : { anyOf: members }

/** Rewrites newer keywords in terms of older ones. */
function withOlderKeywords(given: JsonSchema): JsonSchema {
  const json = { ...given }
  if ('const' in json) json.enum = [json.const]
  if (Array.isArray(json.examples)) json.example ??= json.examples[0]
  if (typeof json.exclusiveMinimum === 'number') {
    Object.assign(json, { minimum: json.exclusiveMinimum, exclusiveMinimum: true })
  }
  if (typeof json.exclusiveMaximum === 'number') {
    Object.assign(json, { maximum: json.exclusiveMaximum, exclusiveMaximum: true })
  }
  if (json.prefixItems) {
    const prefixItems = json.prefixItems as JsonSchema[]
    json.items = unionOf(
      json.maxItems === prefixItems.length || json.items === false
        ? prefixItems
        : ([...prefixItems, json.items ?? {}] as JsonSchema[]),
    )
  }
  if (json.type === 'array') json.items ??= {}
  if (json.patternProperties) {
    const others = json.additionalProperties ? [json.additionalProperties] : []
    json.additionalProperties = unionOf([...Object.values(json.patternProperties), ...others])
  }
  if (Array.isArray(json.type)) {
    json.anyOf ??= json.type.map((type) => ({ type }))
    delete json.type
  }
  return json
}

/** Turns a union of constants into an enum, and a `null` member into a nullable flag. */
function simplifyUnion(json: JsonSchema, dialect: Dialect): JsonSchema {
  const { anyOf, oneOf, ...rest } = json
  const all = (anyOf ?? oneOf) as JsonSchema[] | undefined
  if (!all) return json
  const members = all.filter(({ type }) => type !== 'null')
  const hasNull = members.length < all.length
  const flag = hasNull && { [dialect === '3.0' ? 'nullable' : 'x-nullable']: true }
  const [first] = members
  if (first && members.every((member) => 'const' in member && member.type === first.type)) {
    const values = members.map((member) => member.const)
    return { type: first.type, enum: hasNull ? [...values, null] : values, ...rest, ...flag }
  }
  if (members.length !== 1) return json
  if (first.type && !rest.properties) return { ...first, ...rest, ...flag }
  return dialect === '3.0' ? json : { ...rest, allOf: [first], ...flag }
}

/** A JSON Schema in an older dialect. */
export function downgrade(given: unknown, dialect: Dialect): JsonSchema {
  if (!isObject(given)) return {}
  if (given.type === 'null') {
    return dialect === '3.0' ? { type: 'string', nullable: true, enum: [null] } : {}
  }
  const inner = (schema: unknown): JsonSchema => downgrade(schema, dialect)
  const simplified = withOlderKeywords(simplifyUnion(withOlderKeywords(given), dialect))
  const json = pick(simplified, KEYWORDS[dialect])
  for (const keyword of ['allOf', 'anyOf', 'oneOf']) {
    if (json[keyword]) json[keyword] = (json[keyword] as unknown[]).map(inner)
  }
  if (json.items !== undefined) json.items = inner(json.items)
  if (isObject(json.additionalProperties)) {
    json.additionalProperties = inner(json.additionalProperties)
  }
  if (json.properties) {
    json.properties = Object.fromEntries(
      Object.entries(json.properties).map(([key, schema]) => [key, inner(schema)]),
    )
  }
  return json
}

/**
 * Reduces a Swagger 2 schema to what a parameter or a header allows: a scalar or an array of them.
 *
 * @param resolve returns the schema that a `$ref` points to
 */
export function toSimple(
  json: JsonSchema,
  resolve: (ref: string) => JsonSchema,
  isItem = false,
): JsonSchema {
  const target =
    typeof json.$ref === 'string' ? resolve(json.$ref) : (json.allOf as JsonSchema[])?.[0]
  if (target && !json.type) return toSimple(target, resolve, isItem)
  const simple = pick(json, isItem ? SIMPLE.filter((keyword) => keyword !== 'description') : SIMPLE)
  if (json.type === 'array' && !isItem) {
    return { ...simple, items: toSimple(json.items as JsonSchema, resolve, true) }
  }
  const isScalar = ['string', 'number', 'integer', 'boolean'].includes(json.type as string)
  return isScalar ? simple : { type: 'string' }
}
