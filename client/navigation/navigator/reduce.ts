import type { NavigationAction } from '@react-navigation/routers'
import type { Nesting } from '../mapping/state.js'
import {
  chainOf,
  childOf,
  isReachable,
  type Branch,
  type Leaf,
  type Outline,
  type Screen,
} from '../tree/outline.js'
import {
  allRoutes,
  childRoutes,
  focusedRoutes,
  withInner,
  type State,
  type StateRoute,
} from './live-state.js'
import type { Pages } from './pages.js'
import type { Routers, ScreenAction } from './routers.js'

const SCREEN_ACTION_TYPES = [
  'NAVIGATE',
  'NAVIGATE_DEPRECATED',
  'PUSH',
  'REPLACE',
  'POP_TO',
  'JUMP_TO',
  'PRELOAD',
]

/** Whether an action is one of React Navigation's that name a screen. */
const isScreenAction = (action: NavigationAction): action is ScreenAction =>
  SCREEN_ACTION_TYPES.includes(action.type) && !!action.payload

/**
 * Makes the reducer, which returns the root state after an action, or null if no navigator handles
 * it.
 */
export function createReducer(
  { root, screens }: Outline,
  routers: Routers,
  pages: Pages,
): (state: State, action: NavigationAction) => State | null {
  const innerBranch = (branch: Branch, route: StateRoute): Branch =>
    childOf(branch, route.name) as Branch

  /**
   * Offers an action to its `target` only. With no target, it bubbles outwards from the navigator
   * of its `source`, or of the focused screen.
   */
  function bubble(branch: Branch, state: State, action: NavigationAction): State | null {
    const { source, target } = action
    if (target === state.key) return routers.apply(branch, state, action)
    const holds = (route: StateRoute): boolean =>
      [route, ...(route.state ? allRoutes(route.state) : [])].some((inner) =>
        target ? inner.state?.key === target : inner.key === source,
      )
    const route = target || source ? childRoutes(state).find(holds) : state.routes[state.index]
    if (!route) return null
    const inner = route.state && bubble(innerBranch(branch, route), route.state, action)
    if (!inner) return target ? null : routers.apply(branch, state, action)
    const next = withInner(state, route.key, inner)
    return routers.takesFocus(innerBranch(branch, route), action)
      ? routers.focus(branch, next, route.key)
      : next
  }

  /**
   * Carries an action down to a screen whose navigator is not focused, opening each navigator on
   * the way.
   */
  function descend(
    branch: Branch,
    state: State,
    [screen, ...below]: Screen[],
    action: ScreenAction,
  ): State | null {
    const { type } = action
    const { name } = screen
    const leaving = type === 'REPLACE' || type === 'POP_TO'
    // The screen to replace or pop was in another navigator, so here the action only navigates.
    const arrived = type === 'REPLACE' || (leaving && state.type !== 'stack')
    if (!below.length) {
      return routers.apply(branch, state, arrived ? { ...action, type: 'NAVIGATE' } : action)
    }

    const find = (from: State): StateRoute | undefined =>
      (type === 'PRELOAD' ? childRoutes(from) : [from.routes[from.index]]).findLast(
        (route) => route.name === name,
      )
    const going = leaving && state.type === 'stack' ? 'POP_TO' : 'NAVIGATE'
    const opening = type === 'PRELOAD' ? type : going
    const opened = find(state)
      ? state
      : routers.apply(branch, state, { type: opening, payload: { name, pop: true } })
    const route = opened && find(opened)
    // A router may handle an action without navigating.
    if (!route) return opened
    const inner = descend(screen as Branch, route.state!, below, action)
    return inner && withInner(opened, route.key, inner)
  }

  function reach(state: State, screen: Screen, action: ScreenAction): State | null {
    const { parent } = screen
    const near =
      parent === root || focusedRoutes(state).some((route) => route.name === parent!.name)
    return (
      bubble(root, state, action) ??
      (near || action.target ? null : descend(root, state, chainOf(screen), action))
    )
  }

  /** Routers compare params, so normalize them first to what a reload would produce. */
  function withResolvedParams(screen: Leaf, action: ScreenAction): ScreenAction {
    const { params, merge, path } = action.payload
    // An action with a path is already parsed, and params to merge or to pop to may be partial.
    if (
      path !== undefined ||
      merge ||
      (!params && action.type === 'POP_TO' && screen.pathNames.length)
    ) {
      return action
    }
    const page = pages.resolve(screen, params)
    return { ...action, payload: { ...action.payload, params: page.params, path: page.path } }
  }

  return function reduce(state, action) {
    if (!isScreenAction(action)) return bubble(root, state, action)
    const { name, params } = action.payload
    const screen = screens.get(name)
    if (!screen || !isReachable(screen)) return null
    if (screen.route) return reach(state, screen, withResolvedParams(screen, action))

    // A navigator's params say where to go inside it.
    const { screen: innerName, state: innerState, initial, ...rest }: Nesting = params ?? {}
    const opened = reach(state, screen, {
      ...action,
      payload: { name, pop: action.payload.pop ?? true },
    })
    const route = opened && allRoutes(opened).findLast((found) => found.name === name)
    if (!route || (innerName === undefined && !innerState)) return opened
    const target = route.state!.key
    if (innerState) return bubble(root, opened, { type: 'RESET', payload: innerState, target })
    return reduce(opened, {
      type: action.type === 'PRELOAD' ? 'PRELOAD' : 'NAVIGATE',
      payload: { ...rest, name: innerName },
      target,
    })
  }
}
