import { shorten } from '../../shared/read/reading.js'
import { RouteError, type Issue } from '../../shared/route-error.js'

const CODES = {
  400: 'INVALID_REQUEST',
  413: 'BODY_TOO_LARGE',
  415: 'UNSUPPORTED_MEDIA_TYPE',
} as const

const STATUS_NAMES: Record<number, string> = {
  400: 'Bad Request',
  413: 'Payload Too Large',
  415: 'Unsupported Media Type',
}

/** The error for a body that cannot be read. */
export function refuseBody(
  route: string,
  status: keyof typeof CODES,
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

export const tooManyBytes = (route: string, most: number): RouteError =>
  refuseBody(route, 413, `has more than ${most} bytes (limits.bodyBytes)`)

/** Whether an error is a reader's refusal of a request, and not a fault of the server. */
export const isRefusal = (
  error: unknown,
): error is RouteError & { status: number; issues: Issue[] } =>
  error instanceof RouteError &&
  !!error.issues &&
  !error.response &&
  error.code === CODES[error.status as 400]

/** The JSON that a refused request gets, on every server. */
export const toErrorBody = ({ status, code, message, issues }: RouteError): object => ({
  statusCode: status,
  code,
  error: STATUS_NAMES[status!],
  message,
  issues,
})
