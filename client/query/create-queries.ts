import { RouteError } from '../../shared/route-error.js'
import { isObject } from '../../shared/values.js'
import { ENDPOINT, type EndpointInternals } from '../fetch/create-client.js'
import { queryNodes } from './query-key.js'
import type { Queries } from './query-types.js'
import { createRouteQueries } from './route-options.js'

export interface QueriesOptions {
  /**
   * The first part of each key, which keeps two clients' queries apart. Default `route-contract`.
   */
  prefix?: string | undefined
}

const endpointOf = (node: unknown): EndpointInternals | undefined =>
  (node as { [ENDPOINT]?: EndpointInternals } | undefined)?.[ENDPOINT]

/** The path to a part of a client, so that `api.books` gets the same keys as it does in `api`. */
function namesAbove(node: unknown): string[] | undefined {
  const endpoint = endpointOf(node)
  if (endpoint) return endpoint.route.name.split('.')
  for (const child of isObject(node) ? Object.values(node) : []) {
    const names = namesAbove(child)
    if (names) return names.slice(0, -1)
  }
}

function toQueries(node: unknown, key: string[]): object {
  const endpoint = endpointOf(node)
  if (!endpoint && !isObject(node)) {
    throw new RouteError(
      'INVALID_OPTION',
      'createQueries takes what createClient has made, or a group of it',
    )
  }
  const queries = endpoint
    ? createRouteQueries(endpoint, key)
    : Object.fromEntries(
        Object.entries(node!).map(([name, child]) => [name, toQueries(child, [...key, name])]),
      )
  queryNodes.set(queries, { key, route: endpoint?.route })
  return queries
}

/**
 * Creates `queryOptions`, `infiniteOptions` and `mutationOptions` for each route of a client, for
 * TanStack Query 5 in any framework.
 *
 * @throws RouteError `INVALID_OPTION` for something that is not a client.
 * @example
 * const q = createQueries(api)
 * const { data } = useQuery(q.books.show.queryOptions({ params: { id: 7 } }))
 */
export function createQueries<Api extends object>(api: Api, options?: QueriesOptions): Queries<Api>
export function createQueries(
  api: object,
  { prefix = 'route-contract' }: QueriesOptions = {},
): object {
  return toQueries(api, [prefix, ...(namesAbove(api) ?? [])])
}
