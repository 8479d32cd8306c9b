import type { InputArguments, RouteLike, StateOf, UrlInput } from '../contract/route-types.js'
import type { Route } from '../contract/route.js'
import { toRoute } from '../contract/to-route.js'
import type { InferredAs } from '../type-helpers/inferred-as.js'
import { encode } from './encode.js'
import type { AsRoute, CheckedTarget } from './href.js'
import type { BuiltPath, InputIn } from './types/built-url.js'
import { writePath } from './write-path.js'
import { writeHash, writeSearch, type UrlParts } from './write-url.js'

/**
 * A URL in the parts that routers take. `search` and `hash` have their `?` and `#`, or are empty.
 */
export interface RouteLocation<Pathname = string, State = unknown> {
  pathname: Pathname
  search: string
  hash: string
  state: State | undefined
}

/**
 * Builds a route's URL in parts, with its history state.
 *
 * @throws RouteError `INVALID_VALUE` where `href` would.
 * @example
 * const input = { params: { id: 7 }, state: { from: 'search' } }
 * const { state, ...to } = toLocation(contract.books.show, input)
 */
export function toLocation<
  Target extends RouteLike | string,
  const Given extends readonly unknown[],
>(
  target: CheckedTarget<Target>,
  ...input: InferredAs<
    Given,
    InputArguments<
      UrlInput<AsRoute<Target>> & { state?: StateOf<AsRoute<Target>, 'caller'> | undefined }
    >
  >
): RouteLocation<
  NoInfer<BuiltPath<AsRoute<Target>, InputIn<Given>>>,
  StateOf<AsRoute<Target>, 'caller'>
>
export function toLocation(
  target: Route | string,
  { params, query, hash, state }: UrlParts & { state?: unknown } = {},
): RouteLocation {
  const route = toRoute(target)
  const schema = route.spec.state
  return {
    pathname: writePath(route, params),
    search: writeSearch(route, query),
    hash: writeHash(route, hash),
    state:
      schema && state != null
        ? encode(route.name, 'state', schema, state, { medium: 'state' })
        : state,
  }
}
