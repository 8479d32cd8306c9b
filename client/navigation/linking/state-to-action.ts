import { focusedIndex, type AnyState, type Nesting } from '../mapping/state.js'

export interface NavigateAction {
  type: 'NAVIGATE'
  // eslint-disable-next-line @typescript-eslint/no-explicit-any -- React Navigation types these params by its own state
  payload: { name: string; params?: any; path?: string; pop?: boolean }
}

/** @param popsFrom how many navigators further in a screen that is already open is returned to */
function toPayload(
  state: AnyState,
  underneath: boolean,
  popsFrom = Infinity,
): NavigateAction['payload'] {
  const { name, params, path, state: inner } = state.routes[focusedIndex(state)]
  if (!inner) return { name, params, path, ...(popsFrom <= 0 && { pop: true }) }
  const { name: screen, ...rest } = toPayload(inner, underneath, popsFrom - 1)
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

/**
 * The action for a link that comes to a running app. React Navigation's own config returns to a
 * screen that is already open if it is two or more navigators in, and otherwise opens it again.
 */
export const incomingAction = (state: AnyState): NavigateAction => ({
  type: 'NAVIGATE',
  payload: toPayload(state, true, 2),
})
