import { discard, nonRetryableErrors } from '../../shared/bodies/abort-and-backoff.js'
import { securityOf, type Route } from '../../shared/contract/route.js'
import { isObject } from '../../shared/values.js'
import { toHeaderText } from '../../shared/write/write-headers.js'
import { isRepeatable, type Call, type Middleware } from './middleware.js'

type Token = string | null | undefined

export interface BearerTokenOptions {
  /** Returns the token, or nothing if the user is not logged in. Called for each request. */
  get(): Token | Promise<Token>
  /** Fetches a new token and stores it where `get` reads it. It must throw if it fails. */
  refresh?: (() => unknown) | undefined
  /** Sends the token to every route, and not only to those that declare a bearer scheme. */
  always?: boolean | undefined
}

/**
 * How long a call that started during a refresh waits for that refresh. `refresh` itself may have
 * made the call, and without a limit the two would deadlock.
 */
const REFRESH_WAIT_MS = 10_000

/** One run of `refresh`. */
class Refresh {
  isRunning = true
  readonly ended: Promise<void>

  constructor(run: () => unknown) {
    this.ended = (async () => {
      try {
        await run()
      } catch (error) {
        if (isObject(error)) nonRetryableErrors.add(error)
        throw error
      } finally {
        this.isRunning = false
      }
    })()
  }

  /** Resolves with whether the refresh succeeds within `time` ms. Rejects if it fails. */
  endsWithin(time: number): Promise<boolean> {
    return new Promise((resolve, reject) => {
      const timer = setTimeout(() => {
        // The refresh may never settle, and must not block the next call from starting another.
        this.isRunning = false
        resolve(false)
      }, time)
      this.ended.then(() => resolve(true), reject).finally(() => clearTimeout(timer))
    })
  }
}

/** The authentication scheme, such as `Bearer`, if the route declares bearer security. */
const authSchemeOf = (route: Route): string | undefined =>
  securityOf(route)
    .flatMap(([, { schemes }]) => schemes)
    .find((scheme) => scheme.type === 'bearer')?.scheme

function withToken(call: Call, authScheme: string, token: Token): Call {
  if (!token) return call
  const headers = new Headers(call.init.headers)
  // `toHeaderText` validates first, because the error from `Headers` would leak the token.
  headers.set(
    'authorization',
    toHeaderText(call.route.name, 'authorization', `${authScheme} ${token}`),
  )
  return { ...call, init: { ...call.init, headers } }
}

/**
 * Middleware that sends a token to the routes that declare a bearer scheme. After a 401 it calls
 * `refresh` once, however many calls are waiting, and repeats each call once. If `refresh` throws,
 * so does each of those calls.
 *
 * @example
 * const token = bearerToken({ get: () => session.token, refresh: session.renew })
 * const api = createClient(contract, { use: [token] })
 */
export function bearerToken(options: BearerTokenOptions): Middleware {
  let latest: Refresh | undefined
  let isStarting = false

  function startRefresh(): Refresh {
    isStarting = true
    const started = new Refresh(() => options.refresh!())
    isStarting = false
    return started
  }

  /** For a call that starts now, returns the function that gets the token to retry with. */
  function renewerFor(): (rejected: Token) => Promise<Token> {
    const before = latest
    const isOwnCall = isStarting
    const startedDuring = before?.isRunning ? before : undefined
    return async (rejected) => {
      if (isOwnCall) return undefined
      const current = await options.get()
      if (current && current !== rejected && !latest?.isRunning) return current
      if (!options.refresh) return undefined
      if (startedDuring) {
        return (await startedDuring.endsWithin(REFRESH_WAIT_MS)) ? options.get() : undefined
      }
      if (latest === before) latest = startRefresh()
      await latest!.ended
      return options.get()
    }
  }

  return async (call, next) => {
    const authScheme = authSchemeOf(call.route) ?? (options.always ? 'Bearer' : undefined)
    if (!authScheme || call.init.headers.has('authorization')) return next(call)
    const renew = renewerFor()
    const token = await options.get()
    const response = await next(withToken(call, authScheme, token))
    if (response.status !== 401) return response
    const renewed = await renew(token).catch((error) => {
      discard(response)
      throw error
    })
    if (!renewed || !isRepeatable(call)) return response
    discard(response)
    return next(withToken(call, authScheme, renewed))
  }
}
