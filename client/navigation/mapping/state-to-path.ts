import { RouteError } from '../../../shared/route-error.js'
import { initialOf, type Outline } from '../tree/outline.js'
import type { ScreenUrls } from './screen-urls.js'
import { focusedIndex, innerState, type AnyRoute, type AnyState } from './state.js'

/**
 * The URL of a state's focused screen. React Navigation may also pass a bare screen name from any
 * depth, `{ screen, params }` nesting, or a navigator that has no state yet.
 */
export function stateToPath(tree: Outline, urls: ScreenUrls, state: AnyState): string {
  const upToFocus = state.routes.slice(0, focusedIndex(state) + 1)
  // A screen outside the tree, such as a dialog, keeps the URL of the one under it.
  const route: AnyRoute | undefined = upToFocus
    .reverse()
    .find(({ name, state: inner }) => inner || tree.screens.has(name))
  if (!route) {
    throw new RouteError('UNKNOWN_ROUTE', `The tree has no screen "${upToFocus[0]?.name}"`)
  }
  const screen = tree.screens.get(route.name)
  if (screen?.route) return urls.urlOf(screen, route)
  return stateToPath(
    tree,
    urls,
    innerState(route) ?? { routes: [{ name: (initialOf(screen!) ?? screen!.children[0]).name }] },
  )
}
