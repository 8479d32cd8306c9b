import type { IncomingMessage } from 'node:http'
import type { Readable } from 'node:stream'
import { createBrotliDecompress, createGunzip, createInflate } from 'node:zlib'
import { adoptBody } from '../request/adopt-body.js'
import {
  parseBody,
  type BodySource,
  type ChunkConsumer,
  type Encoding,
} from '../request/parse-body.js'
import type { RequestReader } from '../request/request-reader.js'
import { discardBody } from './discard-body.js'

const INFLATERS = { gzip: createGunzip, deflate: createInflate, br: createBrotliDecompress }

function inflate(request: Readable, encoding: Encoding): Readable {
  const stream = INFLATERS[encoding]()
  request.once('error', (error) => stream.destroy(error))
  return request.pipe(stream)
}

function pump(
  payload: Readable,
  { encoding, onChunk, onEncodedChunk }: ChunkConsumer,
): Promise<void> {
  return new Promise((resolve, reject) => {
    if (payload.readableEnded) return resolve()
    if (payload.destroyed) throw payload.errored ?? Error('the connection has closed')
    const stream = encoding ? inflate(payload, encoding) : payload
    const fail = (error: unknown): void => {
      stream.off('data', onData)
      payload.off('data', onEncodedData)
      if (stream !== payload) stream.destroy()
      reject(error)
    }
    const listenerFor =
      (consume: ChunkConsumer['onChunk']) =>
      (chunk: Uint8Array | string): void => {
        try {
          consume(typeof chunk === 'string' ? Buffer.from(chunk) : chunk)
        } catch (error) {
          fail(error)
        }
      }
    const [onData, onEncodedData] = [listenerFor(onChunk), listenerFor(onEncodedChunk)]
    if (encoding) payload.on('data', onEncodedData)
    stream.on('data', onData).on('end', resolve).on('error', fail)
    payload.on('close', () => payload.readableEnded || fail(Error('the connection has closed')))
    // A hook or middleware may have paused it.
    stream.resume()
  })
}

/**
 * Reads the body of a Node request, or reuses it if other code has already read it.
 *
 * @param payload the body stream, if the app has substituted its own for the request's
 */
export async function readNodeBody(
  reader: RequestReader,
  request: IncomingMessage,
  maxBytes: number,
  payload: Readable = request,
): Promise<unknown> {
  const isOriginalStream = payload === request
  // On HTTP/2, a request that is cut ends too.
  if (isOriginalStream && request.readableEnded && !request.aborted) {
    return adoptBody(reader, request)
  }
  const source: BodySource = {
    headers: request.headers,
    isOriginalStream,
    pump: (consumer) => pump(payload, consumer),
    isAborted: () => request.aborted,
  }
  try {
    return await parseBody(reader, source, maxBytes)
  } catch (error) {
    discardBody(request)
    throw error
  }
}
