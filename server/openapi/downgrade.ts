// OpenAPI 3.0 and Swagger 2 have their own dialects, which are less expressive than JSON Schema.
// Unsupported keywords are dropped, so the result accepts every value that the original does.

import type { JsonSchema } from '../../shared/schema/index.js'
import { isObject, typeOf } from '../../shared/values.js'
import type { Operation } from './operation.js'

/** The version of a document that is older than OpenAPI 3.1. */
export type Dialect = '3.0' | '2.0'

/** `undefined` from OpenAPI 3.1 on, which uses plain JSON Schema. */
export const dialectOf = (version: string): Dialect | undefined =>
  /^3\.0(\.|$)/.test(version) ? '3.0' : undefined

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
  '3.0': [
    ...IN_BOTH,
    'anyOf',
    'oneOf',
    'not',
    'discriminator',
    'nullable',
    'deprecated',
    'writeOnly',
    'externalDocs',
    'xml',
  ],
}

/** The keywords whose loss lets a schema accept more. */
const LOSSY =
  /"(prefixItems|patternProperties|propertyNames|if|contains|dependen\w+|unevaluated\w+|format[A-Z]\w+)":/

const losesRules = (json: unknown): boolean => LOSSY.test(JSON.stringify(json))

/** The type that some constants share. */
function typeOfAll(values: unknown[]): string | undefined {
  const [type, other] = new Set(values.filter((value) => value !== null).map(typeOf))
  return other ? undefined : type
}

const pick = (json: JsonSchema, keywords: string[]): JsonSchema =>
  Object.fromEntries(
    Object.entries(json).filter(
      ([key, value]) => value !== undefined && (keywords.includes(key) || key.startsWith('x-')),
    ),
  )

const unionOf = (members: JsonSchema[]): JsonSchema =>
  members.length === 1 ? members[0] : members.length ? { anyOf: members } : {}

/** Rewrites newer keywords in terms of older ones. */
function withOlderKeywords(given: JsonSchema): JsonSchema {
  const json = { ...given }
  if ('const' in json) json.enum = [json.const]
  if (Array.isArray(json.examples)) json.example ??= json.examples[0]
  if (Array.isArray(json.enum) && !json.$ref) json.type ??= typeOfAll(json.enum)
  for (const [closed, open, side] of [
    ['minimum', 'exclusiveMinimum', 1],
    ['maximum', 'exclusiveMaximum', -1],
  ] as const) {
    const bound = json[open]
    if (typeof bound !== 'number') continue
    if ((json[closed] as number) * side > bound * side) delete json[open]
    else Object.assign(json, { [closed]: bound, [open]: true })
  }
  // A schema that accepts more would make these two accept less.
  if (
    json.not !== undefined &&
    (!json.not || losesRules(json.not) || JSON.stringify(json.not).includes('"$ref":'))
  ) {
    delete json.not
  }
  if (json.oneOf && !json.anyOf && !json.discriminator && losesRules(json.oneOf)) {
    json.anyOf = json.oneOf
    delete json.oneOf
  }
  if (json.prefixItems) {
    const prefixItems = json.prefixItems as JsonSchema[]
    if (json.items === false) json.maxItems ??= prefixItems.length
    json.items = unionOf(
      json.maxItems === prefixItems.length || json.items === false
        ? prefixItems
        : ([...prefixItems, json.items ?? {}] as JsonSchema[]),
    )
    delete json.prefixItems
  }
  if (json.type === 'array') json.items ??= {}
  if (json.patternProperties) {
    const others = json.additionalProperties ? [json.additionalProperties] : []
    // A record keeps the type of its values. An open object also allows keys that match no pattern.
    if (!json.properties || json.additionalProperties !== undefined) {
      json.additionalProperties = unionOf([...Object.values(json.patternProperties), ...others])
    }
    delete json.patternProperties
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
    const type = first.type ?? typeOfAll(values)
    if (!type && dialect === '3.0') return json
    return { type, enum: hasNull ? [...values, null] : values, ...rest, ...flag }
  }
  if (members.length !== 1) return json
  // `nullable` adds to a type only, so `null` would still have to pass these.
  const hasParts = ['allOf', 'anyOf', 'oneOf', 'not'].some((keyword) => first[keyword])
  if (first.type && !rest.properties && !(hasNull && hasParts && dialect === '3.0')) {
    // `nullable` does not add to an enum.
    const values = hasNull &&
      Array.isArray(first.enum) &&
      !rest.enum && { enum: [...first.enum, null] }
    return { ...first, ...rest, ...values, ...flag }
  }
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
  if (json.type && (json.enum as unknown[] | undefined)?.includes(null) && dialect === '3.0') {
    json.nullable = true
  }
  // Keywords beside a reference are ignored.
  if (json.$ref && Object.keys(json).length > 1) {
    json.allOf = [{ $ref: json.$ref }, ...((json.allOf ?? []) as JsonSchema[])]
    delete json.$ref
  }
  if (json.not !== undefined) json.not = inner(json.not)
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

/** Rewrites each of an operation's schemas in an older dialect. */
export function downgradeOperation(
  { parameters = [], requestBody, responses }: Operation,
  dialect: Dialect,
): void {
  const holders = [
    ...parameters,
    ...Object.values(requestBody?.content ?? {}),
    ...Object.values(responses).flatMap(({ content = {}, headers = {} }) => [
      ...Object.values(content),
      ...Object.values(headers),
    ]),
  ]
  for (const holder of holders) holder.schema = downgrade(holder.schema, dialect)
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
