/** A schema from `@sinclair/typebox`, `typebox` or a Standard Schema library. */
export type Schema = object

export interface Codec {
  encode(value: unknown): unknown
  /** A Standard Schema library runs its own decoders, so its codecs have none here. */
  decode?(value: unknown): unknown
}

/**
 * What every schema library is read as: JSON Schema, plus codecs and the types `Date`, `bigint`
 * and `file`. As in JSON Schema, a shape inside another may be `true` or `false`; reading a keyword
 * from one gives `undefined`.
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
  $defs?: Record<string, Shape>
  '~codec'?: Codec
  /** The library has an answer of its own for any value, as Zod's `.catch()` has. */
  '~fallback'?: boolean
  /** What `$ref` names. This and the next two are added by `link`. */
  '~target'?: Shape
  /** The shape as its library made it. */
  '~source'?: Shape
  /** A number that no other shape has. */
  '~serial'?: number
  [keyword: string | symbol]: unknown
}

/** The keywords that hold a shape or a list of shapes. */
export const INNER_KEYWORDS = [
  'allOf',
  'anyOf',
  'oneOf',
  'not',
  'if',
  'then',
  'else',
  'items',
  'prefixItems',
  'contains',
  'unevaluatedItems',
  'additionalProperties',
  'unevaluatedProperties',
  'propertyNames',
]

/** The keywords that hold shapes by name. */
export const NAMING_KEYWORDS = [
  'properties',
  'patternProperties',
  'dependentSchemas',
  'dependencies',
]

export const isObject = (value: unknown): value is Record<string, unknown> =>
  typeof value === 'object' && value !== null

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
 * Every shape that applies wherever some shapes do: themselves, and what they take in through
 * `$ref` and `allOf`.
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

/** Whether a shape itself says which properties an object has. */
export const declares = (shape: Shape): boolean =>
  (shape.properties ?? shape.patternProperties ?? shape.additionalProperties) !== undefined

/** Whether a shape, or one that may apply in its place, passes a test. */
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

/** A property's value. Class getters count, but `toString` and its like are not data. */
export function propertyOf(object: Record<string, unknown>, key: string): unknown {
  const value = object[key]
  return typeof value === 'function' && key in {} ? undefined : value
}

/** The properties of an object schema, or of an intersection of them. */
export function fieldsOf(shape: Shape): Record<string, Shape> | undefined {
  const named = gather([shape]).flatMap((part) => part.properties ?? [])
  return named.length ? Object.assign({}, ...named) : undefined
}

/** Whether a shape is, or has as a member, the type `undefined`. */
export const mayBeAbsent = (shape: Shape): boolean =>
  shape.type === 'undefined' || !!shape.anyOf?.some(mayBeAbsent)

/**
 * Whether a value that travels must have a property.
 *
 * @param receiving a reader fills in defaults, so for it a property that has one is not required
 */
export function isRequired(shape: Shape, key: string, receiving: boolean): boolean {
  const property = shape.properties?.[key] ?? {}
  const filled = receiving && (property.default !== undefined || property['~fallback'])
  return !!shape.required?.includes(key) && !mayBeAbsent(property) && !filled
}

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

/** A replacer for `JSON.stringify`. */
export const bigintAsText = (_key: string, value: unknown): unknown =>
  typeof value === 'bigint' ? `${value}` : value

/** A value's type, as a shape names it. */
export function typeOf(value: unknown): string {
  if (typeof value !== 'object') return typeof value
  if (value === null) return 'null'
  return Array.isArray(value) ? 'array' : value instanceof Date ? 'Date' : 'object'
}

/** Whether a value is a `Blob`, from whichever realm or polyfill. */
export const isFile = (value: unknown): value is Blob =>
  isObject(value) && typeof value.arrayBuffer === 'function'
