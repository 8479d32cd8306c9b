import { BOM_HEADER } from '../../shared/bodies/raw.js'
import type { Declared } from '../../shared/contract/body.js'
import { isOfType, mediaTypeOf } from '../../shared/media-type.js'
import type { Fail, HostResponse, OutgoingResponse } from './outgoing-response.js'
import { isStream } from './streams.js'

/** The content type to send, given a declared one that may contain a `*`. */
function typeFor({ kind, contentType }: Declared, value: unknown): string {
  if (value instanceof Blob && value.type && isOfType(mediaTypeOf(value.type), contentType!)) {
    return value.type
  }
  if (!contentType!.includes('*')) return contentType!
  return kind === 'text' ? 'text/plain' : 'application/octet-stream'
}

/** A client on another origin sees only the headers that are exposed. */
function bomHeadersFor(host: HostResponse): Record<string, string> {
  const exposed = [host.getHeader('access-control-expose-headers') ?? [], BOM_HEADER].flat()
  return { [BOM_HEADER]: '1', 'access-control-expose-headers': exposed.join(', ') }
}

/** The response for bytes, a `Blob` or a stream; `undefined` for any other value. */
export function toContent(value: unknown): OutgoingResponse | undefined {
  if (ArrayBuffer.isView(value)) {
    return { body: new Uint8Array(value.buffer, value.byteOffset, value.byteLength) }
  }
  if (value instanceof ArrayBuffer) return { body: new Uint8Array(value) }
  if (value instanceof Blob) {
    return { stream: value.stream(), headers: { 'content-length': `${value.size}` } }
  }
  return isStream(value) ? { stream: value } : undefined
}

/** Writes a response that is declared as `text` or `binary`. */
export function writeRaw(
  declared: Declared,
  host: HostResponse,
  value: unknown,
  checkResponses: boolean,
  fail: Fail,
): OutgoingResponse {
  const { kind, contentType } = declared
  const type = (host.getHeader('content-type') as string | undefined) ?? typeFor(declared, value)
  if (checkResponses && !isOfType(mediaTypeOf(type), contentType!)) {
    fail(`must be ${contentType}, but is ${type}; set the content type`)
  }
  const inUtf8 = `${mediaTypeOf(type)}; charset=utf-8`
  if (kind === 'text' && typeof value === 'string') {
    const marks = value[0] === '\ufeff' && bomHeadersFor(host)
    return { body: value, headers: { 'content-type': inUtf8, ...marks } }
  }
  const response =
    toContent(value) ??
    fail(`needs ${kind === 'text' ? 'a string, ' : ''}bytes, a Blob or a stream`)
  const keepsType = kind !== 'text' || /charset=/i.test(type)
  return {
    ...response,
    headers: { ...response.headers, 'content-type': keepsType ? type : inUtf8 },
  }
}
