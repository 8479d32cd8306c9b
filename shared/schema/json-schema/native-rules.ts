import { Test as testFormat } from 'typebox/format'
import { isOfType } from '../../media-type.js'
import { isObject } from '../../values.js'
import { markHandled } from '../convert/promises.js'
import { receiveTrusted } from '../convert/receive-trusted.js'
import type { Rule } from '../libraries/typebox.js'
import { boundsOf, brokenBound, type Bound, type Bounds } from '../plan/bounds.js'
import { keywordMessage } from '../plan/messages.js'
import { planFor } from '../plan/plan-for.js'
import { DIGITS_EXPECTED, parseBigInt } from '../scalars/bigint.js'
import { DATE_EXPECTED, formatDate, parseDate } from '../scalars/date.js'
import { isPastSafeRange, UNSAFE_INTEGER } from '../scalars/number.js'
import { valuesOf, type Shape } from '../shape.js'

/** A rule from a function that returns a message for an invalid value. */
const rule = (messageOf: (value: unknown) => string | undefined): Rule => ({
  check: (value) => messageOf(value) === undefined,
  error: (value) => messageOf(value) ?? '',
})

/** The message for an integer that is out of its bounds, or is no multiple of `step`. */
function boundsMessage(
  value: Bound,
  bounds: Bounds,
  step: unknown,
  show: (bound: Bound) => string,
): string | undefined {
  const broken = brokenBound(value, bounds)
  if (broken) return keywordMessage(broken, show(bounds[broken]))
  const isOffStep = step !== undefined && BigInt(value) % BigInt(step as Bound) !== 0n
  return isOffStep ? keywordMessage('multipleOf', show(step as Bound)) : undefined
}

export function dateRule(shape: Shape): Rule {
  const bounds = boundsOf({ parts: [shape] }, 'Timestamp')
  const show = (bound: Bound): string => formatDate(new Date(Number(bound)))
  return rule((value) => {
    const date = typeof value === 'string' && parseDate(value)
    return date ? boundsMessage(+date, bounds, shape.multipleOfTimestamp, show) : DATE_EXPECTED
  })
}

export function bigintRule(shape: Shape): Rule {
  const bounds = boundsOf({ parts: [shape] }, '')
  const values = valuesOf(shape)
  return rule((value) => {
    const parsed = typeof value === 'string' ? parseBigInt(value) : undefined
    if (parsed === undefined) return DIGITS_EXPECTED
    return values?.includes(parsed) === false
      ? `must be ${values.join(' or ')}`
      : boundsMessage(parsed, bounds, shape.multipleOf, String)
  })
}

/** The parser has only applied the widest limits that the field has in any member of a union. */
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
  check: (value) => typeof value !== 'number' || !isPastSafeRange(value),
  error: () => UNSAFE_INTEGER,
}

/** Typebox allows a fixed rounding error, which is too little for 1234567.89 in steps of 0.01. */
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

/** `required` for a name such as `toString`, which typebox finds on every object. */
export const ownKeyRule = (key: string): Rule =>
  rule((value) => (!isObject(value) || Object.hasOwn(value, key) ? undefined : `must have ${key}`))

/**
 * A typebox 1.x refinement. It receives the revived value, as its type promises.
 */
export const refinementRule = (shape: Shape, refinement: Rule): Rule =>
  rule((wire) => {
    try {
      const value = receiveTrusted(
        planFor([shape]),
        wire,
        { skipCodecs: true, fill: 'defaults' },
        () => wire,
      )
      const result: unknown = markHandled(refinement.check(value))
      if (!(result instanceof Promise)) return result ? undefined : refinement.error(value)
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
