import { fieldKeysOf, type Schema } from '../schema/index.js'
import { encode, rejectValue, toText } from './encode.js'

/** These hold an HTTP date (RFC 9110, 5.6.7). Any other header holds a date as ISO text. */
export const isHttpDate = (name: string, value: unknown): value is Date =>
  value instanceof Date &&
  !isNaN(+value) &&
  [
    'date',
    'expires',
    'last-modified',
    'if-modified-since',
    'if-unmodified-since',
    'if-range',
    'retry-after',
    'sunset',
  ].includes(name)

/** A header's value as text. A list is joined by commas (RFC 9110, 5.6.1). */
export function toHeaderText(route: string, name: string, value: unknown): string {
  if (isHttpDate(name, value)) return value.toUTCString()
  const list = Array.isArray(value)
  const texts = [value].flat().map((item) => toText(route, 'headers', [name], item))
  // HTTP trims header values, and carries bytes rather than Unicode.
  const isInvalid = (text: string): boolean =>
    /^[ \t]|[ \t]$|[^\t -~\x80-\xff]/.test(text) || (list && (!text || text.includes(',')))
  if (texts.some(isInvalid)) {
    const message = 'must be Latin-1 text with no space at its ends, and no comma in an item'
    rejectValue(route, 'headers', [name], message)
  }
  return texts.join(', ')
}

/**
 * Encodes the headers that a schema declares. Both `values` and the result have lower-case names.
 */
export function encodeHeaders(
  route: string,
  schema: Schema,
  values: Record<string, unknown>,
): Record<string, unknown> {
  const names = fieldKeysOf(schema)
  const encoded = encode(
    route,
    'headers',
    schema,
    Object.fromEntries(names.map((name) => [name, values[name.toLowerCase()]])),
  ) as Record<string, unknown>
  return Object.fromEntries(
    names.map((name) => {
      const lower = name.toLowerCase()
      const given = values[lower]
      return [
        lower,
        isHttpDate(lower, given) && given.toJSON() === encoded[name] ? given : encoded[name],
      ]
    }),
  )
}
