import { BARE_PART } from '../../../shared/bodies/write-parts.js'
import { isJsonType } from '../../../shared/media-type.js'
import { Parsed, type Leaf } from '../../../shared/read/fields.js'
import { shorten } from '../../../shared/read/validation.js'
import type { ValuePlan } from '../../../shared/schema/index.js'
import { bodyError, isRequestError } from '../../common/request-error.js'
import type { ByteBlocks } from '../byte-blocks.js'
import { decodeText } from '../decode-text.js'
import { parseJson } from '../parse-json.js'
import type { RequestReader } from '../request-reader.js'
import { expectsJson, isTyped, JSON_START, needsJson, plansOfPart } from './field-types.js'
import type { PartHead } from './part-head.js'

/** Keeps a leading U+FEFF, which in a field's text, as in a file name, is data and not a BOM. */
const utf8 = new TextDecoder('utf-8', { fatal: true, ignoreBOM: true })
const lenientUtf8 = new TextDecoder()

/** Whether a part that has content is sent as a file. A file need not have a name (RFC 7578, 4.2). */
export const isSentAsFile = ({ filename, type }: PartHead): boolean =>
  filename !== undefined || !type.startsWith('text/')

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
    throw isRequestError(error)
      ? bodyError(route, 400, error.issues[0].message, [shorten(name, 64)])
      : error
  }
}

const toFile = ({ filename = '', type }: PartHead, content: ByteBlocks): File =>
  new File(content.list() as BlobPart[], filename, { type })

/** Whether a part is a file, in a field for which the schema declares none. */
function isUndeclaredFile(head: PartHead, size: number, plans: ValuePlan[]): boolean {
  const { filename, type } = head
  // The client sends text with line breaks as a blob, which most runtimes name "blob".
  if (type === 'text/plain' && (!filename || filename === 'blob')) return false
  if (filename) return true
  // Clients also give types to the parts of plain fields, so with no name the schema decides.
  if (!size || isTyped(plans)) return false
  return filename === '' || (isSentAsFile(head) && !isJsonType(type))
}

/** The value of a part in a field for which the schema declares no files. */
function readField(reader: RequestReader, head: PartHead, content: ByteBlocks): Leaf {
  const plans = plansOfPart(reader, head.key)
  const isJson =
    (isJsonType(head.type) && expectsJson(reader, head.name)) ||
    (needsJson(plans) && JSON_START.test(lenientUtf8.decode(content.bytes())))
  if (isJson) return readJson(reader, head, content.bytes())
  if (isUndeclaredFile(head, content.size, plans)) return toFile(head, content)
  return readText(reader.route.name, head, content.bytes())
}

/**
 * A part's value; `undefined` for a file input with no file selected.
 *
 * @param isFileField whether the schema has files under the part's name
 */
export function readPart(
  reader: RequestReader,
  head: PartHead,
  content: ByteBlocks,
  isFileField: boolean,
): Leaf | undefined {
  const { filename, type } = head
  const isEmpty = !content.size
  if (isEmpty && !filename && (isFileField || type === 'application/octet-stream')) return undefined
  if (isEmpty && type === BARE_PART) return null
  if (!isFileField) return readField(reader, head, content)
  if (isSentAsFile(head)) return toFile(head, content)
  return readText(reader.route.name, head, content.bytes())
}
