import { discard, sleep, withJitter } from '../../shared/bodies/abort-and-backoff.js'
import type { Method } from '../../shared/contract/route.js'
import { RouteError } from '../../shared/route-error.js'
import { isRepeatable, type Middleware } from './middleware.js'
import { isNetworkError } from './network-errors.js'

export interface RetryOptions {
  /** The maximum number of attempts, including the first. Default 3. */
  attempts?: number | undefined
  /** The longest wait between two attempts, in milliseconds. Default 30,000. */
  maxWait?: number | undefined
  /** Default: GET, HEAD, OPTIONS, PUT and DELETE, which are safe to repeat (RFC 9110, 9.2.2). */
  methods?: readonly Method[] | undefined
}

const RETRY_STATUSES = [408, 429, 500, 502, 503, 504]
const FIRST_WAIT_MS = 300

/** `setTimeout` fires immediately for a longer delay. */
const MAX_TIMER_MS = 2 ** 31 - 1

/** `Retry-After` (seconds or a date) in milliseconds, or `NaN` if it is missing or invalid. */
function retryAfterOf({ headers }: Response): number {
  const text = headers.get('retry-after') ?? ''
  if (/^\d+(\.\d+)?$/.test(text)) return +text * 1000
  // The obsolete asctime format of an HTTP date has no time zone.
  return /\d:\d\d:/.test(text) ? Date.parse(text.replace(/( GMT)?$/, ' GMT')) - Date.now() : NaN
}

/**
 * Middleware that retries a request after a network error, 408, 429, 500, 502, 503 or 504, with
 * backoff and jitter. It obeys `Retry-After`, and gives up if that exceeds `maxWait`.
 *
 * @throws RouteError `INVALID_OPTION`
 * @example
 * const api = createClient(contract, { use: [retry({ attempts: 5 })] })
 */
export function retry(options: RetryOptions = {}): Middleware {
  const {
    attempts = 3,
    maxWait = 30_000,
    methods = ['GET', 'HEAD', 'OPTIONS', 'PUT', 'DELETE'],
  } = options
  if (!(attempts >= 1 && maxWait >= 0)) {
    throw new RouteError('INVALID_OPTION', 'retry(): attempts is 1 or more, and maxWait 0 or more')
  }
  const longest = Math.min(maxWait, MAX_TIMER_MS)

  return async (call, next) => {
    const mayRepeat = methods.includes(call.route.method) && isRepeatable(call)
    for (let attempt = 1; mayRepeat && attempt < attempts; attempt++) {
      let wait = withJitter(Math.min(FIRST_WAIT_MS * 2 ** (attempt - 1), longest))
      try {
        const response = await next(call)
        const retryAfter = retryAfterOf(response)
        if (!RETRY_STATUSES.includes(response.status) || retryAfter > longest) return response
        discard(response)
        if (retryAfter > wait) wait = retryAfter
      } catch (error) {
        if (!isNetworkError(error)) throw error
      }
      await sleep(wait, call.init.signal)
    }
    return next(call)
  }
}
