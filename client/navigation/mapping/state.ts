// React Navigation's types, copied so that `route-contract/linking` imports none of its packages.

export interface PartialRoute {
  readonly key?: string
  readonly name: string
  /** The URL that the screen was opened with. */
  readonly path?: string
  readonly params?: object
  readonly state?: PartialState
}

/** A state that a router has yet to complete. */
export interface PartialState {
  readonly stale?: true
  readonly key?: string
  readonly type?: string
  readonly index?: number
  readonly routeNames?: string[]
  readonly history?: unknown[]
  readonly routes: PartialRoute[]
}

export interface FullState {
  readonly stale: false
  readonly key: string
  readonly type: string
  readonly index: number
  readonly routeNames: string[]
  readonly history?: unknown[]
  readonly routes: (Omit<PartialRoute, 'state'> & {
    readonly key: string
    readonly state?: FullState | PartialState
  })[]
}

/** A partial or a full state. */
export interface AnyState {
  readonly index?: number
  readonly history?: unknown[]
  readonly routes: readonly AnyRoute[]
}

export interface AnyRoute extends Omit<PartialRoute, 'state'> {
  readonly state?: AnyState
}

/** The params that lead into a nested navigator. */
export interface Nesting {
  screen?: string
  params?: object
  path?: string
  state?: AnyState
  initial?: boolean
  merge?: boolean
  pop?: boolean
}

export const focusedIndex = (state: AnyState): number => state.index ?? state.routes.length - 1

/** The state of a nested navigator. Until that is mounted, it is in the route's params. */
export function innerState(route: AnyRoute): AnyState | undefined {
  const { state, screen, params, path }: Nesting = route.params ?? {}
  return (
    route.state ??
    state ??
    (screen === undefined ? undefined : { routes: [{ name: screen, params, path }] })
  )
}
