/** A quoted string in which a backslash escapes the next character, with no quote left over. */
const ESCAPED = /"((?:\\.|[^"\\])*)"(?=[^";]*(?:;|$))/
/** Browsers do not escape a backslash at the end of a name, and some clients do not escape quotes. */
const UNESCAPED = /"(.*?)"(?=\s*(?:;|$))/
const BARE = /([^;\n]*)/
const PARAMETER = new RegExp(
  String.raw`;\s*([^\s=;]+)\s*=\s*(?:${ESCAPED.source}|${UNESCAPED.source}|${BARE.source})`,
  'gs',
)

const EXTENDED_VALUE = /^([\w-]*)'[^']*'(.*)$/s

/**
 * A header's parameters, with their names in lower case, and their values unquoted but not
 * unescaped; `undefined` if a quote is not closed.
 */
export function parseParameters(header: string): [name: string, value: string][] | undefined {
  const parameters: [string, string][] = []
  for (const [, name, escaped, unescaped, bare] of header.matchAll(PARAMETER)) {
    if (bare?.startsWith('"')) return undefined
    parameters.push([name.toLowerCase(), escaped ?? unescaped ?? bare.trim()])
  }
  return parameters
}

const PERCENT = 0x25

/** `NaN` for any other byte. */
const hexDigit = (byte: number): number => parseInt(String.fromCharCode(byte), 16)

function percentDecode(text: string): Uint8Array {
  const bytes = new TextEncoder().encode(text)
  let length = 0
  for (let at = 0; at < bytes.length; at++) {
    const escaped =
      bytes[at] === PERCENT ? hexDigit(bytes[at + 1]) * 16 + hexDigit(bytes[at + 2]) : NaN
    bytes[length++] = isNaN(escaped) ? bytes[at] : escaped
    if (!isNaN(escaped)) at += 2
  }
  return bytes.subarray(0, length)
}

/** An unknown charset is read as UTF-8, which is right for ASCII and rejects most other text. */
function decoderFor(charset: string): TextDecoder {
  const options = { fatal: true, ignoreBOM: true }
  try {
    return new TextDecoder(charset, options)
  } catch {
    return new TextDecoder('utf-8', options)
  }
}

/** Decodes a value such as `UTF-8''%C3%A9.txt` (RFC 8187); `undefined` if it is invalid. */
export function decodeExtendedValue(value: string): string | undefined {
  const match = EXTENDED_VALUE.exec(value)
  if (!match) return undefined
  const [, charset, encoded] = match
  try {
    return decoderFor(charset).decode(percentDecode(encoded))
  } catch {
    return undefined
  }
}
