/** What went wrong. `docs/errors.md` gives the fix for each code. */
export type RouteErrorCode =
  | 'INVALID_PATTERN'
  | 'INVALID_CONTRACT'
  | 'INVALID_SCHEMA'
  | 'INVALID_HANDLERS'
  | 'INVALID_OPTION'
  | 'INVALID_VALUE'
  | 'UNKNOWN_ROUTE'
  | 'UNAVAILABLE_SCREEN'
  | 'INVALID_STATE'
  | 'INVALID_SNAPSHOT'
  | 'INVALID_REQUEST'
  | 'BODY_TOO_LARGE'
  | 'UNSUPPORTED_MEDIA_TYPE'
  | 'UNAUTHORIZED'
  | 'FAILURE'
  | 'INVALID_RESPONSE'
  | 'INVALID_REDIRECT'
  | 'UNEXPECTED_RESPONSE'
  | 'STREAM_FAILED'

/** One invalid value. A server never reports `hash` or `state`, which only a browser has. */
export interface Issue {
  in: 'params' | 'query' | 'headers' | 'body' | 'hash' | 'state'
  /** The keys that lead to the value; empty for the part as a whole. */
  path: (string | number)[]
  message: string
}

type Details = Pick<RouteError, 'route' | 'issues' | 'status' | 'body' | 'response' | 'cause'>

/**
 * The one error that this package throws.
 *
 * @example
 * if (error instanceof RouteError && error.code === 'INVALID_REQUEST') show(error.issues)
 */
export class RouteError extends Error {
  override readonly name = 'RouteError'
  declare readonly code: RouteErrorCode
  /** The route's name, where there is one. */
  declare readonly route?: string
  /** Each invalid value, where input was invalid. */
  declare readonly issues?: Issue[]
  /** The HTTP status that the client received, or that the server will send. */
  declare readonly status?: number
  /** A failure's body, or the one that the client received: parsed if JSON, and otherwise text. */
  declare readonly body?: unknown
  /** The response that the client received, with its body already read. */
  declare readonly response?: Response

  constructor(code: RouteErrorCode, message: string, details?: Details) {
    super(details?.route ? `${details.route}: ${message}` : message)
    Object.assign(this, { code }, details)
  }
}
