// Reads scalars from the text of a URL, a form or a header, where people write them in more ways
// than a sender does.
import { keywordValuesOf } from '../plan/keywords.js'
import type { ValuePlan } from '../plan/plan.js'
import { isDigits } from './bigint.js'
import { formatDate, looksLikeDate, parseDate } from './date.js'
import { isPastSafeRange, parsePrimitive, UNSAFE_INTEGER } from './number.js'

/** A scalar as JSON would hold it. It is `exact` if its text was in the canonical format. */
export interface Scalar {
  value: unknown
  exact?: boolean
  error?: string
}

const DECIMAL = /^[+-]?(?:\d+(?:\.\d*)?|\.\d+)(?:e[+-]?\d+)?$/i

function readNumber(text: string, integer: boolean): Scalar | undefined {
  const parsed = parsePrimitive(text)
  if (integer ? Number.isSafeInteger(parsed) : typeof parsed === 'number') {
    return { value: parsed, exact: true }
  }
  const value = Number(text)
  const digits = text.trim()
  if (!DECIMAL.test(digits) || !isFinite(value)) return
  if (isPastSafeRange(value) && (integer || /^[+-]?\d+$/.test(digits))) {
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
    ? { value, exact: parsePrimitive(text) === value }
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
    return isDigits(digits) ? { value: digits, exact: digits === text } : undefined
  }
  if (type === 'Date' && text.length < 100) {
    const date = parseDate(withZoneSign(text.trim()))
    return date && { value: formatDate(date), exact: looksLikeDate(text) }
  }
}

/** Reads text as the type that a plan expects. Other text stays text, for validation to reject. */
export function readScalar(plan: ValuePlan, text: string): Scalar {
  const { types = [], values } = plan
  if (types.length === 1 && types[0] === 'string') {
    const mayLackSign =
      text.length < 100 &&
      text.includes(' ') &&
      keywordValuesOf(plan, 'format').includes('date-time')
    return { value: mayLackSign ? withZoneSign(text) : text }
  }
  const allowsText = values ? values.includes(text) : types.includes('string')
  let loose: Scalar | undefined
  for (const type of types) {
    const scalar = readAs(type, text)
    if (!scalar) continue
    // A big integer stays digits until it has been validated.
    const isListed =
      !values ||
      values.some((value) => (typeof value === 'bigint' ? `${value}` : value) === scalar.value)
    if (!isListed) continue
    if (scalar.exact) return scalar
    loose ??= scalar
  }
  return (!allowsText && loose) || { value: text }
}
