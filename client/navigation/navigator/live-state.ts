import type { NavigationState } from '@react-navigation/routers'

/** A state that is complete at every depth. */
export interface State extends NavigationState {
  readonly routes: StateRoute[]
  readonly preloadedRoutes?: StateRoute[]
}

export interface StateRoute {
  readonly key: string
  readonly name: string
  /** Absent for a navigator, and for a screen that still lacks its required params. */
  readonly path?: string
  readonly params?: object
  readonly state?: State
}

export const childRoutes = (state: State): StateRoute[] => [
  ...state.routes,
  ...(state.preloadedRoutes ?? []),
]

/** The focused route of each navigator, outermost first. */
export function focusedRoutes(state: State): StateRoute[] {
  const route = state.routes[state.index]
  return route.state ? [route, ...focusedRoutes(route.state)] : [route]
}

export const focusedLeaf = (state: State): StateRoute => focusedRoutes(state).at(-1)!

/** Every route at any depth, each navigator before its screens. */
export const allRoutes = (state: State): StateRoute[] =>
  childRoutes(state).flatMap((route) => [route, ...(route.state ? allRoutes(route.state) : [])])

/** Maps the routes, preloaded ones included. Returns the same state if none changes. */
export function mapRoutes(state: State, replace: (route: StateRoute) => StateRoute): State {
  const before = childRoutes(state)
  const after = before.map(replace)
  if (after.every((route, index) => route === before[index])) return state
  return {
    ...state,
    routes: after.splice(0, state.routes.length),
    ...(state.preloadedRoutes && { preloadedRoutes: after }),
  }
}

export const withInner = (state: State, key: string, inner: State): State =>
  mapRoutes(state, (route) =>
    route.key === key && route.state !== inner ? { ...route, state: inner } : route,
  )
