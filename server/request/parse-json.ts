import { pastLimit, type Limits } from '../../shared/read/limits.js'
import { isObject } from '../../shared/values.js'
import { bodyError } from '../common/request-error.js'

const [QUOTE, BACKSLASH, OPEN_ARRAY, CLOSE_ARRAY, OPEN_OBJECT, CLOSE_OBJECT, ZERO, NINE] =
  Array.from('"\\[]{}09', (mark) => mark.charCodeAt(0))

/** JSON up to this length is cheap to parse, however deeply it is nested. */
const SHORT_TEXT_LENGTH = 100_000

/** A double holds any integer with this many digits exactly. */
const SAFE_DIGITS = 15

const tooDeep = (route: string, limits: Limits): Error =>
  bodyError(route, 400, pastLimit(limits, 'jsonDepth', 'levels of JSON'))

/** Whether `JSON.parse` would round an integer to one that is written differently. */
function isRounded(digits: string): boolean {
  const value = Number(digits)
  return isFinite(value) && `${value}` !== digits && BigInt(value) !== BigInt(digits)
}

/** The index of the closing quote of the string that opens at `start`. */
function endOfString(text: string, start: number): number {
  let at = start + 1
  while (at < text.length && text.charCodeAt(at) !== QUOTE) {
    at += text.charCodeAt(at) === BACKSLASH ? 2 : 1
  }
  return at
}

const isDigit = (code: number): boolean => code >= ZERO && code <= NINE

/** Whether the digits from `start` to `end` are a whole number that would be rounded. */
function isRoundedAt(text: string, start: number, end: number): boolean {
  if (end - start <= SAFE_DIGITS || text[start] === '0') return false
  // The digits of a fraction or an exponent follow a digit and a mark. The `e` of `true` does not.
  const isAfterMark = /\d[.eE][+-]?$/.test(text.slice(Math.max(0, start - 3), start))
  return !isAfterMark && !/[.eE]/.test(text.charAt(end)) && isRounded(text.slice(start, end))
}

/**
 * Rejects deep nesting before parsing, and replaces each integer that would be rounded with
 * infinity. Validation then rejects the value if the schema declares it, and drops it if not.
 */
function prescan(route: string, text: string, limits: Limits): string {
  let depth = 0
  let scanned = ''
  let copied = 0
  for (let at = 0; at < text.length; at++) {
    const code = text.charCodeAt(at)
    if (code === QUOTE) at = endOfString(text, at)
    else if (code === CLOSE_ARRAY || code === CLOSE_OBJECT) depth--
    else if (code === OPEN_ARRAY || code === OPEN_OBJECT) depth++
    else if (isDigit(code)) {
      const start = at
      while (isDigit(text.charCodeAt(at + 1))) at++
      if (!isRoundedAt(text, start, at + 1)) continue
      scanned += `${text.slice(copied, start)}1e999`
      copied = at + 1
    }
    if (depth > limits.jsonDepth) throw tooDeep(route, limits)
  }
  return copied ? scanned + text.slice(copied) : text
}

/** Whether a parsed value is within the depth limit, and has no number that may be rounded. */
function isWithinLimits(value: unknown, levels: number): boolean {
  if (typeof value === 'number') return Math.abs(value) <= Number.MAX_SAFE_INTEGER
  if (!isObject(value)) return true
  if (!levels) return false
  if (Array.isArray(value)) return value.every((item) => isWithinLimits(item, levels - 1))
  for (const key in value) if (!isWithinLimits(value[key], levels - 1)) return false
  return true
}

/** `prescan` costs as much as parsing, so short JSON is parsed first and scanned only if needed. */
function parseIfWithinLimits(text: string, limits: Limits): unknown {
  if (text.length > SHORT_TEXT_LENGTH) return undefined
  try {
    const value: unknown = JSON.parse(text)
    return isWithinLimits(value, limits.jsonDepth) ? value : undefined
  } catch {
    return undefined
  }
}

/** A JSON body's value; `undefined` for an empty one. */
export function parseJson(route: string, text: string, limits: Limits): unknown {
  const parsed = parseIfWithinLimits(text, limits)
  if (parsed !== undefined) return parsed
  const scanned = prescan(route, text, limits)
  try {
    return JSON.parse(scanned)
  } catch (error) {
    if (!text.trim()) return undefined
    if (text.includes('\0')) {
      throw bodyError(
        route,
        400,
        'is not valid JSON: it has NUL bytes, as UTF-16 does; send UTF-8, or name the charset',
      )
    }
    throw bodyError(route, 400, `is not valid JSON: ${(error as Error).message}`)
  }
}

/** Enforces the depth limit on a value from the app's own body parser. */
export function checkDepth(route: string, value: unknown, limits: Limits, depth = 1): void {
  if (!isObject(value)) return
  if (depth > limits.jsonDepth) throw tooDeep(route, limits)
  for (const item of Object.values(value)) checkDepth(route, item, limits, depth + 1)
}

/** Whether JSON text may contain the key `__proto__`, literally or with escapes. */
export const mayHaveProtoKey = (text: string): boolean =>
  text.includes('__proto__') || text.includes('\\u00')

/** Each object in a parsed value that has `__proto__` as a key. */
export function objectsWithProtoKey(value: unknown): object[] {
  if (!isObject(value)) return []
  const inner = Object.values(value).flatMap(objectsWithProtoKey)
  return Object.hasOwn(value, '__proto__') ? [value, ...inner] : inner
}
