import { isOfType, mediaTypeOf } from '../../shared/media-type.js'
import { splitPairs } from '../../shared/read/fields.js'
import { stripsProtoKeys } from '../../shared/schema/validation.js'
import { bodyError, isRequestError, tooManyBytes } from '../common/request-error.js'
import { validatorOf } from '../common/validator-of.js'
import { ByteBlocks, toHandlerBytes } from './byte-blocks.js'
import { decodeText } from './decode-text.js'
import type { HeaderMap } from './header-map.js'
import { MultipartSink } from './multipart/multipart-sink.js'
import { mayHaveProtoKey, objectsWithProtoKey, parseJson } from './parse-json.js'
import type { RequestReader } from './request-reader.js'

/** The host's interface to an unread body. */
export interface BodySource {
  readonly headers: HeaderMap
  /** Whether the bytes come straight from the client, and not from a stream the app substituted. */
  readonly isOriginalStream: boolean
  /** Passes each chunk to the consumer. If that throws, it stops and rejects with the error. */
  pump(consumer: ChunkConsumer): Promise<void>
  /** Whether the client has left. On some hosts an upload that is cut just ends. */
  isAborted(): boolean
}

/** Receives a body's chunks. */
export interface ChunkConsumer {
  /** If set, the body is decompressed before it reaches `onChunk`. */
  readonly encoding: Encoding | undefined
  onChunk(chunk: Uint8Array): void
  /** Receives each chunk of a compressed body before decompression. */
  onEncodedChunk(chunk: Uint8Array): void
}

const ENCODINGS = ['gzip', 'deflate', 'br'] as const

export type Encoding = (typeof ENCODINGS)[number]

/** Collects and parses one kind of body. `add` throws as soon as the body can be rejected. */
export interface Sink {
  /** Rejects a body of this size if it exceeds the limit: at once, or in `finish` at the latest. */
  checkSize(size: number): void
  add(chunk: Uint8Array): void
  finish(): unknown
}

const contentTypeOf = (headers: HeaderMap): string => `${headers['content-type'] ?? ''}`

const charsetOf = (headers: HeaderMap): string | undefined =>
  /;\s*charset\s*=\s*"?([^\s";]+)/i.exec(contentTypeOf(headers))?.[1]

export function checkType(
  { route, body: { contentType } }: RequestReader,
  headers: HeaderMap,
): void {
  const given = contentTypeOf(headers)
  if (given === contentType || isOfType(mediaTypeOf(given), contentType!)) return
  const type = mediaTypeOf(given).slice(0, 60)
  const found = type ? `is ${type}` : 'has no content type'
  throw bodyError(route.name, 415, `must be ${mediaTypeOf(contentType)}, but ${found}`)
}

function encodingOf(route: string, headers: HeaderMap): Encoding | undefined {
  const name = `${headers['content-encoding'] ?? ''}`.trim().toLowerCase()
  if (!name || name === 'identity') return undefined
  const encoding = name === 'x-gzip' ? 'gzip' : ENCODINGS.find((known) => known === name)
  if (encoding) return encoding
  const reason = `has the content encoding "${name.slice(0, 40)}"; send gzip, deflate, br or none`
  throw bodyError(route, 415, reason)
}

/**
 * Removes `__proto__` keys before the app's hooks can merge them into another object. If the schema
 * would have kept such a key, the request is rejected.
 */
function withoutProto(reader: RequestReader, value: unknown): unknown {
  const objects = objectsWithProtoKey(value)
  const isDoubtful =
    objects.length && !stripsProtoKeys(validatorOf(reader.body.schema!, true), value)
  const validation = isDoubtful ? reader.readBody(value) : undefined
  if (validation?.issues) throw validation.error()
  for (const object of objects) Reflect.deleteProperty(object, '__proto__')
  return value
}

export function parseText(reader: RequestReader, text: string): unknown {
  const { route, limits, body } = reader
  if (body.kind === 'form') return reader.toFields(splitPairs(text, limits.queryPairs))
  if (body.kind) return text
  const value = parseJson(route.name, text, limits)
  return mayHaveProtoKey(text) ? withoutProto(reader, value) : value
}

export function createSink(reader: RequestReader, headers: HeaderMap, maxBytes: number): Sink {
  const { route, body } = reader
  if (body.kind === 'multipart') return new MultipartSink(reader, contentTypeOf(headers), maxBytes)
  const blocks = new ByteBlocks()
  const checkSize = (size: number): void => {
    if (size > maxBytes) throw tooManyBytes(route.name, maxBytes)
  }
  return {
    checkSize,
    add(chunk) {
      checkSize(blocks.size + chunk.length)
      blocks.add(chunk)
    },
    finish: () =>
      body.kind === 'binary'
        ? toHandlerBytes(blocks.bytes())
        : parseText(reader, decodeText(route.name, blocks.bytes(), charsetOf(headers))),
  }
}

/** Turns a stream's error into a 400, unless an app's own stream has set an error status. */
function toBodyError(route: string, error: unknown, { isOriginalStream }: BodySource): unknown {
  const { statusCode = 0, message } = error as Error & { statusCode?: number }
  if (isRequestError(error) || (!isOriginalStream && statusCode >= 400)) return error
  return bodyError(route, 400, `could not be read: ${message}`)
}

/** Reads a body into JSON, fields, text or bytes; `undefined` if it has no bytes. */
export async function parseBody(
  reader: RequestReader,
  source: BodySource,
  maxBytes: number,
): Promise<unknown> {
  const { headers, isOriginalStream } = source
  const { name } = reader.route
  const declared = Number(headers['content-length'])
  if (!reader.body.contentType || (isOriginalStream && declared === 0)) return undefined
  const open = (): Sink => {
    checkType(reader, headers)
    return createSink(reader, headers, maxBytes)
  }
  let size = 0
  let encodedSize = 0
  try {
    // Without a content length, only the first chunk shows that there is a body.
    let sink = declared > 0 ? open() : undefined
    const encoding = isOriginalStream ? encodingOf(name, headers) : undefined
    const length = isOriginalStream && !encoding ? declared || 0 : 0
    sink?.checkSize(length)
    await source.pump({
      encoding,
      onChunk(chunk) {
        size += chunk.length
        if (size) (sink ??= open()).add(chunk)
      },
      onEncodedChunk(chunk) {
        encodedSize += chunk.length
        if (encodedSize) (sink ??= open()).checkSize(encodedSize)
      },
    })
    if (size < length) throw Error('it is shorter than its content length')
    if (!length && source.isAborted()) throw Error('the connection has closed')
    return size ? sink!.finish() : undefined
  } catch (error) {
    throw toBodyError(name, error, source)
  }
}
