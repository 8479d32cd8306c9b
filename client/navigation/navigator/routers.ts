import {
  DrawerRouter,
  StackRouter,
  TabRouter,
  type NavigationAction,
  type PartialState,
  type Router,
  type RouterConfigOptions,
} from '@react-navigation/routers'
import { RouteError } from '../../../shared/route-error.js'
import { opensWithoutParams } from '../mapping/deep-state.js'
import { idOf, type ScreenUrls } from '../mapping/screen-urls.js'
import { innerState, type AnyState } from '../mapping/state.js'
import { childOf, initialOf, isShown, type Branch } from '../tree/outline.js'
import { focusedLeaf, mapRoutes, type State, type StateRoute } from './live-state.js'
import type { Pages } from './pages.js'

export interface ScreenAction extends NavigationAction {
  readonly payload: { name: string; params?: object; path?: string; merge?: boolean; pop?: boolean }
}

const BUILT_IN = { stack: StackRouter, tab: TabRouter, drawer: DrawerRouter, custom: undefined }

type AnyRouter = Router<State, NavigationAction>

/** Clears `pop` if the target is only preloaded, because StackRouter would then do nothing. */
function withoutNoOpPop(
  state: State,
  action: NavigationAction,
  { routeGetIdList }: RouterConfigOptions,
): NavigationAction {
  const payload = action.payload as Partial<ScreenAction['payload']> | undefined
  if (!payload?.pop || !state.preloadedRoutes?.length) return action
  const getId = routeGetIdList[payload.name!]
  const open = state.routes.some(
    (route) => route.name === payload.name && getId?.(route) === getId?.(payload),
  )
  return open ? action : { ...action, payload: { ...payload, pop: false } }
}

/** Runs each navigator's router, and keeps the nested states complete. */
export class Routers {
  private readonly routers = new Map<Branch, AnyRouter>()

  constructor(
    private readonly urls: ScreenUrls,
    private readonly pages: Pages,
  ) {}

  /** One navigator's state after an action, or null if its router does not handle it. */
  apply(branch: Branch, state: State, action: NavigationAction): State | null {
    const config = this.configOf(branch, state.routeNames)
    const next = this.routerOf(branch).getStateForAction(
      state,
      withoutNoOpPop(state, action, config),
      config,
    )
    if (!next) return null
    const full = this.complete(branch, next, true)
    this.checkMerges(branch, state, next, action)
    // If all of a stack's screens need params, it starts on a placeholder route with no URL. Drop
    // that once another route is on top, since the user could not go back to it.
    const blank =
      full.type === 'stack' && full.index > 0 && !full.routes[0].state && !full.routes[0].path
    return blank ? { ...full, index: full.index - 1, routes: full.routes.slice(1) } : full
  }

  /** Whether an action that a navigator handles brings that navigator into view. */
  takesFocus(branch: Branch, action: NavigationAction): boolean {
    return this.routerOf(branch).shouldActionChangeFocus(action)
  }

  focus(branch: Branch, state: State, key: string): State {
    return this.routerOf(branch).getStateForRouteFocus(state, key)
  }

  /**
   * Completes a state at every depth, and applies each `if`. Unchanged parts keep their identity.
   *
   * @param keepHidden keep the screens that an `if` has since hidden, so that an action can still
   * refer to them
   */
  complete(branch: Branch, given: AnyState | undefined, keepHidden = false): State {
    const router = this.routerOf(branch)
    const full = (given as State | undefined)?.stale === false ? (given as State) : undefined
    const names = branch.children
      .filter((child) => (keepHidden && full?.routeNames.includes(child.name)) || isShown(child))
      .map((child) => child.name)
    const config = this.configOf(branch, names)
    const unknownRoute = given?.routes.find((route) => !childOf(branch, route.name))
    if (unknownRoute) {
      throw new RouteError(
        'UNKNOWN_ROUTE',
        `${branch.name || 'The root'} has no screen "${unknownRoute.name}"`,
      )
    }
    if (!names.length) {
      throw new RouteError(
        'UNAVAILABLE_SCREEN',
        'Every screen is hidden by an "if"; leave one that is always shown',
      )
    }

    let state =
      full ??
      (given
        ? router.getRehydratedState(given as PartialState<State>, config)
        : this.initialState(branch, config))
    const renamed = JSON.stringify(state.routeNames) !== JSON.stringify(names)
    if (renamed) {
      state = router.getStateForRouteNamesChange(state, { ...config, routeKeyChanges: [] })
    }

    const filled = mapRoutes(state, (route): StateRoute => {
      const screen = childOf(branch, route.name)!
      // Only the bottom route of a stack may lack its params. For any other, `resolve` throws an
      // error that names the missing param.
      if (
        screen.route &&
        !route.params &&
        !route.path &&
        state.type === 'stack' &&
        state.routes.indexOf(route) > 0
      ) {
        this.urls.resolve(screen)
      }
      if (screen.route) return this.pages.complete(screen, route)
      const inner =
        keepHidden && route.state?.stale === false && !isShown(screen)
          ? route.state
          : this.complete(screen, innerState(route), keepHidden)
      return inner === route.state ? route : { key: route.key, name: route.name, state: inner }
    })
    // A router may replace a hidden screen with one that needs params. If so, start afresh.
    return given && renamed && !focusedLeaf(filled).path ? this.complete(branch, undefined) : filled
  }

  private checkMerges(
    branch: Branch,
    before: State,
    after: AnyState,
    { type, payload }: NavigationAction,
  ): void {
    const { merge, params: given } = (payload ?? {}) as Partial<ScreenAction['payload']>
    if (type !== 'SET_PARAMS' && !merge) return
    for (const { name, params } of after.routes) {
      const screen = childOf(branch, name)
      if (screen?.route && params && !before.routes.some((route) => route.params === params)) {
        this.urls.checkMerge(screen, params, given)
      }
    }
  }

  /**
   * A navigator starts on its initial screen, or if that needs params, on the first that does not.
   */
  private initialState(branch: Branch, config: RouterConfigOptions): State {
    const router = this.routerOf(branch)
    const other =
      !opensWithoutParams(this.urls, initialOf(branch)) &&
      branch.children.find((child) => isShown(child) && opensWithoutParams(this.urls, child))
    return other
      ? router.getRehydratedState({ routes: [{ name: other.name }] }, config)
      : router.getInitialState(config)
  }

  private routerOf(branch: Branch): AnyRouter {
    const { type, router = BUILT_IN[type], routerOptions } = branch.tree
    // Each router is typed by its own state and actions, which here are only passed along.
    if (!this.routers.has(branch)) {
      this.routers.set(branch, router!(routerOptions as never) as AnyRouter)
    }
    return this.routers.get(branch)!
  }

  private configOf({ children }: Branch, routeNames: string[]): RouterConfigOptions {
    // No prototype, since routers look screens up by name.
    const config: RouterConfigOptions = {
      routeNames,
      routeParamList: Object.create(null),
      routeGetIdList: Object.create(null),
    }
    for (const child of children) {
      if (child.route) config.routeGetIdList[child.name] = ({ params }) => idOf(child, params)
    }
    return config
  }
}
