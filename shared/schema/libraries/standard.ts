import { bigintAsText, isObject, type Schema, type Shape } from '../shape.js'

/** The part of https://standardschema.dev that this package uses. */
export interface Standard {
  vendor: string
  validate(value: unknown): StandardResult | Promise<StandardResult>
  jsonSchema?: Record<Side, (options: { target: string; libraryOptions: object }) => Shape>
}

type Side = 'input' | 'output'

export interface StandardIssue {
  message: string
  path?: readonly (PropertyKey | { key: PropertyKey })[]
  /** The type that was wanted. The standard lacks it, but Zod, Valibot and ArkType all give it. */
  expected?: unknown
}

export interface StandardResult {
  value?: unknown
  issues?: readonly StandardIssue[]
}

/** What a response's schema does that its shape does not show. */
export interface Traits {
  /** It has a transform that cannot be run backwards, so its output cannot be sent. */
  oneWay: boolean
  /** Its parse may strip properties that its shape would let through. */
  stripsMore: boolean
  /** Its parse takes values of other types than its shape names. */
  coerces?: boolean
}

export const standardOf = (schema: Schema): Standard | undefined =>
  (schema as { '~standard'?: Standard })['~standard']

/** The keys that lead to an issue's value. */
export const pathOf = ({ path = [] }: StandardIssue): (string | number)[] =>
  Array.from(path, (step) => (isObject(step) ? step.key : step)).map((key) =>
    typeof key === 'number' ? key : String(key),
  )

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

/** The `type` keywords of a JSON Schema, by where they stand. */
function typesIn(json: unknown, at = '', found = new Map<string, string>()): Map<string, string> {
  if (!isObject(json)) return found
  if (typeof json.type === 'string') found.set(at, json.type)
  for (const [key, value] of Object.entries(json)) typesIn(value, `${at}/${key}`, found)
  return found
}

/** What shows where the JSON Schema of a schema's output differs from that of its input. */
export function compareSides(
  standard: Standard,
  libraryOptions: object,
  tidy = (json: Shape): Shape => json,
): Traits {
  const input = tidy(libraryJsonSchema(standard, libraryOptions))
  const output = tidy(libraryJsonSchema(standard, libraryOptions, 'output'))
  const [taken, given] = [typesIn(input), typesIn(output)]
  return {
    oneWay: [...taken.keys(), ...given.keys()].some((at) => taken.get(at) !== given.get(at)),
    stripsMore: JSON.stringify(input, bigintAsText) !== JSON.stringify(output, bigintAsText),
  }
}
