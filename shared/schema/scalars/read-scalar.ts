import { UNSAFE_INTEGER } from '../validation/exact-numbers.js'
import type { ValuePlan } from '../plan/plan.js'
import { parseDate } from './date.js'

/**
 * A reading of text. An `exact` one is how a writer spells the value; the others are how people do.
 */
export interface Scalar {
  value: unknown
  exact?: boolean
  error?: string
}

const DECIMAL = /^[+-]?(?:\d+(?:\.\d*)?|\.\d+)(?:e[+-]?\d+)?$/i

function readNumber(text: string, integer: boolean): Scalar | undefined {
  const value = Number(text)
  if (`${value}` === text && (integer ? Number.isSafeInteger(value) : isFinite(value))) {
    return { value, exact: true }
  }
  const digits = text.trim()
  if (!DECIMAL.test(digits) || !isFinite(value)) return
  if (Math.abs(value) > Number.MAX_SAFE_INTEGER && (integer || /^[+-]?\d+$/.test(digits))) {
    return { value: text, error: UNSAFE_INTEGER }
  }
  if (!integer) return { value }
  // `1.0000000000000000001` and `1e-400` only round to integers.
  const [mantissa, exponent = 0] = digits.toLowerCase().split('e')
  const [whole, fraction = ''] = mantissa.replace(/^[+-]/, '').split('.')
  return /[1-9]/.test((whole + fraction).slice(Math.max(0, whole.length + Number(exponent))))
    ? undefined
    : { value }
}

function readBoolean(text: string): Scalar | undefined {
  const word = text.trim()
  const value = /^(true|1|on|yes)$/i.test(word)
  return value || /^(false|0|off|no)$/i.test(word)
    ? { value, exact: text === `${value}` }
    : undefined
}

/** A `+` that was not encoded arrives as a space. */
const withZoneSign = (text: string): string =>
  text.replace(/^(.*[Tt ]\d\d:\d\d[\d:.]*) (\d\d(?::?\d\d)?)$/, '$1+$2')

function readAs(type: string, text: string): Scalar | undefined {
  if (type === 'number' || type === 'integer') return readNumber(text, type === 'integer')
  if (type === 'boolean') return readBoolean(text)
  if (type === 'bigint') {
    const digits = text.trim().replace(/^\+/, '')
    return /^-?\d+$/.test(digits) ? { value: digits, exact: digits === text } : undefined
  }
  if (type === 'Date' && text.length < 100) {
    const date = parseDate(withZoneSign(text.trim()))
    return date && { value: date.toISOString(), exact: /^[+-]?\d{4,6}-\d\d-\d\d(T|$)/i.test(text) }
  }
}

/**
 * Reads text as the type that a plan asks for. Text that is no such value stays text, for the
 * validator to refuse.
 */
export function readScalar({ types = [], values, parts }: ValuePlan, text: string): Scalar {
  if (types.length === 1 && types[0] === 'string') {
    const mayLackSign =
      text.length < 100 && text.includes(' ') && parts.some(({ format }) => format === 'date-time')
    return { value: mayLackSign ? withZoneSign(text) : text }
  }
  const takesText = values ? values.includes(text) : types.includes('string')
  let loose: Scalar | undefined
  for (const type of types) {
    const scalar = readAs(type, text)
    if (!scalar) continue
    // A big integer stays digits until it has been checked.
    const isListed =
      !values ||
      values.some((value) => (typeof value === 'bigint' ? `${value}` : value) === scalar.value)
    if (!isListed) continue
    if (scalar.exact) return scalar
    loose ??= scalar
  }
  return (!takesText && loose) || { value: text }
}
