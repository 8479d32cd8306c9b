/** Control characters, line separators, and the marks that reorder text on a screen. */
const UNPRINTABLE = /[^ -~\xa0-\uffff]|[\u2028-\u202e\u2066-\u2069]/g

const NAMED: Record<string, string> = { '\n': '\\n', '\r': '\\r', '\t': '\\t' }

const escape = (character: string): string =>
  NAMED[character] ?? `\\u${character.charCodeAt(0).toString(16).padStart(4, '0')}`

/**
 * Text from outside as one line for a terminal or a log, in which it cannot forge another line or
 * move the cursor. The escapes are those of JSON.
 *
 * @param maxLength the number of characters after which it is cut
 */
export function printable(text: string, maxLength = 500): string {
  const escaped = text.slice(0, maxLength + 1).replace(UNPRINTABLE, escape)
  if (escaped.length <= maxLength) return escaped
  return `${escaped.slice(0, maxLength).replace(/[\ud800-\udbff]$/, '')}…`
}
