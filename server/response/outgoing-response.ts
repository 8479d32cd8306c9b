import type { Stream } from './streams.js'

/** The part of a host's response that a writer reads. */
export interface HostResponse {
  readonly statusCode: number
  getHeader(name: string): unknown
}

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
  /** Runs the app's `mapError` on such an error. */
  mapError(error: unknown): Promise<unknown>
}

/** Throws an error for an invalid response, with the given detail. */
export type Fail = (detail: string) => never

/** Headers that a handler may have set for its own body, which an error response must not keep. */
export const BODY_HEADERS = [
  'content-type',
  'content-length',
  'content-encoding',
  'content-disposition',
]
