import { isObject } from '../../shared/values.js'

/** The part of a host's response that a writer reads. */
export interface HostResponse {
  readonly statusCode: number
  getHeader(name: string): unknown
}

/** A body that is read as it is sent. A Node stream is an async iterable. */
export type Stream = ReadableStream<Uint8Array> | AsyncIterable<Uint8Array | string>

/** What to send for a handler's value. An adapter only has to copy this to its host's response. */
export interface OutgoingResponse {
  /** Set if the value has a status of its own. */
  status?: number
  headers?: Record<string, string | string[]>
  /** Whether `body` is a value to write as JSON. Otherwise it is text, bytes or nothing. */
  json?: boolean
  body?: unknown
  stream?: Stream
}

/** The options for sending one response. */
export interface SendOptions {
  /** The request is a HEAD, so no stream is read. */
  readonly head: boolean
  /** Receives errors that occur after the status has been sent. */
  log(error: unknown): void
}

/** Throws an error for an invalid response, with the given detail. */
export type Fail = (detail: string) => never

export const isStream = (value: unknown): value is Stream =>
  isObject(value) && (Symbol.asyncIterator in value || typeof value.getReader === 'function')

/** Releases a stream that will not be read. */
export function discardStream(stream: Stream): void {
  const { destroy, on, cancel } = stream as unknown as Record<
    string,
    (...given: unknown[]) => unknown
  >
  const ignore = (): void => {}
  if (destroy && on) {
    on.call(stream, 'error', ignore)
    destroy.call(stream)
  } else if (cancel) Promise.resolve(cancel.call(stream)).catch(ignore)
  else (stream as AsyncIterable<unknown>)[Symbol.asyncIterator]().return?.().catch(ignore)
}

/** Headers that a handler may have set for its own body, which an error response must not keep. */
export const BODY_HEADERS = [
  'content-type',
  'content-length',
  'content-encoding',
  'content-disposition',
]
