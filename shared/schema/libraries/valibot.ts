import { link } from '../link.js'
import type { Shape } from '../shape.js'
import {
  compareSides,
  instanceShape,
  nativeShape,
  libraryJsonSchema,
  type Traits,
  type Standard,
} from './standard.js'

export interface ValibotSchema {
  type: string
  default?: unknown
  fallback?: unknown
  literal?: unknown
  class?: { name: string }
  wrapped?: ValibotSchema
}

interface Override {
  valibotSchema: ValibotSchema
  jsonSchema: Shape
  definitions: Record<string, Shape>
}

/** Each pass opens one more level of wrappers. What lies deeper is left to Valibot's own parse. */
const MOST_PASSES = 8

/**
 * What `v.required`, `v.nonNullable` and `v.nonNullish` make, and the converter cannot see into.
 */
const isWrapper = ({ type }: ValibotSchema): boolean => type.startsWith('non_')

/** What Valibot's JSON Schema leaves out of one node. */
function marksOf({ type, fallback, literal, class: made }: ValibotSchema): Shape {
  const marks: Shape = { ...(made ? instanceShape(made) : nativeShape(type)) }
  if (fallback !== undefined) marks['~fallback'] = true
  if (type === 'loose_object') marks.additionalProperties = true
  if (typeof literal === 'bigint') marks.const = literal
  return marks
}

/**
 * The converter does convert whatever it is given as `definitions`. So the schemas inside wrappers
 * are collected in one pass, and given to it in the next.
 *
 * @param options are the converter's own
 * @param more gives further marks for a node
 */
export function valibotJson(
  standard: Standard,
  options?: object,
  more?: (schema: ValibotSchema, node: Shape) => Shape,
): Shape {
  const wrapped: ValibotSchema[] = []
  const nameOf = (schema: ValibotSchema): string => `~${wrapped.indexOf(schema)}`
  const overrideSchema = ({ valibotSchema: schema, jsonSchema, definitions }: Override): Shape => {
    if (isWrapper(schema) && !wrapped.includes(schema)) wrapped.push(schema)
    return {
      ...jsonSchema,
      ...definitions[nameOf(schema)],
      ...marksOf(schema),
      ...more?.(schema, jsonSchema),
    }
  }
  for (let context = 1; ; context++) {
    // Inner ones first. Each is a copy, or the converter would write a `$ref` wherever it is used.
    const given = wrapped.map((schema) => [nameOf(schema), { ...schema.wrapped }]).reverse()
    const definitions = given.length ? Object.fromEntries(given) : undefined
    const json = libraryJsonSchema(standard, {
      errorMode: 'ignore',
      overrideSchema,
      ...options,
      ...(definitions && { definitions }),
    })
    if (wrapped.length === given.length || context === MOST_PASSES) return json
  }
}

export const valibotShape = (json: Shape): Shape => link(json, (shape) => ({ ...shape }))

const ONE_WAY_ACTIONS = [
  'transform',
  'raw_transform',
  'parse_json',
  'to_number',
  'to_date',
  'to_bigint',
  'to_boolean',
  'to_string',
]

export interface ActionOverride {
  valibotAction: { kind: string; type: string; requirement?: unknown }
  errors?: string[]
  jsonSchema: Shape
}

export function valibotTraits(standard: Standard): Traits {
  const traits = { oneWay: false, stripsMore: false }
  const options = {
    errorMode: 'ignore',
    overrideAction({ valibotAction: { kind, type }, jsonSchema }: ActionOverride): void {
      traits.oneWay ||= ONE_WAY_ACTIONS.includes(type)
      traits.stripsMore ||= kind === 'transformation' && jsonSchema.type !== 'string'
    },
    overrideSchema({ valibotSchema: schema, jsonSchema }: Override): Shape {
      traits.stripsMore ||= isWrapper(schema) || schema.type === 'tuple'
      // A pipe may go from a loose object to one that strips, and its two sides must show that.
      return schema.type === 'loose_object'
        ? { ...jsonSchema, additionalProperties: true }
        : jsonSchema
    },
  }
  const { oneWay, stripsMore } = compareSides(standard, options)
  return { oneWay: oneWay || traits.oneWay, stripsMore: stripsMore || traits.stripsMore }
}

export const valibotAdvice = (): string =>
  'wrap it in toStandardJsonSchema from @valibot/to-json-schema'
