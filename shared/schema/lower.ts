import {
  bigintRule,
  dateRule,
  fileRule,
  ownKeyRule,
  refinementRule,
  safeIntegerRule,
  type Rule,
} from './native-rules.js'
import {
  bigintAsText,
  enter,
  isObject,
  mayBeAbsent,
  targetOf,
  toRegExp,
  valuesOf,
  type Scope,
  type Shape,
} from './shape.js'

export type JsonSchema = Record<string, unknown>

/** What a JSON Schema is made for. */
export interface Lowering {
  /** The reader fills in defaults, so a property that has one is not required. */
  receiving: boolean
  /**
   * It is for people and other tools. Otherwise it is for the validator, and may hold functions.
   */
  document?: boolean
  /** The schema's own library checks lengths, ranges and formats, after its own trimming. */
  structureOnly?: boolean
  /** Gives the `$ref` of a named or recursive shape. `lowerBody` makes the definition. */
  define(shape: Shape, name: string, scope: Scope): string
  /** Gives a rule to stand in place of a `$ref`. */
  refer?(shape: Shape, scope: Scope): Rule
}

const STRUCTURE = new Set(['type', 'const', 'enum', 'minItems', 'maxItems'])
const OWN_KEYWORDS =
  /^(~.*|\$(id|ref|defs|schema)|nullable|additionalItems|required|maxBytes|types)$/
const ONE_SCHEMA = new Set([
  'additionalProperties',
  'unevaluatedProperties',
  'unevaluatedItems',
  'propertyNames',
  'contains',
  'not',
  'if',
  'then',
  'else',
])
const MANY_SCHEMAS = new Set(['anyOf', 'oneOf', 'allOf', 'prefixItems'])
const ANY_KEY = /^\^\(?\.\*\)?\$$/

/** Whether a value that travels must have a property. */
export function isRequired(shape: Shape, key: string, receiving: boolean): boolean {
  const property = shape.properties?.[key] ?? {}
  return (
    !!shape.required?.includes(key) &&
    !mayBeAbsent(property) &&
    !(receiving && property.default !== undefined)
  )
}

/** The value of a `default` or an example, as JSON holds it. */
const asJson = (value: unknown): unknown =>
  typeof value === 'function' ? undefined : JSON.parse(JSON.stringify(value, bigintAsText))

/** The JSON Schema (draft 2020-12) of what travels for a shape. */
export function lower(shape: Shape | boolean, scope: Scope, lowering: Lowering): JsonSchema {
  if (typeof shape === 'boolean') return shape as unknown as JsonSchema
  // A schema with a fallback, such as Zod's `.catch()`, has an answer of its own for any value.
  if (shape['~catch'] && !lowering.document) return {}
  if (lowering.document && shape.$id) return { $ref: lowering.define(shape, shape.$id, scope) }
  return lowerBody(shape, scope, lowering)
}

/** As `lower`, but never only a reference to the shape itself. */
export function lowerBody(shape: Shape, outer: Scope, lowering: Lowering): JsonSchema {
  const scope = enter(shape, outer)
  // The validator must see through a reference to know which properties it has evaluated.
  const inside =
    shape.unevaluatedProperties === undefined ? lowering : { ...lowering, refer: undefined }
  const child = (inner: unknown): JsonSchema => lower(inner as Shape, scope, inside)
  const json: JsonSchema = {}
  const rules: Rule[] = []

  for (const [keyword, value] of Object.entries(shape)) {
    if (value === undefined || OWN_KEYWORDS.test(keyword)) continue
    if (
      keyword === 'properties' ||
      keyword === 'patternProperties' ||
      keyword === 'dependentSchemas'
    ) {
      json[keyword] = Object.fromEntries(
        Object.entries(value as Scope).map(([key, inner]) => [key, child(inner)]),
      )
    } else if (MANY_SCHEMAS.has(keyword)) json[keyword] = (value as Shape[]).map(child)
    else if (keyword === 'items' && Array.isArray(value)) {
      Object.assign(json, { prefixItems: value.map(child), maxItems: value.length })
    } else if (keyword === 'items' || ONE_SCHEMA.has(keyword)) json[keyword] = child(value)
    else if (lowering.document) json[keyword] = asJson(value)
    else if (!lowering.structureOnly || STRUCTURE.has(keyword)) json[keyword] = value
  }

  if (shape.$ref && lowering.refer) rules.push(lowering.refer(targetOf(shape, scope)!, scope))
  else if (shape.$ref) {
    json.$ref = lowering.define(targetOf(shape, scope)!, shape.$ref.split('/').pop()!, scope)
  }
  if (lowering.structureOnly && json.oneOf) {
    json.anyOf = json.oneOf
    delete json.oneOf
  }
  lowerObject(shape, json, rules, lowering)
  lowerNative(shape, json, rules, lowering)

  if (!lowering.document) {
    for (const refinement of (shape['~refine'] as Rule[] | undefined) ?? []) {
      rules.push(refinementRule(shape, scope, refinement))
    }
    if (rules.length) json['~refine'] = rules
    if (typeof json.pattern === 'string') json.pattern = toRegExp(json.pattern)
  }
  return shape.nullable ? { anyOf: [json, { type: 'null' }] } : json
}

function lowerObject(
  shape: Shape,
  json: JsonSchema,
  rules: Rule[],
  { receiving, document }: Lowering,
): void {
  let required = shape.required?.filter((key) => isRequired(shape, key, receiving)) ?? []
  const patterns = json.patternProperties as Record<string, JsonSchema> | undefined
  const [first, second] = Object.keys(patterns ?? {})
  // A record's `^.*$` would let a key with a line break go unchecked.
  if (first && !second && ANY_KEY.test(first)) {
    json.additionalProperties = patterns![first]
    delete json.patternProperties
  }
  if (!document && isObject(json.properties)) {
    // The validator would find `toString` and its like on the prototype.
    for (const key of Object.keys(json.properties).filter((name) => name in {})) {
      json.patternProperties = {
        ...(json.patternProperties as object),
        [`^${key}$`]: json.properties[key],
      }
      delete json.properties[key]
      if (required.includes(key)) rules.push(ownKeyRule(key))
      required = required.filter((name) => name !== key)
    }
  }
  if (required.length) json.required = required
}

function lowerNative(shape: Shape, json: JsonSchema, rules: Rule[], { document }: Lowering): void {
  const replace = (documented: JsonSchema, rule: Rule): void => {
    for (const keyword of Object.keys(json)) {
      if (/^(type|format|const|enum|min|max|exclusive|multipleOf|content)/.test(keyword)) {
        delete json[keyword]
      }
    }
    if (document) Object.assign(json, documented)
    else rules.push(rule)
  }
  if (shape.type === 'Date') replace({ type: 'string', format: 'date-time' }, dateRule(shape))
  else if (shape.type === 'bigint') {
    replace(
      { type: 'string', pattern: '^-?[0-9]+$', enum: valuesOf(shape)?.map(String) },
      bigintRule(shape),
    )
  } else if (shape.type === 'file') replace({ type: 'string', format: 'binary' }, fileRule(shape))
  else if (shape.type === 'undefined') {
    replace({ not: {} }, { check: () => false, error: () => 'must be left out' })
  } else if (shape.type?.includes('integer')) rules.push(safeIntegerRule)
  else if (shape.type === 'RegExp') {
    json.type = 'string'
    json.pattern = document
      ? shape.source
      : RegExp(shape.source as string, (shape.flags as string).replace(/[gy]/g, ''))
    delete json.source
    delete json.flags
  }
}
