import { declaredAs, type Incoming } from '../../shared/contract/body.js'
import { asContract, mapRoutes, type Group } from '../../shared/contract/define-contract.js'
import { responsesOf, type Route } from '../../shared/contract/route.js'
import { toBase, writeUrl, type UrlParts } from '../../shared/write/write-url.js'
import type { CallOptions, Client, ClientOptions, NamesOf, SharedHeaders } from './client-types.js'
import { withDeadline } from './deadline.js'
import { sendThrough } from './middleware.js'
import { isNetworkError, overNetwork } from './network-errors.js'
import { readResponse, type Result } from './read-response.js'
import { writeRequest } from './write-request.js'

/** A call's input, without the route's types. */
export interface Input extends UrlParts, CallOptions {
  headers?: SharedHeaders
  body?: unknown
}

/** What an endpoint exposes to `createQueries`. */
export interface EndpointInternals {
  readonly route: Route
  /** Calls the route, and checks the structure of any response that is not a 2xx. */
  call(input?: Input): Promise<Result>
}

export const ENDPOINT = '~endpoint'

/** Whether a response body may still be streaming after the call has resolved. */
const mayStream = (route: Route): boolean =>
  responsesOf(route).some(([, given]) => {
    const { kind } = declaredAs(given)
    return kind === 'binary' || kind === 'events'
  })

/**
 * Makes a plain object with a function for each route of a contract.
 *
 * A call resolves with any status that its route declares. It throws a `RouteError` for any other
 * response and for a value that cannot be sent; network errors and aborts pass through unchanged.
 *
 * @example
 * const api = createClient(contract, { baseUrl: 'https://shop.example/api' })
 * const result = await api.books.show({ params: { id: 7 } })
 * if (result.status === 200) console.log(result.body.title)
 */
export function createClient<const Routes extends Group, Headers extends SharedHeaders = {}>(
  contract: Routes,
  options?: ClientOptions<Headers>,
): Client<Routes, NamesOf<Headers>>
export function createClient(
  contract: Group,
  {
    baseUrl,
    headers: shared,
    fetch: ownFetch,
    use = [],
    checkResponses,
    ...defaults
  }: ClientOptions = {},
): object {
  const base = toBase(baseUrl)

  async function call(
    route: Route,
    { params, query, hash: _hash, headers, body, ...options }: Input = {},
    checksFailures?: boolean,
  ): Promise<Result> {
    const url = base + writeUrl(route, { params, query })
    const send = ownFetch ?? fetch
    for (const [, given] of responsesOf(route)) {
      declaredAs(given).checkFetch?.(send, route)
    }
    const given = Object.entries(options).filter(([, value]) => value !== undefined)
    const { timeout, ...init } = { ...defaults, ...Object.fromEntries(given) } as RequestInit &
      CallOptions

    async function open(signal: RequestInit['signal'], lastEventId?: string): Promise<Response> {
      const common = typeof shared === 'function' ? await shared() : shared
      const request = writeRequest(route, { headers, body }, common)
      if (lastEventId) request.headers.set('last-event-id', lastEventId)
      return sendThrough(use, send, { route, url, init: { ...init, ...request, signal } })
    }
    const reopen: Incoming['reopen'] = (lastEventId, closing) =>
      withDeadline(closing, timeout, true, (signal) => open(signal, lastEventId))

    return withDeadline(init.signal, timeout, mayStream(route), async (signal) => {
      const response = await open(signal)
      const checks = !!(checkResponses || (checksFailures && !response.ok))
      const incoming = { route, response, checks, signal: init.signal, reopen, isNetworkError }
      return overNetwork(signal, () => readResponse(incoming))
    })
  }

  return mapRoutes(asContract(contract), (route) => {
    const endpoint = (input?: Input): Promise<Result> => call(route, input)
    endpoint.href = (input?: UrlParts) => base + writeUrl(route, input)
    const value: EndpointInternals = { route, call: (input) => call(route, input, true) }
    return Object.defineProperty(endpoint, ENDPOINT, { value })
  })
}
