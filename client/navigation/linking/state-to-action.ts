import { focusedIndex, type AnyState, type Nesting } from '../mapping/state.js'

export interface NavigateAction {
  type: 'NAVIGATE'
  // eslint-disable-next-line @typescript-eslint/no-explicit-any -- React Navigation types these params by its own state
  payload: { name: string; params?: any; path?: string; pop?: boolean }
}

/** @param popsFrom the nesting depth from which to pop back to a screen that is already open */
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
 * @param underneath whether a newly mounted stack gets its initial screen under the target
 */
export const stateToAction = (state: AnyState, underneath: boolean): NavigateAction => ({
  type: 'NAVIGATE',
  payload: toPayload(state, underneath),
})

/**
 * The action for a deep link that reaches a running app. As with React Navigation's own config, it
 * pops back to an open screen that is nested two or more navigators deep, and otherwise opens the
 * screen again.
 */
export const incomingAction = (state: AnyState): NavigateAction => ({
  type: 'NAVIGATE',
  payload: toPayload(state, true, 2),
})
