import { isOfType } from '../media-type.js'
import { convert } from './convert.js'
import { DATE_EXPECTED, readDate } from './read-date.js'
import { isObject, valuesOf, type Scope, type Shape } from './shape.js'

/**
 * A check that JSON Schema has no keyword for, in the form that the validator takes under
 * `~refine`.
 */
export interface Rule {
  check(value: unknown): boolean
  error(value: unknown): string
}

export const UNSAFE_INTEGER = 'is too large to be read exactly (past 2^53)'

/** A rule from a function that gives a value's fault, if it has one. */
const rule = (faultOf: (value: unknown) => string | undefined): Rule => ({
  check: (value) => faultOf(value) === undefined,
  error: (value) => faultOf(value) ?? '',
})

type Bound = number | bigint
export const BOUNDS: [
  keyword: string,
  words: string,
  holds: (value: Bound, bound: Bound) => boolean,
][] = [
  ['minimum', 'at least', (value, bound) => value >= bound],
  ['maximum', 'at most', (value, bound) => value <= bound],
  ['exclusiveMinimum', 'more than', (value, bound) => value > bound],
  ['exclusiveMaximum', 'less than', (value, bound) => value < bound],
  ['multipleOf', 'a multiple of', (value, bound) => BigInt(value) % BigInt(bound) === 0n],
]

function brokenBound(
  shape: Shape,
  suffix: string,
  value: Bound,
  show: (bound: Bound) => string,
): string | undefined {
  for (const [keyword, words, holds] of BOUNDS) {
    const bound = shape[keyword + suffix] as Bound | undefined
    if (bound !== undefined && !holds(value, bound)) return `must be ${words} ${show(bound)}`
  }
}

export const dateRule = (shape: Shape): Rule =>
  rule((value) => {
    // The decoder is `new Date`, which is reliable only with a `T` and a whole zone.
    const date = typeof value === 'string' ? readDate(value) : undefined
    if (!date || +date !== +new Date(value as string) || /[ ,]/.test(value as string)) {
      return DATE_EXPECTED
    }
    return brokenBound(shape, 'Timestamp', +date, (bound) => new Date(Number(bound)).toISOString())
  })

export const bigintRule = (shape: Shape): Rule =>
  rule((value) => {
    // Reading digits takes more than linear time, hence the limit.
    if (typeof value !== 'string' || !/^-?\d{1,1000}$/.test(value)) {
      return 'must be a string of decimal digits (1000 at most)'
    }
    const values = valuesOf(shape)
    return values?.includes(BigInt(value)) === false
      ? `must be ${values.join(' or ')}`
      : brokenBound(shape, '', BigInt(value), String)
  })

/** The parser has held a file to the widest limits that its field has in any member of a union. */
export const fileRule = ({ maxBytes, types }: Shape): Rule =>
  rule((value) => {
    if (!(value instanceof Blob)) return 'must be a file'
    if (value.size > (maxBytes as number)) return `has more than ${maxBytes} bytes (maxBytes)`
    const allowed = types as string[] | undefined
    return allowed?.some((type) => isOfType(value.type, type)) === false
      ? `must be ${allowed.join(' or ')}`
      : undefined
  })

export const safeIntegerRule: Rule = {
  check: (value) => typeof value !== 'number' || Math.abs(value) <= Number.MAX_SAFE_INTEGER,
  error: () => UNSAFE_INTEGER,
}

/** `required` for a name such as `toString`, which the validator finds on every object. */
export const ownKeyRule = (key: string): Rule =>
  rule((value) => (!isObject(value) || Object.hasOwn(value, key) ? undefined : `must have ${key}`))

/**
 * A typebox 1.x refinement. It sees the value that its type promises, and only a plain `true`
 * passes.
 */
export const refinementRule = (shape: Shape, scope: Scope, refinement: Rule): Rule =>
  rule((wire) => {
    try {
      const value = convert(shape, wire, { skipCodecs: true, defaults: true }, () => wire, scope)
      const result: unknown = refinement.check(value)
      if (!(result instanceof Promise)) return result ? undefined : refinement.error(value)
      result.catch(() => {})
      return 'has an async refinement, which typebox cannot wait for'
    } catch {
      return 'is not valid'
    }
  })
