import { Test as testFormat } from 'typebox/format'
import { isOfType } from '../../media-type.js'
import type { Rule } from '../libraries/typebox.js'
import { planFor } from '../plan/plan-for.js'
import { receiveTrusted } from '../convert/receive-trusted.js'
import { DATE_EXPECTED, parseDate } from '../scalars/date.js'
import { isObject, valuesOf, type Shape } from '../shape.js'
import { DIGITS, DIGITS_EXPECTED, UNSAFE_INTEGER } from '../validation/exact-numbers.js'

/** A rule from a function that gives a value's fault, if it has one. */
const rule = (messageOf: (value: unknown) => string | undefined): Rule => ({
  check: (value) => messageOf(value) === undefined,
  error: (value) => messageOf(value) ?? '',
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
    const date = typeof value === 'string' ? parseDate(value) : undefined
    if (!date) return DATE_EXPECTED
    return brokenBound(shape, 'Timestamp', +date, (bound) => new Date(Number(bound)).toISOString())
  })

export const bigintRule = (shape: Shape): Rule =>
  rule((value) => {
    if (typeof value !== 'string' || !DIGITS.test(value)) return DIGITS_EXPECTED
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

/** The validator allows a fixed error, which is too little for 1234567.89 in steps of 0.01. */
function isMultiple(value: number, step: number): boolean {
  if (Number.isInteger(value) && Number.isInteger(1 / step)) return true
  if (Number.isInteger(value) && Number.isInteger(step)) return value % step === 0
  const error = Math.abs(value - Math.round(value / step) * step)
  return error <= Math.min(1e-10, step / 1000) + Math.abs(value) * 2 * Number.EPSILON
}

export const multipleRule = (step: number): Rule => ({
  check: (value) => typeof value !== 'number' || isMultiple(value, step),
  error: () => `must be a multiple of ${step}`,
})

/** RFC 3339 (5.6) lets a space stand for the `T`, as databases write it. */
export const dateTimeRule: Rule = {
  check: (value) => typeof value !== 'string' || testFormat('date-time', value.replace(' ', 'T')),
  error: () => 'must be a valid date-time',
}

/** `required` for a name such as `toString`, which the validator finds on every object. */
export const ownKeyRule = (key: string): Rule =>
  rule((value) => (!isObject(value) || Object.hasOwn(value, key) ? undefined : `must have ${key}`))

/**
 * A typebox 1.x refinement. It sees the value that its type promises, and only a plain `true`
 * passes.
 */
export const refinementRule = (shape: Shape, refinement: Rule): Rule =>
  rule((wire) => {
    try {
      const value = receiveTrusted(
        planFor([shape]),
        wire,
        { skipCodecs: true, defaults: true },
        () => wire,
      )
      const result: unknown = refinement.check(value)
      if (!(result instanceof Promise)) return result ? undefined : refinement.error(value)
      result.catch(() => {})
      return 'has an async refinement, which typebox cannot wait for'
    } catch {
      return 'is not valid'
    }
  })

/** For the formats `url`, `iri` and `iri-reference`, where there is no `URL.canParse` to ask. */
export const addressRule = (format: string): Rule => ({
  check: (value) =>
    typeof value !== 'string' ||
    testFormat(format.replace(/^\w+/, 'uri'), value.replace(/[\x80-\uffff]/g, 'x')),
  error: () => `must be a valid ${format}`,
})
