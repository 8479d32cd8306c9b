import { RouteError } from '../route-error.js'
import { createRoute, isRoute, type Route } from './route.js'

const bareRoutes = new Map<string, Route>()

/** A route, or the GET route that a bare pattern stands for. */
export function toRoute(target: Route | string): Route {
  if (isRoute(target)) return target
  if (typeof target !== 'string') {
    throw new RouteError('UNKNOWN_ROUTE', 'Give one route of a contract, or a pattern')
  }
  if (!bareRoutes.has(target)) {
    // Bound the cache, since patterns may be generated at run time.
    if (bareRoutes.size > 5000) bareRoutes.clear()
    bareRoutes.set(
      target,
      createRoute(
        { method: 'GET', path: target, name: target, spec: {}, groups: [] },
        { bare: true },
      ),
    )
  }
  return bareRoutes.get(target)!
}
