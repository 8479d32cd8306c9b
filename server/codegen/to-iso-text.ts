import { formatDate } from '../../shared/schema/index.js'

const [ZERO, DASH, T, COLON, DOT, Z] = Array.from('0-T:.Z', (mark) => mark.charCodeAt(0))

const ones = (number: number): number => ZERO + (number % 10)
const tens = (number: number): number => ones(Math.floor(number / 10))
const hundreds = (number: number): number => ones(Math.floor(number / 100))
const thousands = (number: number): number => ones(Math.floor(number / 1000))

/** Whether a value is a `Date` that formats itself in the standard way, as a subclass may not. */
export const isStockDate = (value: unknown): boolean =>
  value instanceof Date &&
  value.constructor === Date &&
  value.toISOString === Date.prototype.toISOString

/**
 * `formatDate` for a stock date, several times as fast as V8's `toISOString`. The text is made in one
 * piece, or `JSON.stringify` would have to join it.
 */
export function toIsoText(date: Date): string {
  const year = date.getUTCFullYear()
  if (!(year >= 0 && year <= 9999)) return formatDate(date)
  const month = date.getUTCMonth() + 1
  const day = date.getUTCDate()
  const hour = date.getUTCHours()
  const minute = date.getUTCMinutes()
  const second = date.getUTCSeconds()
  const milli = date.getUTCMilliseconds()
  // prettier-ignore
  return String.fromCharCode(
    thousands(year), hundreds(year), tens(year), ones(year), DASH,
    tens(month), ones(month), DASH,
    tens(day), ones(day), T,
    tens(hour), ones(hour), COLON,
    tens(minute), ones(minute), COLON,
    tens(second), ones(second), DOT,
    hundreds(milli), tens(milli), ones(milli), Z,
  )
}
