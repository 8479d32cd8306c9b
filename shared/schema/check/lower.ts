// Turns a shape into the JSON Schema (draft 2020-12) of what travels, for OpenAPI and the
// validator.

import { refinementsOf, type Rule } from '../libraries/typebox.js'
import {
  bigintAsText,
  INNER_KEYWORDS,
  isObject,
  isRequired,
  NAMING_KEYWORDS,
  someShape,
  type Shape,
} from '../shape.js'
import { ownKeyRule, refinementRule } from './native-rules.js'
import { checkNative, describeNative } from './native-types.js'

export type JsonSchema = Record<string, unknown>

/** What a JSON Schema is made for. */
export interface Lowering {
  /** The reader fills in defaults, so a property that has one is not required. */
  readonly receiving: boolean
  /**
   * It is for people and other tools. Otherwise it is for the validator, and may hold functions.
   */
  readonly document?: boolean
  /**
   * An `unevaluated` keyword applies here, and must see through references to know what is left.
   */
  readonly seesThrough?: boolean
  /** Gives the `$ref` of a named or recursive shape. `lowerBody` makes the definition. */
  define(shape: Shape, name: string, lowering: Lowering): string
  /** Gives a rule to stand in place of a `$ref`. */
  refer?(shape: Shape, receiving: boolean): Rule
}

/**
 * Keywords that are ours, that `link` has dealt with, or that are written below in another form.
 */
const LEFT_OUT = [
  '$id',
  '$ref',
  '$dynamicRef',
  '$defs',
  'definitions',
  '$schema',
  '$anchor',
  '$dynamicAnchor',
  'nullable',
  'additionalItems',
  'required',
  'maxBytes',
  'types',
  'errorMessage',
]

/** Keywords whose shapes apply to the same value as the shape that holds them. */
const IN_PLACE = ['allOf', 'anyOf', 'oneOf', 'if', 'then', 'else', 'dependentSchemas']

const ANY_KEY = /^\^\(?\.\*\)?\$$/

/** The value of a `default` or an example, as JSON holds it. */
const asJson = (value: unknown): unknown =>
  typeof value === 'function' ? undefined : JSON.parse(JSON.stringify(value, bigintAsText))

/** The JSON Schema of a shape, or of each in a list. */
export function lower(shape: unknown, lowering: Lowering): JsonSchema {
  if (Array.isArray(shape)) {
    return shape.map((inner) => lower(inner, lowering)) as unknown as JsonSchema
  }
  if (!isObject(shape)) return shape as JsonSchema
  const { $id } = shape as Shape
  if (lowering.document && $id) return { $ref: lowering.define(shape, $id, lowering) }
  return lowerBody(shape, lowering)
}

/** The lowering for the shapes under one keyword. */
function inside(keyword: string, lowering: Lowering): Lowering {
  // What a value is tested for is not a request, so no default stands in for a property there.
  const isTest = !lowering.document && (keyword === 'if' || keyword === 'not')
  return {
    ...lowering,
    receiving: lowering.receiving && !isTest,
    seesThrough: lowering.seesThrough && IN_PLACE.includes(keyword),
  }
}

function lowerKeyword(keyword: string, value: unknown, lowering: Lowering): unknown {
  if (INNER_KEYWORDS.includes(keyword)) return lower(value, inside(keyword, lowering))
  if (!NAMING_KEYWORDS.includes(keyword)) return lowering.document ? asJson(value) : value
  return Object.fromEntries(
    Object.entries(value as object).map(([key, inner]) => [
      key,
      lower(inner, inside(keyword, lowering)),
    ]),
  )
}

/** As `lower`, but never only a reference to the shape itself. */
export function lowerBody(shape: Shape, outer: Lowering): JsonSchema {
  if (!isObject(shape)) return shape
  const evaluates = (shape.unevaluatedProperties ?? shape.unevaluatedItems) !== undefined
  const lowering = evaluates ? { ...outer, seesThrough: true } : outer
  const json: JsonSchema = {}
  for (const [keyword, value] of Object.entries(shape)) {
    if (value === undefined || keyword.startsWith('~') || LEFT_OUT.includes(keyword)) continue
    json[keyword] = lowerKeyword(keyword, value, lowering)
  }
  if (Array.isArray(json.items)) {
    Object.assign(json, {
      prefixItems: json.items,
      maxItems: Math.min(json.items.length, Number(json.maxItems ?? Infinity)),
    })
    delete json.items
  }
  const rules = [...lowerReference(shape, json, lowering), ...lowerObject(shape, json, lowering)]
  if (lowering.document) describeNative(shape, json)
  else {
    if (lowering.receiving) keepOneOfExclusive(shape, json, lowering)
    rules.push(
      ...checkNative(shape, json),
      ...refinementsOf(shape).map((refinement) => refinementRule(shape, refinement)),
    )
    if (rules.length) json['~refine'] = rules
  }
  return shape.nullable ? { anyOf: [json, { type: 'null' }] } : json
}

function lowerReference(shape: Shape, json: JsonSchema, lowering: Lowering): Rule[] {
  const target = shape['~target']
  if (target === undefined) return []
  if (lowering.refer && !lowering.seesThrough) return [lowering.refer(target, lowering.receiving)]
  const name = (shape.$ref ?? shape.$dynamicRef)!.split('/').pop()!
  json.$ref = lowering.define(target, name, lowering)
  return []
}

/** With its default, a member may pass where it would not as it stands, and so be one too many. */
function keepOneOfExclusive({ oneOf }: Shape, json: JsonSchema, lowering: Lowering): void {
  if (!oneOf || !someShape(oneOf, (shape) => shape.default !== undefined)) return
  const asItStands = lower(oneOf, { ...lowering, receiving: false })
  json.allOf = [
    ...((json.allOf as unknown[]) ?? []),
    { if: { oneOf: asItStands }, else: { oneOf: json.oneOf } },
  ]
  delete json.oneOf
}

function lowerObject(shape: Shape, json: JsonSchema, { receiving, document }: Lowering): Rule[] {
  const required = shape.required?.filter((key) => isRequired(shape, key, receiving)) ?? []
  const patterns = json.patternProperties as Record<string, JsonSchema> | undefined
  const [first, second] = Object.keys(patterns ?? {})
  // A record's `^.*$` would let a key with a line break go unchecked.
  if (first && !second && ANY_KEY.test(first) && !json.properties) {
    json.additionalProperties = patterns![first]
    delete json.patternProperties
  }
  // The validator would find `toString` and its like on the prototype.
  const isInherited = (key: string): boolean => !document && key in {}
  const properties = (json.properties ?? {}) as JsonSchema
  for (const key of Object.keys(properties).filter(isInherited)) {
    json.patternProperties = {
      ...(json.patternProperties as object),
      [`^${key}$`]: properties[key],
    }
    delete properties[key]
  }
  const ordinary = required.filter((key) => !isInherited(key))
  if (ordinary.length) json.required = ordinary
  return required.filter(isInherited).map(ownKeyRule)
}

/** The JSON Schema that the validator gets for a place where all of some shapes apply. */
export function lowerToCheck(
  shapes: Shape[],
  receiving: boolean,
  refer: Lowering['refer'],
): JsonSchema {
  const $defs: Record<string, JsonSchema> = {}
  const define: Lowering['define'] = (target, _name, lowering) => {
    const key = `d${target['~serial'] ?? target}-${lowering.receiving}`
    if (!(key in $defs)) {
      // The name is taken before the schema is made, which may refer to it.
      $defs[key] = {}
      $defs[key] = lowerBody(target, lowering)
    }
    return `#/$defs/${key}`
  }
  const allOf = shapes.map((shape) => lower(shape, { receiving, refer, define }))
  return { allOf, $defs }
}
