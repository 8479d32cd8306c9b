import { declaredAs } from '../../shared/contract/body.js'
import { asContract, mapRoutes, type Group } from '../../shared/contract/define-contract.js'
import { responsesOf, type Route } from '../../shared/contract/route.js'
import { toBase, writeUrl, type UrlParts } from '../../shared/write/write-url.js'
import type { CallOptions, Client, ClientOptions, NamesOf, SharedHeaders } from './client-types.js'
import { withDeadline } from './deadline.js'
import { readResponse } from './read-response.js'
import { writeRequest } from './write-request.js'

interface Call extends UrlParts, CallOptions {
  headers?: SharedHeaders
  body?: unknown
}

/** Whether an answer's body may still be open when the call has ended. */
const streams = (route: Route): boolean =>
  Object.values(responsesOf(route)).some((given) => {
    const { kind } = declaredAs(given)
    return kind === 'binary' || kind === 'events'
  })

/**
 * Makes a plain object with a function for each route of a contract.
 *
 * A call resolves with any status that its route declares. It throws a `RouteError` for any other
 * answer and for a value that cannot be sent; network errors and aborts pass through unchanged.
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
  { baseUrl, headers: shared, fetch: send, ...defaults }: ClientOptions = {},
): object {
  const base = toBase(baseUrl)

  async function call(
    route: Route,
    { params, query, hash: _hash, headers, body, ...options }: Call = {},
  ): Promise<unknown> {
    const url = base + writeUrl(route, { params, query })
    for (const given of Object.values(responsesOf(route))) {
      declaredAs(given).checkFetch?.(send ?? fetch, route)
    }
    const given = Object.entries(options).filter(([, value]) => value !== undefined)
    const { timeout, ...init } = { ...defaults, ...Object.fromEntries(given) } as RequestInit &
      CallOptions
    return withDeadline(init.signal, timeout, streams(route), async (signal) => {
      const common = typeof shared === 'function' ? await shared() : shared
      const request = writeRequest(route, [common, headers], body)
      return readResponse(route, await (send ?? fetch)(url, { ...init, ...request, signal }))
    })
  }

  return mapRoutes(asContract(contract), (route) =>
    Object.assign((input?: Call) => call(route, input), {
      href: (input?: UrlParts) => base + writeUrl(route, input),
    }),
  )
}
