import { reasonOf } from '../../shared/bodies/abort-and-backoff.js'
import type { Route } from '../../shared/contract/route.js'
import { isObject } from '../../shared/values.js'
import { overNetwork } from './network-errors.js'

/** A request on its way to `fetch`. */
export interface Call<Init = RequestInit & { headers: Headers }> {
  readonly route: Route
  readonly url: string
  readonly init: Init
}

type Next = (call: Call<RequestInit>) => Promise<Response>

/**
 * Wraps each request of a client. It may call `next` more than once, or not at all.
 *
 * @example
 * const logged: Middleware = (call, next) => (console.log(call.route.name), next(call))
 */
export type Middleware = (call: Call, next: Next) => Promise<Response>

export type Fetch = (url: string, init: RequestInit) => Promise<Response>

/** Sends a call through some middleware, the first outermost, and then to `send`. */
export async function sendThrough(
  [first, ...others]: readonly Middleware[],
  send: Fetch,
  call: Call<RequestInit>,
): Promise<Response> {
  const { url, init } = call
  if (init.signal?.aborted) throw reasonOf(init.signal)
  if (!first) return overNetwork(init.signal, () => send(url, init))
  // Each middleware gets a copy of the headers, so that its changes do not leak into a retry by an
  // outer one.
  const own = { ...call, init: { ...init, headers: new Headers(init.headers) } }
  return first(own, (next) => sendThrough(others, send, next))
}

/** Whether a request's body can be sent a second time. A stream cannot. */
export const isRepeatable = ({ init: { body } }: Call): boolean =>
  !isObject(body) || !('getReader' in body || Symbol.asyncIterator in body)
