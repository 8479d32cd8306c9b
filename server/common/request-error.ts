import { shorten, summarise } from '../../shared/read/validation.js'
import { RouteError, type Issue } from '../../shared/route-error.js'
import { isObject } from '../../shared/values.js'

const CODES = {
  400: 'INVALID_REQUEST',
  401: 'UNAUTHORIZED',
  413: 'BODY_TOO_LARGE',
  415: 'UNSUPPORTED_MEDIA_TYPE',
} as const

const STATUS_NAMES: Record<number, string> = {
  400: 'Bad Request',
  401: 'Unauthorized',
  413: 'Payload Too Large',
  415: 'Unsupported Media Type',
}

/** The error for a body that cannot be read. */
export function bodyError(
  route: string,
  status: 400 | 413 | 415,
  reason: string,
  path: Issue['path'] = [],
): RouteError {
  const issues: Issue[] = [{ in: 'body', path, message: shorten(reason, 200) }]
  return new RouteError(CODES[status], summarise(issues), { route, status, issues })
}

export const tooManyBytes = (route: string, maxBytes: number): RouteError =>
  bodyError(route, 413, `has more than ${maxBytes} bytes (limits.bodyBytes)`)

/** Whether an error rejects an invalid request, as opposed to reporting a server error. */
export const isRequestError = (
  error: unknown,
): error is RouteError & { status: number; issues: Issue[] } =>
  error instanceof RouteError &&
  !!error.issues &&
  !error.response &&
  error.code === CODES[error.status as 400]

export type Failure = RouteError & { status: number }

/** Whether an error was made by `failure`. One thrown by a client also has a `response`. */
export const isFailure = (error: unknown): error is Failure =>
  isRouteError(error) && error.code === 'FAILURE' && !error.response

/** Whether an error was thrown by a client, and holds another server's response. */
export const isUpstreamError = (error: unknown): error is RouteError =>
  isRouteError(error) && !!error.response

/** Compares by name, since the contract may use a different copy of this package. */
const isRouteError = (error: unknown): error is RouteError =>
  isObject(error) && error.name === 'RouteError'

/** The status that a host gives an error. An upstream response's status is not ours to send. */
export function statusOf(error: unknown): number {
  if (!isObject(error) || isUpstreamError(error)) return 500
  return Number(error.status ?? error.statusCode) || 500
}

/** Hosts and streams take a falsy error for success, so one that is thrown is replaced. */
export const toTruthyError = (thrown: unknown): unknown =>
  thrown || Error(`A function has thrown ${thrown === '' ? 'an empty string' : thrown}`)

/** Express would take a string such as 'route' for an instruction. */
export const toErrorObject = (thrown: unknown): object =>
  isObject(thrown) ? thrown : Error('A function has thrown what is no error', { cause: thrown })

/** Also true of an error from another realm, as Node's own are under Jest. */
export const isError = (value: unknown): boolean =>
  value instanceof Error || Object.prototype.toString.call(value) === '[object Error]'

/** The JSON body of a request error, which is the same on every host. */
export const toErrorBody = ({ status, code, message, issues }: RouteError): object => ({
  statusCode: status,
  code,
  error: STATUS_NAMES[status!],
  message,
  issues,
})

/**
 * The error for an async refinement, transform or decoder that has rejected. Its message may reach
 * the client, so the reason goes in `cause`. A `failure` is sent as it is.
 */
export function toRejectionError(route: string, reason: unknown): RouteError {
  if (isFailure(reason)) return reason
  const message = "an async refinement or decoder has failed; the server's log has the cause"
  return new RouteError('INVALID_SCHEMA', message, { route, status: 500, cause: reason })
}

export const isRejectionError = (error: unknown): boolean =>
  isRouteError(error) && error.code === 'INVALID_SCHEMA' && error.status === 500
