import { typeOf } from '../../values.js'
import { link } from '../link.js'
import type { Schema, Shape } from '../shape.js'
import { instanceShape, libraryJsonSchema, nativeShape, type Standard } from './standard.js'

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
  /** A union's members. */
  options?: ZodSchema[]
  /** What a wrapper such as `optional` holds. */
  innerType?: ZodSchema
  /** A transform's function, or a codec's decoder. */
  transform?: unknown
  /** The two sides of a pipe or a codec. */
  in?: ZodSchema
  out?: ZodSchema
  reverseTransform?(value: unknown, context: object): unknown
}

/** Converts a schema, and calls `visit` with each of its nodes and that node's JSON Schema. */
export const visitZod = (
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

/** An encoder may serialize a whole object, so its undeclared properties are stripped first. */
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
  return marks
}

const isPipe = ({ _zod: { def } }: ZodSchema): boolean => !!def.in

/** @param more returns further marks for a node, for a snapshot */
export function zodShape(
  standard: Standard,
  more?: (schema: ZodSchema, node: Shape) => Shape,
): Shape {
  // Zod copies its result as JSON, so a mark that JSON cannot hold is passed as an index into this.
  const kept: Shape[] = []
  const json = visitZod(standard, (schema, node) => {
    const { def } = schema._zod
    const keep = (marks: Shape): void => {
      node['~kept'] = kept.push({ ...kept[node['~kept'] as number], ...marks }) - 1
    }
    // A preprocess accepts anything, and must receive it unfiltered.
    const isPreprocess = def.in?._zod.def.type === 'transform'
    if (isPreprocess) for (const key in node) delete node[key]
    Object.assign(node, marksOf(schema), more?.(schema, node))
    if (def.reverseTransform) keep({ '~codec': { encode: (value) => encode(def, value) } })
    else if (!more && (isPreprocess || (node.anyOf && (def.in || def.options?.some(isPipe))))) {
      keep({ '~schema': schema })
    }
    if (def.values?.some((value) => typeof value === 'bigint')) {
      keep({ type: undefined, const: undefined, enum: def.values })
    }
  })
  return link(json, (shape) => ({ ...shape, ...kept[shape['~kept'] as number] }))
}

/** The fix for a schema that has no JSON Schema. */
export function zodAdvice(schema: Schema): string {
  const isRecent = ((schema as Partial<ZodSchema>)._zod?.version.minor ?? 0) >= 2
  return isRecent ? 'import Zod from "zod", not "zod/mini"' : 'Zod 4.2 or later is needed'
}
