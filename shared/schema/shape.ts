import { isObject } from '../values.js'
import { INNER_KEYWORDS, NAMING_KEYWORDS } from './subschema-keywords.js'

/** A schema from `@sinclair/typebox`, `typebox` or a Standard Schema library. */
export type Schema = object

export interface Codec {
  encode(value: unknown): unknown
  /** A Standard Schema library runs its own decoders, so its codecs have none here. */
  decode?(value: unknown): unknown
}

/** The second argument is the context that Zod passes. */
export type Transform = (value: unknown, context: object) => unknown

/**
 * The common form of every library's schemas: JSON Schema, plus codecs and the types `Date`,
 * `bigint` and `file`. As in JSON Schema, a nested shape may be `true` or `false`, and then every
 * keyword reads as `undefined`.
 */
export interface Shape {
  type?: string | string[]
  const?: unknown
  enum?: unknown[]
  pattern?: string
  nullable?: boolean
  default?: unknown
  properties?: Record<string, Shape>
  required?: string[]
  patternProperties?: Record<string, Shape>
  additionalProperties?: Shape | boolean
  unevaluatedProperties?: Shape | boolean
  items?: Shape | Shape[] | boolean
  prefixItems?: Shape[]
  anyOf?: Shape[]
  oneOf?: Shape[]
  allOf?: Shape[]
  if?: Shape
  then?: Shape
  else?: Shape
  dependentSchemas?: Record<string, Shape>
  /** Draft 7's form of `dependentSchemas`. A list of keys in it declares nothing. */
  dependencies?: Record<string, Shape>
  $id?: string
  $ref?: string
  $dynamicRef?: string
  $recursiveRef?: string
  $defs?: Record<string, Shape>
  '~codec'?: Codec
  /** The library replaces an invalid value, as Zod's `.catch()` does. */
  '~fallback'?: boolean
  /** For a union or its member: the one-way transforms that its library applies, in order. */
  '~transforms'?: Transform[]
  /** The required keys that may hold `undefined`, which JSON leaves out. */
  '~undefinedKeys'?: string[]
  /** What `$ref` names. This and the next two are added by `link`. */
  '~target'?: Shape
  /** The shape as its library made it. */
  '~source'?: Shape
  /** A number that no other shape has. */
  '~serial'?: number
  [keyword: string | symbol]: unknown
}

/** The shapes that one keyword holds or refers to. */
export function heldBy(shape: Shape, keyword: string): unknown[] {
  const held = shape[keyword]
  if (NAMING_KEYWORDS.includes(keyword)) return Object.values(held ?? {})
  if (keyword !== '~target' && !INNER_KEYWORDS.includes(keyword)) return []
  return Array.isArray(held) ? held : [held]
}

/** Whether any of some shapes, or any shape that they hold or refer to, passes a test. */
export function someShape(shapes: Shape[], test: (shape: Shape) => unknown): boolean {
  const seen = new Set(shapes)
  for (const shape of seen) {
    if (test(shape)) return true
    for (const keyword in shape) {
      for (const inner of heldBy(shape, keyword)) if (isObject(inner)) seen.add(inner)
    }
  }
  return false
}

/**
 * Some shapes, and all that they include through `$ref` and `allOf`.
 *
 * @param enters whether to look inside a shape
 */
export function gather(shapes: Shape[], enters?: (shape: Shape) => boolean): Shape[] {
  const parts = new Set<Shape>()
  const add = (shape: Shape | undefined): void => {
    if (shape === undefined || parts.has(shape)) return
    parts.add(shape)
    if (enters?.(shape) !== false) [shape['~target'], ...(shape.allOf ?? [])].forEach(add)
  }
  shapes.forEach(add)
  return [...parts]
}

/** The constants that a shape allows, if it allows no other value. A union of them is an enum. */
export function valuesOf(shape: Shape): unknown[] | undefined {
  if (shape.const !== undefined) return [shape.const]
  const lists = (shape.anyOf ?? shape.oneOf)?.map((member) => !member['~codec'] && valuesOf(member))
  return shape.enum ?? (lists?.every(Boolean) ? lists.flat() : undefined)
}

/** The keys of the properties that some shapes name. */
export const keysIn = (parts: Shape[]): string[] => [
  ...new Set(parts.flatMap((part) => Object.keys(part.properties ?? {}))),
]

/** Whether a shape itself says which properties an object has. */
export const declaresProperties = (shape: Shape): boolean =>
  (shape.properties ?? shape.patternProperties ?? shape.additionalProperties) !== undefined

/** Whether a shape, or one that may apply to the same value, passes a test. */
export const someInPlace = (
  shape: Shape | undefined,
  test: (shape: Shape) => unknown,
  seen = new Set<Shape>(),
): boolean =>
  shape !== undefined &&
  !seen.has(shape) &&
  (!!test(shape) ||
    [shape['~target'], shape.allOf, shape.anyOf, shape.oneOf, shape.then, shape.else]
      .flat()
      .some((inner) => someInPlace(inner, test, seen.add(shape))))

/** The shape of an array's item, in a list or in a tuple of either JSON Schema draft. */
export const itemOf = ({ items, prefixItems }: Shape, index: number): Shape | undefined =>
  prefixItems?.[index] ?? ((Array.isArray(items) ? items[index] : items) as Shape | undefined)

/** Whether a shape allows `undefined` by name, as a union with `Type.Undefined()` does. */
export const allowsUndefined = (shape: Shape): boolean =>
  someInPlace(shape, ({ type }) => type === 'undefined')

/**
 * A shape's default, which may stand behind `$ref` or `allOf`. A recursive schema's default is not
 * inherited by its own references, or filling it in would never end.
 */
export const defaultOf = (shape: Shape): unknown =>
  gather([shape]).find(
    (part) =>
      part.default !== undefined &&
      (part === shape || !someShape([part], (held) => held === shape)),
  )?.default

/** Whether a library replaces an invalid value of some shapes with a fallback. */
export const anyHasFallback = (shapes: Shape[]): boolean =>
  gather(shapes).some((part) => part['~fallback'])

/**
 * The keys that a serialized object must have.
 *
 * @param receiving a receiver fills in defaults, so for it a key that has one is not required
 */
export const requiredIn = ({ required = [], properties }: Shape, receiving: boolean): string[] =>
  required.filter((key) => {
    const property = properties?.[key] ?? {}
    const isFilled = receiving && (defaultOf(property) !== undefined || anyHasFallback([property]))
    return !isFilled && !allowsUndefined(property)
  })

/** What `$ref` or one of its dynamic forms names. They are all resolved statically. */
export const referenceOf = (shape: Shape): string | undefined =>
  shape.$ref ?? shape.$dynamicRef ?? shape.$recursiveRef

/**
 * JSON Schema patterns are Unicode-aware, but `@sinclair/typebox` also takes those that only
 * compile without the flag.
 */
export function toRegExp(pattern: string, flags = ''): RegExp {
  try {
    return RegExp(pattern, `u${flags}`)
  } catch {
    return RegExp(pattern, flags)
  }
}

/** The flag lets a record's `^.*$` match a key with a line break. */
export const toKeyRegExp = (pattern: string): RegExp => toRegExp(pattern, 's')
