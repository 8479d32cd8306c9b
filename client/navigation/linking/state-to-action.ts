import { focusedIndex, type AnyState, type Nesting } from '../mapping/state.js'

export interface NavigateAction {
  type: 'NAVIGATE'
  // eslint-disable-next-line @typescript-eslint/no-explicit-any -- React Navigation types these params by its own state
  payload: { name: string; params?: any; path?: string; pop?: boolean }
}

function toPayload(state: AnyState, underneath: boolean): NavigateAction['payload'] {
  const { name, params, path, state: inner } = state.routes[focusedIndex(state)]
  if (!inner) return { name, params, path }
  const { name: screen, ...rest } = toPayload(inner, underneath)
  // `initial: false` keeps the initial screen underneath, and `pop` returns to a navigator instead
  // of opening it twice.
  return {
    name,
    params: {
      screen,
      ...rest,
      initial: !underneath || inner.routes.length === 1,
    } satisfies Nesting,
    pop: true,
  }
}

/**
 * The action that goes to a state's focused screen and leaves the rest of the app's state as it is.
 *
 * @param underneath whether a stack that it mounts gets its initial screen too
 */
export const stateToAction = (state: AnyState, underneath: boolean): NavigateAction => ({
  type: 'NAVIGATE',
  payload: toPayload(state, underneath),
})
