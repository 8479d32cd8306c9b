// Most values are plain objects, lists and scalars, and are valid. This checks, converts and
// filters them in one pass, with nothing compiled. It gives up on all else, invalid values
// included, so the full path alone decides what is refused and why.

import type { Judge } from './convert.js'
import { codecOf, isObject, valuesOf, type Shape } from './shape.js'

/** A shape, cut down to the same few fields whatever its type, which keeps `follow` fast. */
export interface Outline {
  readonly kind:
    | 'string'
    | 'integer'
    | 'number'
    | 'boolean'
    | 'date'
    | 'words'
    | 'choice'
    | 'array'
    | 'object'
    | 'other'
  /** Bounds on a number, or on the length of a string or a list. */
  readonly min: number
  readonly max: number
  /** The shape, where a scalar has further keywords that only the validator knows. */
  readonly further: Shape | undefined
  /** An object's properties, or a list's one item. */
  readonly children: readonly Outline[]
  readonly key: string
  /** What a property's absence means: leave it out, give up, or this value. */
  readonly absent: unknown
}

const GIVE_UP = Symbol()
const NO_CHILDREN: Outline[] = []
const NOTES = /^(type|title|description|examples|default|deprecated|readOnly|writeOnly|\$id|x-.*)$/
const KNOWN: Record<string, RegExp | undefined> = {
  string: /^m(in|ax)Length$/,
  integer: /^m(in|ax)imum$/,
  number: /^m(in|ax)imum$/,
  array: /^(items|m(in|ax)Items)$/,
  object: /^(properties|required)$/,
}

const isBare = (shape: Shape): boolean =>
  isObject(shape) && !codecOf(shape) && !shape['~refine'] && !shape.$ref
const isScalar = (shape: Shape): boolean =>
  isBare(shape) && /^(string|integer|number|boolean|null)$/.test(`${shape.type}`)

function kindOf(shape: Shape, receiving: boolean, known: boolean): Outline['kind'] {
  if (!isBare(shape)) return 'other'
  const { type, anyOf, properties, items } = shape
  if (anyOf?.every(isScalar)) {
    return anyOf.every((branch) => branch.type === 'string') ? 'words' : 'choice'
  }
  if (!type && valuesOf(shape)?.every((value) => typeof value === 'string')) return 'words'
  if (type === 'string' || type === 'integer' || type === 'number' || type === 'boolean') {
    return type
  }
  if (!known) return 'other'
  if (type === 'Date' && !receiving) return 'date'
  if (type === 'array' && isObject(items) && !Array.isArray(items)) return 'array'
  const ordinary =
    properties &&
    Object.keys(properties).every((key) => !(key in {})) &&
    (shape.required ?? []).every((key) => key in properties)
  return type === 'object' && ordinary ? 'object' : 'other'
}

export function outlineOf(shape: Shape, receiving: boolean, key = '', required = true): Outline {
  const known = Object.keys(shape).every(
    (keyword) => NOTES.test(keyword) || KNOWN[`${shape.type}`]?.test(keyword),
  )
  const kind = kindOf(shape, receiving, known)
  const bound = (end: string): unknown =>
    shape[`${end}${kind === 'string' ? 'Length' : kind === 'array' ? 'Items' : 'imum'}`]
  const min = Number(bound('min') ?? -Infinity)
  const fallback = receiving ? shape.default : undefined
  const children =
    kind === 'array'
      ? [outlineOf(shape.items as Shape, receiving)]
      : kind === 'object'
        ? Object.entries(shape.properties!).map(([name, inner]) =>
            outlineOf(inner, receiving, name, !!shape.required?.includes(name)),
          )
        : NO_CHILDREN
  return {
    kind,
    min,
    max: Number(bound('max') ?? Infinity),
    // A string's length in code units is only an upper bound on its length in characters.
    further: !known || (kind === 'string' && min > 1) ? shape : undefined,
    children,
    key,
    absent:
      fallback === undefined
        ? required
          ? GIVE_UP
          : undefined
        : isScalar(shape) && typeof fallback !== 'function'
          ? fallback
          : GIVE_UP,
  }
}

function followObject(
  { children }: Outline,
  value: Record<string, unknown>,
  judge: Judge,
  text: boolean,
): unknown {
  const kept: Record<string, unknown> = {}
  for (const child of children) {
    const given = value[child.key]
    const item = given === undefined ? child.absent : follow(child, given, judge, text)
    if (item === GIVE_UP || (item === undefined && given !== undefined)) return
    if (item !== undefined) kept[child.key] = item
  }
  return kept
}

function followArray(
  { children: [child], min, max }: Outline,
  value: unknown[],
  judge: Judge,
): unknown {
  if (value.length < min || value.length > max) return
  const items = []
  for (const given of value) {
    const item = follow(child, given, judge, false)
    if (item === undefined) return
    items.push(item)
  }
  return items
}

/**
 * The checked, converted and filtered value, or `undefined` to give up.
 *
 * @param text scalars are text, and are taken only as a writer spells them
 */
export function follow(outline: Outline, given: unknown, judge: Judge, text: boolean): unknown {
  const { kind, min, max, further } = outline
  let value = given
  if (text && kind !== 'object') {
    if (typeof given !== 'string' || given === '') return
    if (kind === 'integer' || kind === 'number') value = `${+given}` === given ? +given : undefined
    else if (kind === 'boolean') value = given === 'true' || (given === 'false' ? false : undefined)
    else if (kind !== 'string' && kind !== 'words') return
  }
  switch (kind) {
    case 'object':
      return isObject(value) &&
        !(value instanceof Date) &&
        !(Symbol.iterator in value) &&
        !(text && 'arrayBuffer' in value)
        ? followObject(outline, value, judge, text)
        : undefined
    case 'array':
      return Array.isArray(value) ? followArray(outline, value, judge) : undefined
    case 'date':
      return value instanceof Date ? (value.toJSON() ?? undefined) : undefined
    case 'string':
      if (typeof value !== 'string' || value.length < min || value.length > max) return
      break
    case 'integer':
    case 'number':
      if (
        !(kind === 'integer' ? Number.isSafeInteger(value) : Number.isFinite(value)) ||
        (value as number) < min ||
        (value as number) > max
      ) {
        return
      }
      break
    case 'boolean':
      if (typeof value !== 'boolean') return
      break
    case 'other':
      return
    default:
      if (isObject(value) || value === undefined) return
  }
  return !further || judge.accepts(further, value, {}) ? value : undefined
}
