import { shorten } from '../../shared/read/validation.js'
import { RouteError, type Issue } from '../../shared/route-error.js'
import { isObject } from '../../shared/schema/shape.js'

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
  const message = shorten(reason, 200)
  return new RouteError(CODES[status], `${['body', ...path].join('.')} ${message}`, {
    route,
    status,
    issues: [{ in: 'body', path, message }],
  })
}

export const tooManyBytes = (route: string, maxBytes: number): RouteError =>
  bodyError(route, 413, `has more than ${maxBytes} bytes (limits.bodyBytes)`)

/** Whether an error is a reader's refusal of a request, and not a fault of the server. */
export const isRequestError = (
  error: unknown,
): error is RouteError & { status: number; issues: Issue[] } =>
  error instanceof RouteError &&
  !!error.issues &&
  !error.response &&
  error.code === CODES[error.status as 400]

/** Whether an error was made by `failure`. One that a client has thrown holds a response too. */
export const isFailure = (error: unknown): error is RouteError & { status: number } =>
  isRouteError(error) && error.code === 'FAILURE' && !error.response

/** Whether an error is another server's answer, which a client has thrown. */
export const isUpstreamError = (error: unknown): error is RouteError =>
  isRouteError(error) && !!error.response

/** By its name, since a contract may come with a copy of this package of its own. */
const isRouteError = (error: unknown): error is RouteError =>
  isObject(error) && error.name === 'RouteError'

/** The JSON that a refused request gets, on every server. */
export const toErrorBody = ({ status, code, message, issues }: RouteError): object => ({
  statusCode: status,
  code,
  error: STATUS_NAMES[status!],
  message,
  issues,
})
