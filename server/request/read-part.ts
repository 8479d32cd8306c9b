import type { MultipartPart } from '@remix-run/multipart-parser'
import { BARE_PART } from '../../shared/bodies/write-parts.js'
import { isJsonType, mediaTypeOf } from '../../shared/media-type.js'
import { Parsed, type Leaf } from '../../shared/read/fields.js'
import { shorten } from '../../shared/read/validation.js'
import { expectsType, planOf, plansAtKey } from '../../shared/schema/index.js'
import { bodyError, isRequestError } from '../common/request-error.js'
import { decodeText } from './decode-text.js'
import { parseJson } from './parse-json.js'
import type { RequestReader } from './request-reader.js'

/** A part's parsed headers. */
export interface PartHead {
  /** The field's name as it was sent, such as `rows[0][x]`. */
  readonly key: string
  /** `key` without a trailing index. */
  readonly name: string
  readonly filename: string | undefined
  readonly type: string
}

const PARAMETER = /;\s*([^\s=;]+)\s*=\s*(?:"((?:\\.|[^"\\])*)"|([^;]*))/gs

/** Keeps a leading U+FEFF, which in a field's text, as in a file name, is data and not a BOM. */
const utf8 = new TextDecoder('utf-8', { fatal: true, ignoreBOM: true })

/**
 * Browsers percent-encode `"`, CR and LF in a name (HTML, "multipart/form-data encoding
 * algorithm"), and leave backslashes alone. Other clients escape `"` and `\` with a backslash.
 */
const unescapeName = (name: string): string =>
  name.replace(/\\(["\\])/g, '$1').replace(/%(22|0D|0A)/g, decodeURIComponent)

function headersOf(route: string, part: MultipartPart): MultipartPart['headers'] {
  try {
    return part.headers
  } catch {
    throw bodyError(route, 400, 'has a field or a file name that is not valid UTF-8')
  }
}

export function readPartHead(route: string, part: MultipartPart): PartHead {
  const { 'content-disposition': disposition = '', 'content-type': type } = headersOf(route, part)
  const given = new Map(
    Array.from(disposition.matchAll(PARAMETER), ([, name, quoted, bare]) => [
      name.toLowerCase(),
      unescapeName(quoted ?? bare.trim()),
    ]),
  )
  // The parser drops the continuation lines of a folded header.
  if (disposition.endsWith(';') && !given.has('name')) {
    throw bodyError(route, 400, 'has a part with no name; write each header on one line')
  }
  const key = given.get('name') ?? ''
  return {
    key,
    name: key.replace(/\[\d*\]$/, ''),
    filename: given.has('filename*') ? part.filename : given.get('filename'),
    type: mediaTypeOf(type) || 'text/plain',
  }
}

/** Whether a field expects an object or an array and not a string, so a JSON part is parsed. */
function expectsJson({ body }: RequestReader, name: string): boolean {
  const plans = plansAtKey(planOf(body.schema!), name)
  const expects = (type: string): boolean => plans.some((plan) => expectsType(plan, type))
  return (expects('object') || expects('array')) && !expects('string')
}

function readText(route: string, { name, filename }: PartHead, bytes: Uint8Array): string {
  try {
    // NUL bytes suggest UTF-16.
    if (filename || !bytes.includes(0)) return utf8.decode(bytes)
  } catch {
    // Rejected below.
  }
  throw bodyError(route, 400, 'is not valid UTF-8 text', [shorten(name, 64)])
}

function readJson(reader: RequestReader, { name }: PartHead, bytes: Uint8Array): Parsed {
  const route = reader.route.name
  try {
    return new Parsed(parseJson(route, decodeText(route, bytes), reader.limits))
  } catch (error) {
    throw isRequestError(error) ? bodyError(route, 400, error.issues[0].message, [name]) : error
  }
}

/**
 * A part's value; `undefined` for a file input with no file selected.
 *
 * @param isFileField whether the schema has files under the part's name
 */
export function readPart(
  reader: RequestReader,
  head: PartHead,
  part: MultipartPart,
  isFileField: boolean,
): Leaf | undefined {
  const { name, filename, type } = head
  const isEmpty = !part.size
  if (isEmpty && !filename && (isFileField || type === 'application/octet-stream')) return undefined
  if (isEmpty && type === BARE_PART) return null
  if (isJsonType(type) && !isFileField && expectsJson(reader, name)) {
    return readJson(reader, head, part.bytes)
  }
  // The client sends text with line breaks as a nameless blob.
  const isText = !filename || (!isFileField && filename === 'blob' && type === 'text/plain')
  if (isText) return readText(reader.route.name, head, part.bytes)
  return new File(part.content as BlobPart[], filename, { type })
}
