/** A schema from `@sinclair/typebox`, `typebox` or a Standard Schema library. */
export type Schema = object

export interface Codec {
  Encode?(value: unknown): unknown
  Decode?(value: unknown): unknown
  encode?(value: unknown): unknown
  decode?(value: unknown): unknown
}

/**
 * What every schema library is read as: JSON Schema, plus codecs and the types `Date`, `bigint`
 * and `file`. A TypeBox schema is already one.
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
  items?: Shape | Shape[] | boolean
  prefixItems?: Shape[]
  anyOf?: Shape[]
  oneOf?: Shape[]
  allOf?: Shape[]
  $id?: string
  $ref?: string
  $defs?: Record<string, Shape>
  '~codec'?: Codec
  [keyword: string | symbol]: unknown
}

/** The shapes that a `$ref` can name at some place in a schema. `#` is the root. */
export type Scope = Record<string, Shape>

const TRANSFORM = Symbol.for('TypeBox.Transform')

export const codecOf = (shape: Shape): Codec | undefined =>
  (shape[TRANSFORM] as Codec | undefined) ?? shape['~codec']

/** The scope inside a shape. */
export const enter = (shape: Shape, scope: Scope): Scope =>
  shape.$id || shape.$defs ? { ...scope, ...shape.$defs, [shape.$id ?? '']: shape } : scope

export const targetOf = (shape: Shape, scope: Scope): Shape | undefined =>
  scope[shape.$ref!.replace('#/$defs/', '').replaceAll('~1', '/')]

/** What a reference, a union or an intersection is made of. */
export const membersOf = (shape: Shape, scope: Scope): Shape[] | undefined =>
  shape.$ref ? [targetOf(shape, scope)!] : (shape.anyOf ?? shape.oneOf ?? shape.allOf)

/** The shape of an array's item, in a list or in a tuple of either JSON Schema draft. */
export const itemOf = ({ items, prefixItems }: Shape, index: number): Shape | undefined =>
  prefixItems?.[index] ?? ((Array.isArray(items) ? items[index] : items) as Shape | undefined)

/** The shape of a property that `properties` does not name, where the object is open to it. */
export function restOf(shape: Shape, key: string): Shape | undefined {
  for (const pattern in shape.patternProperties) {
    // The flag lets a record's `^.*$` take a key with a line break.
    if (toRegExp(pattern, 's').test(key)) return shape.patternProperties[pattern]
  }
  const rest =
    shape.additionalProperties ??
    !(shape.properties ?? shape.patternProperties ?? (shape.type && !shape.type.includes('object')))
  return rest === true ? {} : rest || undefined
}

export const valuesOf = (shape: Shape): unknown[] | undefined =>
  shape.const === undefined ? shape.enum : [shape.const]

export const isObject = (value: unknown): value is Record<string, unknown> =>
  typeof value === 'object' && value !== null

/** A property's value. Class getters count, but `toString` and its like are not data. */
export function propertyOf(object: Record<string, unknown>, key: string): unknown {
  const value = object[key]
  return typeof value === 'function' && key in {} ? undefined : value
}

/** The properties of an object schema, or of an intersection of them. */
export function fieldsOf(shape: Shape, outer: Scope = { '#': shape }): Scope | undefined {
  const scope = enter(shape, outer)
  if (shape.$ref) return fieldsOf(targetOf(shape, scope)!, scope)
  const members = shape.allOf?.map((member) => fieldsOf(member, scope))
  return members?.every(Boolean) ? Object.assign({}, ...members) : shape.properties
}

/** A replacer for `JSON.stringify`. */
export const bigintAsText = (_key: string, value: unknown): unknown =>
  typeof value === 'bigint' ? `${value}` : value

export const mayBeAbsent = (shape: Shape): boolean =>
  shape.type === 'undefined' || !!shape.anyOf?.some(mayBeAbsent)

/**
 * Whether a shape says what a value holds, and does not only constrain it, as `not` or a lone
 * `required` does.
 */
export const describes = (shape: Shape): boolean =>
  !!(
    shape.type ??
    shape.properties ??
    shape.$ref ??
    codecOf(shape) ??
    (shape.anyOf ?? shape.oneOf ?? shape.allOf)?.some(describes)
  )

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
