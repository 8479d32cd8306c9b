import { bodyError } from '../common/request-error.js'

const utf8 = new TextDecoder('utf-8', { fatal: true })

function encodingOf(bytes: Uint8Array, charset: string | undefined): string | undefined {
  // A byte-order mark overrides the declared charset, as it does in a browser.
  if (bytes[0] === 0xef && bytes[1] === 0xbb && bytes[2] === 0xbf) return 'utf-8'
  if (bytes[0] === 0xff && bytes[1] === 0xfe) return 'utf-16le'
  if (bytes[0] === 0xfe && bytes[1] === 0xff) return 'utf-16be'
  const label = charset?.toLowerCase().replace(/[-_]/g, '') ?? 'utf8'
  if (label === 'utf8' || label === 'usascii' || label === 'ascii') return 'utf-8'
  if (label === 'utf16') return bytes[0] === 0 ? 'utf-16be' : 'utf-16le'
  if (label === 'utf16le' || label === 'utf16be') return `utf-16${label.slice(5)}`
  if (label === 'iso88591' || label === 'latin1') return 'latin1'
}

/** Decodes a body. Bytes that are invalid in its encoding are rejected, never replaced. */
export function decodeText(route: string, bytes: Uint8Array, charset?: string): string {
  const encoding = encodingOf(bytes, charset)
  if (!encoding) {
    throw bodyError(
      route,
      415,
      `has the charset "${charset!.slice(0, 40)}"; send UTF-8, UTF-16 or ISO-8859-1`,
    )
  }
  if (encoding === 'latin1') {
    // 0x80 to 0x9f are control codes in Latin-1, so text with them is really Windows-1252 or UTF-8.
    // Without them Latin-1 and Windows-1252 agree, so either decoder works.
    if (!bytes.some((byte) => byte >= 0x80 && byte <= 0x9f)) {
      return new TextDecoder('latin1').decode(bytes)
    }
    throw bodyError(route, 400, 'is not ISO-8859-1, as its charset says; send UTF-8')
  }
  try {
    return (encoding === 'utf-8' ? utf8 : new TextDecoder(encoding, { fatal: true })).decode(bytes)
  } catch {
    throw bodyError(
      route,
      400,
      `is not valid ${encoding.toUpperCase()}; send UTF-8, or name the charset in the content type`,
    )
  }
}
