import { mediaTypeOf } from '../../../shared/media-type.js'
import { bodyError } from '../../common/request-error.js'
import { decodeExtendedValue, parseParameters } from './parameters.js'

/** A part's parsed headers. */
export interface PartHead {
  /** The field's name as it was sent, such as `rows[0][x]`. */
  readonly key: string
  /** `key` without a trailing index. */
  readonly name: string
  /** `undefined` if the part has no such parameter, which is not the same as an empty one. */
  readonly filename: string | undefined
  readonly type: string
}

const utf8 = new TextDecoder('utf-8', { fatal: true })

/** A line break that does not fold a header onto the next line. */
const HEADER_END = /\r\n(?![ \t])/

function decodeHead(route: string, bytes: Uint8Array): string {
  try {
    return utf8.decode(bytes)
  } catch {
    throw bodyError(route, 400, 'has a field or a file name that is not valid UTF-8')
  }
}

/** Headers by their names in lower case. The values of a repeated one are joined, as in HTTP. */
function parseHeaders(head: string): Map<string, string> {
  const headers = new Map<string, string>()
  for (const line of head.split(HEADER_END)) {
    const colon = line.indexOf(':')
    if (colon < 0) continue
    const name = line.slice(0, colon).trim().toLowerCase()
    const value = line.slice(colon + 1).trim()
    headers.set(name, headers.has(name) ? `${headers.get(name)}, ${value}` : value)
  }
  return headers
}

function parseDisposition(route: string, disposition: string): Map<string, string> {
  const [firstLine, ...foldedLines] = disposition.split('\r\n')
  const parameters = parseParameters(firstLine)
  if (!parameters) throw bodyError(route, 400, 'has a field or a file name with no closing quote')
  const given = new Map(parameters)
  if (firstLine.endsWith(';') && !given.has('name')) {
    throw bodyError(route, 400, 'has a part with no name; write each header on one line')
  }
  if (foldedLines.some((line) => /name/i.test(line))) {
    throw bodyError(route, 400, 'has a name on a folded line; write each header on one line')
  }
  return given
}

/**
 * Browsers percent-encode `"`, CR and LF in a name (HTML, "multipart/form-data encoding
 * algorithm"), and leave backslashes alone. Other clients escape `"` and `\` with a backslash.
 */
const unescapeName = (name: string): string =>
  name.replace(/\\(["\\])/g, '$1').replace(/%(22|0D|0A)/g, decodeURIComponent)

/** A name from its extended parameter, such as `filename*`, or else from its plain one. */
function readName(route: string, given: Map<string, string>, name: string): string | undefined {
  const plain = given.get(name)
  const extended = given.get(`${name}*`)
  const decoded = extended && decodeExtendedValue(extended)
  if (decoded) return decoded
  if (plain !== undefined) return unescapeName(plain)
  if (extended && decoded === undefined) {
    throw bodyError(route, 400, `has an invalid ${name}*; write it like UTF-8''%C3%A9`)
  }
  return decoded
}

/** Parses the headers of a part of `multipart/form-data` (RFC 7578). */
export function parsePartHead(route: string, bytes: Uint8Array): PartHead {
  const headers = parseHeaders(decodeHead(route, bytes))
  const given = parseDisposition(route, headers.get('content-disposition') ?? '')
  const key = readName(route, given, 'name') ?? ''
  return {
    key,
    name: key.replace(/\[\d*\]$/, ''),
    filename: readName(route, given, 'filename'),
    type: mediaTypeOf(headers.get('content-type')) || 'text/plain',
  }
}
