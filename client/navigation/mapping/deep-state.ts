import { RouteError } from '../../../shared/route-error.js'
import { initialOf, type Screen } from '../tree/outline.js'
import { attempt, type ScreenUrls } from './screen-urls.js'
import type { PartialRoute, PartialState } from './state.js'

/** Whether a screen has a URL when it is given no params. */
export function opensBare(urls: ScreenUrls, screen: Screen | undefined): boolean {
  if (!screen?.route) return !!screen && opensBare(urls, initialOf(screen))
  return !(attempt(() => urls.resolve(screen)) instanceof RouteError)
}

/** The root state that shows one screen, with each stack's initial screen underneath unless that needs params. */
export function deepState(urls: ScreenUrls, screen: Screen, route: Omit<PartialRoute, 'name'>): PartialState {
  const parent = screen.parent!
  const initial = /stack|custom/.test(parent.tree.type) ? initialOf(parent) : undefined
  const top = { name: screen.name, ...Object.fromEntries(Object.entries(route).filter(([, value]) => value !== undefined)) }
  const state = initial !== screen && opensBare(urls, initial) ? { index: 1, routes: [{ name: initial!.name }, top] } : { routes: [top] }
  return parent.parent ? deepState(urls, parent, { state }) : state
}
