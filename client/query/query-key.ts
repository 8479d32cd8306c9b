import type { DataTag, QueryKey } from '@tanstack/query-core'
import type { RequestInput, RouteLike } from '../../shared/contract/route-types.js'
import type { Route } from '../../shared/contract/route.js'
import { RouteError } from '../../shared/route-error.js'
import type { Input } from '../fetch/create-client.js'
import { inputKey } from './input-key.js'
import type { QueryData, QueryError, QueryTarget, RouteQueries } from './query-types.js'

/** The key of each group and route that `createQueries` has made. */
export const queryNodes = /* @__PURE__ */ new WeakMap<object, { key: QueryKey; route?: Route }>()

/** A filter may name only some of a query's keys. */
type Filter<Whole> = {
  [Part in keyof Whole]?: Part extends 'query' | 'headers' ? Partial<Whole[Part]> : Whole[Part]
}

/**
 * The key of a group's queries, of a route's, or of those that match a partial input. With a
 * complete input it is the key of `queryOptions`.
 *
 * @throws RouteError `INVALID_VALUE` for an input that cannot be sent, and `UNKNOWN_ROUTE` for a
 * target that is not from `createQueries`.
 * @example
 * cache.invalidateQueries({ queryKey: queryKey(q.books.show, { params: { id: 7 } }) })
 */
export function queryKey<Target extends RouteLike, Given extends string>(
  route: RouteQueries<Target, Given>,
  input: NoInfer<Filter<RequestInput<Target, Given>>>,
): DataTag<QueryKey, QueryData<Target>, QueryError<Target>>
export function queryKey<Target extends RouteLike, Given extends string>(
  route: RouteQueries<Target, Given>,
): {} extends RequestInput<Target, Given>
  ? DataTag<QueryKey, QueryData<Target>, QueryError<Target>>
  : QueryKey
export function queryKey(routeOrGroup: QueryTarget): QueryKey
export function queryKey(target: object, input?: object): QueryKey {
  const node = queryNodes.get(target)
  if (!node) {
    throw new RouteError(
      'UNKNOWN_ROUTE',
      'queryKey and invalidates take a route or a group of what createQueries has made',
    )
  }
  return node.route ? [...node.key, ...inputKey(node.route, input as Input)] : [...node.key]
}
