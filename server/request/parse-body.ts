import type { IncomingHttpHeaders, IncomingMessage } from 'node:http'
import type { Readable, Transform } from 'node:stream'
import { createBrotliDecompress, createGunzip, createInflate } from 'node:zlib'
import getRawBody from 'raw-body'
import { isOfType, mediaTypeOf } from '../../shared/media-type.js'
import { nestFields, splitPairs, type Fields, type Pair } from '../../shared/read/fields.js'
import { Reading } from '../../shared/read/reading.js'
import { isRefusal, refuseBody } from '../common/refusal.js'
import { decodeText } from './decode-text.js'
import { checkDepth, parseJson } from './parse-json.js'
import { parseMultipart } from './parse-multipart.js'
import { asParsed, type RequestReader } from './request-reader.js'

const DECOMPRESSORS = new Map<string, () => Transform>([
  ['gzip', createGunzip],
  ['x-gzip', createGunzip],
  ['deflate', createInflate],
  ['br', createBrotliDecompress],
])

/**
 * How long the rest of a refused body is thrown away. Closing at once would reset the connection
 * before the client had read the answer.
 */
const LINGER_MS = 2000

const isEmpty = (headers: IncomingHttpHeaders, http2: boolean): boolean =>
  headers['content-length'] === '0' ||
  (!http2 && headers['content-length'] === undefined && headers['transfer-encoding'] === undefined)

const charsetOf = (headers: IncomingHttpHeaders): string | undefined =>
  /;\s*charset\s*=\s*"?([^\s";]+)/i.exec(headers['content-type'] ?? '')?.[1]

function checkType(
  { route, body: { contentType } }: RequestReader,
  headers: IncomingHttpHeaders,
): void {
  const type = mediaTypeOf(headers['content-type'])
  if (!isOfType(type, contentType!)) {
    throw refuseBody(
      route.name,
      415,
      `must be ${mediaTypeOf(contentType)}, but ${type ? `is ${type.slice(0, 60)}` : 'has no content type'}`,
    )
  }
}

function toFields({ route, limits }: RequestReader, pairs: Pair[]): Fields {
  const reading = new Reading(route.name, limits)
  const fields = nestFields(pairs, 'body', reading)
  if (!fields) throw reading.error()
  return asParsed(fields)
}

function parseText(reader: RequestReader, text: string): unknown {
  const { route, limits, body } = reader
  if (!body.kind) return parseJson(route.name, text, limits)
  return body.kind === 'form' ? toFields(reader, splitPairs(text, limits.queryPairs)) : text
}

const parseBytes = (reader: RequestReader, bytes: Buffer, headers: IncomingHttpHeaders): unknown =>
  reader.body.kind === 'binary'
    ? bytes
    : parseText(reader, decodeText(reader.route.name, bytes, charsetOf(headers)))

function decompress(route: string, request: IncomingMessage): Readable {
  const encoding = request.headers['content-encoding']?.trim().toLowerCase()
  if (!encoding || encoding === 'identity') return request
  const stream = DECOMPRESSORS.get(encoding)?.()
  if (!stream) {
    throw refuseBody(
      route,
      415,
      `has the content encoding "${encoding.slice(0, 40)}"; send gzip, deflate, br or none`,
    )
  }
  request.once('error', (error) => stream.destroy(error))
  // The reader reports an error; one that comes after it has left must not be uncaught.
  return request.pipe(stream).on('error', () => {})
}

function discard(request: IncomingMessage): void {
  request.unpipe()
  request.resume()
  if (request.complete !== false || request.destroyed) return
  const timer = setTimeout(() => request.destroy(), LINGER_MS).unref()
  request.once('close', () => clearTimeout(timer))
}

/**
 * Reads a request's body into JSON, fields, text or bytes; `undefined` if it has none.
 *
 * @param payload the body, where the app has put a stream of its own after the request
 */
export async function parseBody(
  reader: RequestReader,
  request: IncomingMessage,
  maxBytes: number,
  payload: Readable = request,
): Promise<unknown> {
  const { name } = reader.route
  const { headers } = request
  if (!reader.body.contentType || isEmpty(headers, request.httpVersionMajor === 2)) return
  let stream = payload
  try {
    checkType(reader, headers)
    if (request.destroyed && !request.complete) throw Error('the connection has closed')
    if (payload === request) stream = decompress(name, request)
    const length = stream === request ? headers['content-length'] : undefined
    if (reader.body.kind === 'multipart') {
      return toFields(
        reader,
        await parseMultipart(reader, stream, headers['content-type']!, Number(length), maxBytes),
      )
    }
    const bytes = getRawBody(stream, { length, limit: maxBytes })
    // A hook or middleware may have paused it, and raw-body only listens.
    stream.resume()
    return parseBytes(reader, await bytes, headers)
  } catch (error) {
    discard(request)
    if (stream !== payload) stream.destroy()
    if (isRefusal(error)) throw error
    const { status, message } = error as { status?: number; message: string }
    throw status === 413
      ? refuseBody(name, 413, `has more than ${maxBytes} bytes (limits.bodyBytes)`)
      : refuseBody(name, 400, `could not be read: ${message}`)
  }
}

/** As `parseBody`, for a body that the app's own parser has already read. */
export function adoptBody(
  reader: RequestReader,
  { headers, httpVersionMajor }: IncomingMessage,
  body: unknown,
): unknown {
  const {
    route,
    limits,
    body: { contentType, kind },
  } = reader
  if (!contentType || isEmpty(headers, httpVersionMajor === 2)) return
  checkType(reader, headers)
  if (kind !== 'multipart' && Buffer.isBuffer(body)) return parseBytes(reader, body, headers)
  if (typeof body === 'string' && (kind === 'text' || kind === 'form')) {
    return parseText(reader, body)
  }
  if (body === undefined || (kind && kind !== 'form')) {
    throw Error(
      `${route.name}: other middleware has consumed the ${kind ?? 'JSON'} body; keep it off this route`,
    )
  }
  checkDepth(route.name, body, limits)
  return body
}
