// Turns a shape into the JSON Schema (draft 2020-12) of its serialized values, for OpenAPI and for
// typebox's validator.

import { bigintAsText, isObject } from '../../values.js'
import { refinementsOf, type Rule } from '../libraries/typebox.js'
import { referenceOf, requiredIn, someShape, toRegExp, type Shape } from '../shape.js'
import { INNER_KEYWORDS, NAMING_KEYWORDS } from '../subschema-keywords.js'
import { ownKeyRule, refinementRule } from './native-rules.js'
import { checkNative, describeNative } from './native-types.js'

export type JsonSchema = Record<string, unknown>

/** What a JSON Schema is made for. */
export interface JsonSchemaOptions {
  /** The receiver fills in defaults, so a property that has one is not required. */
  readonly receiving: boolean
  /**
   * It is for people and other tools. Otherwise it is for the validator, and may hold functions.
   */
  readonly document?: boolean
  /**
   * An `unevaluated` keyword applies here, and must see through references to know what is left.
   */
  readonly seesThrough?: boolean
  /** Returns the `$ref` of a named or recursive shape. `toInlineJsonSchema` makes the definition. */
  define(shape: Shape, name: string, options: JsonSchemaOptions): string
  /** Adds to a document's JSON Schema for each shape. */
  readonly finish?: ((shape: Shape, json: JsonSchema) => void) | undefined
  /** Returns a rule that validates by a shape's plan, to use in place of its JSON Schema. */
  refer?(shape: Shape, receiving: boolean): Rule
}

/**
 * Keywords that are ours, that `link` has dealt with, or that are written below in another form.
 */
const LEFT_OUT = [
  '$id',
  '$ref',
  '$dynamicRef',
  '$recursiveRef',
  '$recursiveAnchor',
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
export function toJsonSchema(shape: unknown, options: JsonSchemaOptions): JsonSchema {
  if (Array.isArray(shape)) {
    return shape.map((inner) => toJsonSchema(inner, options)) as unknown as JsonSchema
  }
  if (!isObject(shape)) return shape as JsonSchema
  const { $id } = shape as Shape
  if (options.document && $id) return { $ref: options.define(shape, $id, options) }
  return toInlineJsonSchema(shape, options)
}

/** The options for the shapes under one keyword. */
function inside(keyword: string, options: JsonSchemaOptions): JsonSchemaOptions {
  // A condition tests the value as it is, so no default stands in for a property there.
  const isTest = !options.document && (keyword === 'if' || keyword === 'not')
  return {
    ...options,
    receiving: options.receiving && !isTest,
    seesThrough: options.seesThrough && IN_PLACE.includes(keyword),
  }
}

function convertKeyword(keyword: string, value: unknown, options: JsonSchemaOptions): unknown {
  if (INNER_KEYWORDS.includes(keyword)) return toJsonSchema(value, inside(keyword, options))
  if (!NAMING_KEYWORDS.includes(keyword)) return options.document ? asJson(value) : value
  return Object.fromEntries(
    Object.entries(value as object).map(([key, inner]) => [
      key,
      toJsonSchema(inner, inside(keyword, options)),
    ]),
  )
}

/** As `toJsonSchema`, but never only a reference to the shape itself. */
export function toInlineJsonSchema(shape: Shape, outer: JsonSchemaOptions): JsonSchema {
  if (!isObject(shape)) return shape
  const evaluates = (shape.unevaluatedProperties ?? shape.unevaluatedItems) !== undefined
  const options = evaluates ? { ...outer, seesThrough: true } : outer
  const json: JsonSchema = {}
  for (const [keyword, value] of Object.entries(shape)) {
    if (value === undefined || keyword.startsWith('~') || LEFT_OUT.includes(keyword)) continue
    json[keyword] = convertKeyword(keyword, value, options)
  }
  if (Array.isArray(json.items)) {
    Object.assign(json, {
      prefixItems: json.items,
      maxItems: Math.min(json.items.length, Number(json.maxItems ?? Infinity)),
    })
    delete json.items
  }
  const rules = [
    ...convertReference(shape, json, options),
    ...convertKeyPatterns(shape, json, options),
    ...convertObject(shape, json, options),
  ]
  if (options.document) describeNative(shape, json)
  else {
    if (options.receiving) keepOneOfExclusive(shape, json, options)
    rules.push(
      ...checkNative(shape, json),
      ...refinementsOf(shape).map((refinement) => refinementRule(shape, refinement)),
    )
    if (rules.length) json['~refine'] = rules
  }
  options.finish?.(shape, json)
  return shape.nullable ? { anyOf: [json, { type: 'null' }] } : json
}

function convertReference(shape: Shape, json: JsonSchema, options: JsonSchemaOptions): Rule[] {
  const target = shape['~target']
  if (target === undefined) return []
  if (options.refer && !options.seesThrough) return [options.refer(target, options.receiving)]
  const name = referenceOf(shape)!.split('/').pop()!
  json.$ref = options.define(target, name, options)
  return []
}

/** A default must not let a second member of a `oneOf` accept a value that is valid without it. */
function keepOneOfExclusive({ oneOf }: Shape, json: JsonSchema, options: JsonSchemaOptions): void {
  if (!oneOf || !someShape(oneOf, (shape) => shape.default !== undefined)) return
  const withoutDefaults = toJsonSchema(oneOf, { ...options, receiving: false })
  json.allOf = [
    ...((json.allOf as unknown[]) ?? []),
    { if: { oneOf: withoutDefaults }, else: { oneOf: json.oneOf } },
  ]
  delete json.oneOf
}

const isUnicodePattern = (pattern: string): boolean => toRegExp(pattern).unicode

/** Typebox compiles a key's pattern with the Unicode flag, so the plan validates any other. */
function convertKeyPatterns(shape: Shape, json: JsonSchema, options: JsonSchemaOptions): Rule[] {
  const { properties = {}, patternProperties = {}, additionalProperties } = shape
  if (!options.refer || Object.keys(patternProperties).every(isUnicodePattern)) return []
  delete json.patternProperties
  delete json.additionalProperties
  return [options.refer({ properties, patternProperties, additionalProperties }, options.receiving)]
}

function convertObject(
  shape: Shape,
  json: JsonSchema,
  { receiving, document }: JsonSchemaOptions,
): Rule[] {
  const required = requiredIn(shape, receiving)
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

/** The JSON Schema that typebox gets for a value to which all of some shapes apply. */
export function toValidationSchema(
  shapes: Shape[],
  receiving: boolean,
  refer: JsonSchemaOptions['refer'],
): JsonSchema {
  const $defs: Record<string, JsonSchema> = {}
  const define: JsonSchemaOptions['define'] = (target, _name, options) => {
    const key = `d${target['~serial'] ?? target}-${options.receiving}`
    if (!(key in $defs)) {
      // The name is taken before the schema is made, which may refer to it.
      $defs[key] = {}
      $defs[key] = toInlineJsonSchema(target, options)
    }
    return `#/$defs/${key}`
  }
  const allOf = shapes.map((shape) => toJsonSchema(shape, { receiving, refer, define }))
  return { allOf, $defs }
}
