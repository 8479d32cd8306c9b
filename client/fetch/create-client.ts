import { asContract, mapRoutes, type Group } from '../../shared/contract/define-contract.js'
import type { Route } from '../../shared/contract/route.js'
import { toBase, writeUrl, type UrlParts } from '../../shared/write/write-url.js'
import type { CallOptions, Client, ClientOptions, NamesOf, SharedHeaders } from './client-types.js'
import { readResponse } from './read-response.js'
import { writeRequest } from './write-request.js'

interface Call extends UrlParts, CallOptions {
  headers?: SharedHeaders
  body?: unknown
}

/**
 * A signal that follows the caller's and also aborts after `timeout`. React Native lacks
 * `AbortSignal.any` and `.timeout`.
 */
function withTimeout(
  given: AbortSignal | null | undefined,
  timeout: number,
): [AbortSignal, (streaming?: boolean) => void] {
  const controller = new AbortController()
  const follow = (): void => controller.abort(given!.reason)
  const timer = setTimeout(
    () =>
      controller.abort(
        Object.assign(Error(`No answer within ${timeout} ms`), { name: 'TimeoutError' }),
      ),
    timeout,
  )
  if (given?.aborted) follow()
  given?.addEventListener('abort', follow)
  return [
    controller.signal,
    (streaming) => {
      clearTimeout(timer)
      if (!streaming) given?.removeEventListener('abort', follow)
    },
  ]
}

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
    const request = writeRequest(
      route,
      [typeof shared === 'function' ? await shared() : shared, headers],
      body,
    )
    const { timeout, ...init } = {
      ...defaults,
      ...Object.fromEntries(Object.entries(options).filter(([, value]) => value !== undefined)),
    } as CallOptions
    // A timer takes a longer time for none at all.
    const [signal, finish] =
      timeout && timeout < 2 ** 31 ? withTimeout(init.signal, timeout) : [init.signal]
    let result
    try {
      return (result = await readResponse(
        route,
        await (send ?? fetch)(url, { ...init, ...request, signal }),
      ))
    } finally {
      // A body that is still open keeps following the caller's signal.
      finish?.(result && !result.response.bodyUsed)
    }
  }

  return mapRoutes(asContract(contract), (route) =>
    Object.assign((input?: Call) => call(route, input), {
      href: (input?: UrlParts) => base + writeUrl(route, input),
    }),
  )
}
