import { typeOf } from '../../values.js'
import { link } from '../link.js'
import type { Schema, Shape, Transform } from '../shape.js'
import {
  instanceShape,
  libraryJsonSchema,
  nativeShape,
  type Standard,
  type StandardIssue,
} from './standard.js'

/** What one of the app's functions has thrown, or has rejected with. */
export interface Thrown {
  readonly error: unknown
  readonly isRejection: boolean
}

/** A parse in progress. Its issues have no messages yet. */
export interface Payload {
  value: unknown
  issues: (StandardIssue & { code?: string; input?: unknown; thrown?: Thrown })[]
}

export interface ZodCheck {
  _zod: { def: { check: string }; check(payload: Payload): unknown }
}

export interface ZodSchema {
  _zod: {
    bag: { Class?: { name: string } }
    def: ZodDef
    version: { minor: number }
    constr: new (def: object) => ZodSchema
    run(payload: Payload, context: object): Payload | Promise<Payload>
  }
  safeEncode?(value: unknown): { data?: unknown }
  nullable?(): { check(run: (payload: Payload) => void): Schema }
}

export interface ZodDef {
  type: string
  mode?: string
  coerce?: boolean
  checks?: ZodCheck[]
  defaultValue?: unknown
  values?: unknown[]
  shape?: Record<string | symbol, ZodSchema>
  /** A union's members. */
  options?: ZodSchema[]
  /** What a wrapper such as `optional` holds. */
  innerType?: ZodSchema
  /** Returns what a lazy schema holds. */
  getter?: () => ZodSchema
  /** A transform's function, or a codec's decoder. */
  transform?: Transform
  /** The two sides of a pipe or a codec. */
  in?: ZodSchema
  out?: ZodSchema
  reverseTransform?: Transform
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

/** The one-way transforms of a node itself, and not those of its members or properties. */
function transformsOf({ _zod: { def } }: ZodSchema): Transform[] {
  if (def.reverseTransform) return []
  const stages = [def.innerType, def.in, def.out].filter((stage) => !!stage)
  return def.transform ? [def.transform] : stages.flatMap(transformsOf)
}

/** @param more returns further marks for a node, for a snapshot */
export function zodShape(
  standard: Standard,
  more?: (schema: ZodSchema, node: Shape) => Shape,
): Shape {
  // Zod copies its result as JSON, so a mark that JSON cannot hold is passed as an index into this.
  const kept: Shape[] = []
  const json = visitZod(standard, (schema, node) => {
    const { def } = schema._zod
    const keep = (marks: Shape, target = node): void => {
      target['~kept'] = kept.push({ ...kept[target['~kept'] as number], ...marks }) - 1
    }
    const keepTransforms = (source: ZodSchema, target: Shape): void => {
      const transforms = transformsOf(source)
      if (transforms.length) keep({ '~transforms': transforms }, target)
    }
    // A preprocess accepts anything, and must receive it unfiltered.
    if (def.in?._zod.def.type === 'transform') for (const key in node) delete node[key]
    Object.assign(node, marksOf(schema), more?.(schema, node))
    if (def.reverseTransform) keep({ '~codec': { encode: (value) => encode(def, value) } })
    if (!more && node.anyOf) {
      keepTransforms(schema, node)
      def.options?.forEach((option, index) => keepTransforms(option, node.anyOf![index]))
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
