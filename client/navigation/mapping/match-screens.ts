import { defineContract } from '../../../shared/contract/define-contract.js'
import { internalsOf, type Route } from '../../../shared/contract/route.js'
import { addToTree, createTree, type RouteTree } from '../../../shared/pattern/route-tree.js'
import { createMatcher, type RouteMatch } from '../../../shared/read/create-matcher.js'

const getRoutesIn = (node: RouteTree<Route>): Route[] => [
  ...(node.ends.GET ? [node.ends.GET.item] : []),
  ...[...(node.texts?.values() ?? []), ...node.branches].flatMap(getRoutesIn),
]

/**
 * Makes a matcher for the routes of some screens. It includes the other GET routes of their
 * contracts, so that `/users/me` never matches `/users/:id` just because no screen shows it.
 */
export function matchScreens(routes: Route[]): (path: string) => RouteMatch | undefined {
  const all = [...new Set(routes)]
  const taken = createTree<Route>()
  for (const route of all) addToTree(taken, route, internalsOf(route).segments)
  const trees = new Set(all.flatMap((route) => internalsOf(route).tree ?? []))
  for (const neighbour of new Set([...trees].flatMap(getRoutesIn))) {
    try {
      addToTree(taken, neighbour, internalsOf(neighbour).segments)
      if (!routes.includes(neighbour)) all.push(neighbour)
    } catch {
      // Screens may come from several contracts. If two of those share a path, the screen's route
      // wins.
    }
  }
  // Wrap standalone routes in a contract, or the matcher would rename every route.
  const match = createMatcher(
    Object.fromEntries(
      all.map((route, index) => [
        index,
        internalsOf(route).source ? route : defineContract({ route }).route,
      ]),
    ),
  )
  return (path) => {
    const found = match(path) as RouteMatch | undefined
    return found && { ...found, route: all[+found.name] }
  }
}
