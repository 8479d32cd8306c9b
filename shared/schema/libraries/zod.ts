import { link } from '../link.js'
import { typeOf, type Schema, type Shape } from '../shape.js'
import {
  instanceShape,
  nativeShape,
  libraryJsonSchema,
  type Traits,
  type Standard,
  type StandardIssue,
} from './standard.js'

export interface ZodSchema {
  _zod: { bag: { Class?: { name: string } }; def: ZodDef; version: { minor: number } }
  safeEncode?(value: unknown): { data?: unknown }
}

export interface ZodDef {
  type: string
  mode?: string
  coerce?: boolean
  checks?: { _zod: { def: { check: string } } }[]
  defaultValue?: unknown
  values?: unknown[]
  /** The two sides of a pipe or a codec. */
  in?: ZodSchema
  out?: ZodSchema
  reverseTransform?(value: unknown, context: object): unknown
}

/** Converts a schema, and shows each node of it to `visit`, with that node's JSON Schema. */
export const convert = (
  standard: Standard,
  visit: (schema: ZodSchema, json: Shape) => void,
  side?: 'output',
): Shape =>
  libraryJsonSchema(
    standard,
    {
      unrepresentable: 'any',
      override: (node: { zodSchema: ZodSchema; jsonSchema: Shape }) =>
        visit(node.zodSchema, node.jsonSchema),
    },
    side,
  )

/** An encoder may write a whole object as text, so it gets one that its own schema has stripped. */
function encode({ out, reverseTransform }: ZodDef, given: unknown): unknown {
  let value = given
  try {
    if (typeOf(given) === 'object' || Array.isArray(given)) {
      value = out!.safeEncode!(given).data ?? given
    }
  } catch {
    // That schema cannot be run backwards, or is async.
  }
  return reverseTransform!(value, { value, issues: [] })
}

/** What Zod's JSON Schema leaves out of one node. */
function marksOf({ _zod: { def, bag } }: ZodSchema): Shape {
  const marks: Shape = { ...(bag.Class ? instanceShape(bag.Class) : nativeShape(def.type)) }
  if (def.type === 'catch') marks['~fallback'] = true
  if (def.mode === 'loose') marks.additionalProperties = true
  if (def.values) marks.enum = def.values
  if (def.reverseTransform) marks['~codec'] = { encode: (value) => encode(def, value) }
  return marks
}

/** @param more gives further marks for a node */
export function zodShape(
  standard: Standard,
  more?: (schema: ZodSchema, node: Shape) => Shape,
): Shape {
  // Zod copies its result as JSON, so a codec or a bigint goes through as a place in this list.
  const kept: Shape[] = []
  const json = convert(standard, (schema, node) => {
    // A preprocess takes anything, and must get it whole.
    if (schema._zod.def.in?._zod.def.type === 'transform') for (const key in node) delete node[key]
    const { '~codec': codec, enum: values, ...plain } = marksOf(schema)
    Object.assign(node, plain, more?.(schema, node))
    if (codec) node['~kept'] = kept.push({ '~codec': codec }) - 1
    if (values?.some((value) => typeof value === 'bigint')) {
      node['~kept'] = kept.push({ type: undefined, const: undefined, enum: values }) - 1
    }
  })
  return link(json, (shape) => ({ ...shape, ...kept[shape['~kept'] as number] }))
}

export function zodTraits(standard: Standard): Traits {
  const traits = { oneWay: false, stripsMore: false, coerces: false }
  const visit = ({ _zod: { def } }: ZodSchema): void => {
    const source = def.reverseTransform ? undefined : def.in?._zod.def.type
    traits.oneWay ||=
      def.type === 'transform' || ['unknown', 'any', 'transform'].includes(`${source}`)
    const isOverwritten = def.checks?.some(({ _zod }) => _zod.def.check === 'overwrite')
    traits.stripsMore ||= source !== undefined || (!!isOverwritten && def.type !== 'string')
    traits.coerces ||= !!def.coerce
  }
  convert(standard, visit)
  convert(standard, visit, 'output')
  return traits
}

/** What to do about a schema that gives no JSON Schema. */
export function zodAdvice(schema: Schema): string {
  const isRecent = ((schema as Partial<ZodSchema>)._zod?.version.minor ?? 0) >= 2
  return isRecent ? 'import Zod from "zod", not "zod/mini"' : 'Zod 4.2 or later is needed'
}

/** Zod reports all the undeclared keys of a strict object in one issue, at the object's path. */
export const strayKeysOf = (issue: StandardIssue & { code?: string; keys?: string[] }): string[] =>
  issue.code === 'unrecognized_keys' ? issue.keys! : []
