import { RouteError } from '../../../shared/route-error.js'
import { initialOf, screenNamed, type Outline, type Screen } from '../tree/outline.js'
import { attempt, type ScreenUrls } from './screen-urls.js'
import { focusedIndex, innerState, type PartialRoute, type PartialState } from './state.js'

/** Whether a screen has a URL when it is given no params. */
export function opensWithoutParams(urls: ScreenUrls, screen: Screen | undefined): boolean {
  if (!screen?.route) return !!screen && opensWithoutParams(urls, initialOf(screen))
  return !(attempt(() => urls.resolve(screen)) instanceof RouteError)
}

/**
 * The root state that shows one screen, with each stack's initial screen underneath unless that
 * needs params.
 */
export function deepState(
  urls: ScreenUrls,
  screen: Screen,
  route: Omit<PartialRoute, 'name'>,
): PartialState {
  const parent = screen.parent!
  const initial = ['stack', 'custom'].includes(parent.tree.type) ? initialOf(parent) : undefined
  const top = {
    name: screen.name,
    ...Object.fromEntries(Object.entries(route).filter(([, value]) => value !== undefined)),
  }
  const state =
    initial !== screen && opensWithoutParams(urls, initial)
      ? { index: 1, routes: [{ name: initial!.name }, top] }
      : { routes: [top] }
  return parent.parent ? deepState(urls, parent, { state }) : state
}

/**
 * The root state for a screen's name and params. If the screen is a navigator, the params may name
 * a screen inside it.
 */
export function stateFor(
  tree: Outline,
  urls: ScreenUrls,
  name: string,
  given?: object,
): PartialState {
  const screen = screenNamed(tree, name)
  if (screen.route) {
    const { params, path } = urls.resolve(screen, given)
    return deepState(urls, screen, { params, path })
  }
  const inner = innerState({ name, params: given })
  const route = inner?.routes[focusedIndex(inner)]
  return route
    ? stateFor(tree, urls, route.name, route.state ? { state: route.state } : route.params)
    : deepState(urls, screen, {})
}
