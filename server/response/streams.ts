import { isObject } from '../../shared/values.js'
import { toTruthyError } from '../common/request-error.js'
import { isWebResponse } from './web-response.js'

/** A body that is read as it is sent. A Node stream is an async iterable. */
export type Stream = ReadableStream<Uint8Array> | AsyncIterable<Uint8Array | string>

interface NodeStream extends AsyncIterable<unknown> {
  on(event: string, listener: () => void): unknown
  destroy(): unknown
}

/** Reads any kind of stream. */
export interface StreamReader {
  next(): Promise<IteratorResult<unknown>>
  /** Releases the stream at once. A generator that is waiting ends only at its next `yield`. */
  close(): Promise<unknown>
}

export const isStream = (value: unknown): value is Stream =>
  isObject(value) && (Symbol.asyncIterator in value || typeof value.getReader === 'function')

const isNodeStream = (stream: object): stream is NodeStream => 'destroy' in stream && 'on' in stream

const ignore = (): void => {}

/** The iterators of web and Node streams are not used to close them, since they wait for a chunk. */
export function readerOf(stream: Stream): StreamReader {
  if ('getReader' in stream) {
    const reader = stream.getReader()
    return {
      next: () => reader.read() as Promise<IteratorResult<unknown>>,
      // This rejects only with an error that `next` reports too.
      close: () => reader.cancel().catch(ignore),
    }
  }
  const iterator = stream[Symbol.asyncIterator]()
  const next = async (): Promise<IteratorResult<unknown>> => iterator.next()
  if (!isNodeStream(stream)) return { next, close: async () => iterator.return?.() }
  // An error with no listener, such as a missing file's, would end the process.
  stream.on('error', ignore)
  return { next, close: async () => stream.destroy() }
}

function toBytes(chunk: unknown): Uint8Array {
  if (typeof chunk === 'string') return new TextEncoder().encode(chunk)
  if (ArrayBuffer.isView(chunk)) {
    return new Uint8Array(chunk.buffer, chunk.byteOffset, chunk.byteLength)
  }
  throw TypeError('A stream of a response must give bytes or text')
}

/** The next chunk of a response's body that is not empty; `undefined` at its end. */
export async function nextChunk(reader: StreamReader): Promise<Uint8Array | undefined> {
  try {
    for (let item = await reader.next(); !item.done; item = await reader.next()) {
      const bytes = toBytes(item.value)
      if (bytes.length) return bytes
    }
  } catch (error) {
    throw toTruthyError(error)
  }
}

/** Releases a stream that will not be read. */
export function discardStream(stream: Stream): void {
  try {
    readerOf(stream).close().catch(ignore)
  } catch {
    // It is locked, so its reader will release it.
  }
}

/** Releases the stream, if there is one, of a value that will not be sent. */
export function discardValue(value: unknown): void {
  const body = isWebResponse(value) ? value.body : value
  if (isStream(body)) discardStream(body)
}
