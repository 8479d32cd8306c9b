import { isObject } from '../../shared/schema/shape.js'

/** What a writer needs of a host's response. */
export interface HostResponse {
  readonly statusCode: number
  getHeader(name: string): unknown
}

/** A body that is read as it is sent. A Node stream is an async iterable. */
export type Stream = ReadableStream<Uint8Array> | AsyncIterable<Uint8Array | string>

/** What to send for a handler's value. It is all that an adapter has to connect to its host. */
export interface OutgoingResponse {
  /** Given where the value has a status of its own. */
  status?: number
  headers?: Record<string, string | string[]>
  /** Whether `body` is a value to write as JSON. Otherwise it is text, bytes or nothing. */
  json?: boolean
  body?: unknown
  stream?: Stream
}

/** The sending of one answer. */
export interface SendOptions {
  /** The request is a HEAD, so no stream is read. */
  readonly head: boolean
  /** Gets an error that comes after the status has been sent. */
  log(error: unknown): void
}

/** Gets what is wrong with a response, and throws. */
export type Fail = (detail: string) => never

export const isStream = (value: unknown): value is Stream =>
  isObject(value) && (Symbol.asyncIterator in value || typeof value.getReader === 'function')

/** Lets go of a stream that will not be read. */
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

/** What a handler may have set for the body that it meant to send, and an error's must not keep. */
export const BODY_HEADERS = [
  'content-type',
  'content-length',
  'content-encoding',
  'content-disposition',
]
