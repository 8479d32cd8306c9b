import { link } from '../link.js'
import type { Shape, Transform } from '../shape.js'
import { instanceShape, libraryJsonSchema, nativeShape, type Standard } from './standard.js'

export interface ValibotSchema {
  type: string
  default?: unknown
  fallback?: unknown
  literal?: unknown
  class?: { name: string }
  wrapped?: ValibotSchema
  entries?: Record<string, ValibotSchema>
  options?: ValibotSchema[]
  pipe?: PipeItem[]
}

/** A schema or an action. */
interface PipeItem extends ValibotSchema {
  kind: string
  operation?: Transform
  '~run'(dataset: object, config: object): { value: unknown }
}

export interface Override {
  valibotSchema: ValibotSchema
  jsonSchema: Shape
  definitions: Record<string, Shape>
}

/** Each pass resolves one more level of wrappers. Deeper ones are left to Valibot's own parse. */
const MOST_PASSES = 8

/**
 * What `v.required`, `v.nonNullable` and `v.nonNullish` make, and the converter cannot see into.
 */
export const isWrapper = ({ type }: ValibotSchema): boolean => type.startsWith('non_')

/** What Valibot's JSON Schema leaves out of one node. */
function marksOf({ type, fallback, literal, class: made }: ValibotSchema): Shape {
  const marks: Shape = { ...(made ? instanceShape(made) : nativeShape(type)) }
  if (fallback !== undefined) marks['~fallback'] = true
  if (type === 'loose_object') marks.additionalProperties = true
  if (type === 'undefinedable') marks['~undefinable'] = true
  if (typeof literal === 'bigint') marks.const = literal
  return marks
}

/** The one-way transforms of a node itself, and not those of its members or properties. */
function transformsOf({ pipe, wrapped }: ValibotSchema): Transform[] {
  if (!pipe) return wrapped ? transformsOf(wrapped) : []
  return pipe.flatMap((item) => {
    if (item.kind !== 'transformation') return transformsOf(item)
    return item.operation ?? ((value) => item['~run']({ typed: true, value }, {}).value)
  })
}

/** The converter does not report a pipe, so its transforms are found from the node that holds it. */
function markUnions({ options, entries }: ValibotSchema, { anyOf, properties }: Shape): void {
  const mark = (schema: ValibotSchema, node: Shape): void => {
    const transforms = transformsOf(schema)
    if (transforms.length) node['~transforms'] = transforms
  }
  anyOf?.forEach((member, index) => options && mark(options[index], member))
  for (const key in entries) if (properties![key].anyOf) mark(entries[key], properties![key])
}

/**
 * The converter does convert whatever it is given as `definitions`. So the schemas inside wrappers
 * are collected in one pass, and given to it in the next.
 *
 * @param options are the converter's own
 * @param more returns further marks for a node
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
    if (!more) markUnions(schema, jsonSchema)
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

export interface ActionOverride {
  valibotAction: { kind: string; type: string; requirement?: unknown }
  errors?: string[]
  jsonSchema: Shape
}

export const valibotAdvice = (): string =>
  'wrap it in toStandardJsonSchema from @valibot/to-json-schema'
