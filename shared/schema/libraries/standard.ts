import { isObject } from '../../values.js'
import type { Schema, Shape } from '../shape.js'

/** The part of https://standardschema.dev that this package uses. */
export interface Standard {
  vendor: string
  validate: Parse
  jsonSchema?: Record<Side, (options: { target: string; libraryOptions: object }) => Shape>
}

export type Parse = (value: unknown) => StandardResult | Promise<StandardResult>

type Side = 'input' | 'output'

export interface StandardIssue {
  message: string
  path?: readonly (PropertyKey | { key: PropertyKey })[]
  /** The expected type. It is not in the standard, but Zod, Valibot and ArkType all set it. */
  expected?: unknown
}

export interface StandardResult {
  value?: unknown
  issues?: readonly StandardIssue[]
}

export const standardOf = (schema: Schema): Standard | undefined =>
  (schema as { '~standard'?: Standard })['~standard']

/** The keys that lead to an issue's value. */
export const pathOf = ({ path = [] }: StandardIssue): (string | number)[] =>
  Array.from(path, (step) => (isObject(step) ? step.key : step)).map((key) =>
    typeof key === 'number' ? key : String(key),
  )

/** A synchronous refinement or transform that throws has rejected its input. */
export const toThrownIssue = (error: unknown, path: StandardIssue['path'] = []): StandardIssue => ({
  path,
  message: error instanceof Error ? error.message : 'is not valid',
})

export const libraryJsonSchema = (
  standard: Standard,
  libraryOptions: object,
  side: Side = 'input',
): Shape => standard.jsonSchema![side]({ target: 'draft-2020-12', libraryOptions })

const NATIVE_TYPES = ['date', 'bigint', 'file', 'map', 'set', 'symbol', 'undefined']

/** Marks a type that JSON Schema lacks, as TypeBox does. */
export function nativeShape(name: string): Shape | undefined {
  const format = name.toLowerCase()
  if (!NATIVE_TYPES.includes(format)) return undefined
  return { type: format === 'date' ? 'Date' : format, format, anyOf: undefined }
}

/**
 * The shape of a class's instances. Unless the class is a native type, nothing is known of them.
 */
export const instanceShape = ({ name }: { name: string }): Shape =>
  nativeShape(name) ?? { '~class': name }
