import type {
  Client,
  ClientOptions,
  NamesOf,
  SharedHeaders,
} from '../../client/fetch/client-types.js'
import { createClient } from '../../client/fetch/create-client.js'
import { callAsFetch } from '../../server/fetch/as-fetch.js'
import type { Group } from '../../shared/contract/define-contract.js'
import { RouteError } from '../../shared/route-error.js'
import { callNodeApp } from './call-node-app.js'

/** A Fastify app, an Express app or a fetch handler, typed just enough to tell them apart. */
export type TestedApp =
  | { ready(): PromiseLike<unknown>; routing(request: never, response: never): unknown }
  | { listen: unknown; engine: unknown }
  | ((request: Request) => Response | Promise<Response>)

type Listener = Parameters<typeof callNodeApp>[0]

async function callApp(app: TestedApp, request: Request): Promise<Response> {
  if ('routing' in app) {
    await app.ready()
    return callNodeApp(app.routing as Listener, request)
  }
  return 'listen' in app ? callNodeApp(app as unknown as Listener, request) : app(request)
}

/**
 * A client whose calls go straight to an app, without a port. There is no server to start or stop.
 *
 * @param options those of `createClient`. Where the contract is mounted under a prefix, give it as
 * `baseUrl`.
 * @throws RouteError `INVALID_OPTION` if `app` is not a Fastify app, an Express app or a fetch
 * handler.
 * @example
 * const api = testClient(contract, app, { baseUrl: '/api' })
 */
export function testClient<const Routes extends Group, Headers extends SharedHeaders = {}>(
  contract: Routes,
  app: TestedApp,
  options?: Omit<ClientOptions<Headers>, 'fetch'>,
): Client<Routes, NamesOf<Headers>> {
  const { routing, stack } = (app ?? {}) as { routing?: unknown; stack?: unknown }
  // An Express router has a `stack`, and cannot serve requests without an app.
  if (typeof app === 'function' ? stack : !routing) {
    throw new RouteError(
      'INVALID_OPTION',
      'testClient takes a Fastify app, an Express app or a fetch handler',
    )
  }
  return createClient<Routes, Headers>(contract, {
    ...options,
    fetch: (url, init) => callAsFetch((request) => callApp(app, request), url, init),
  })
}
