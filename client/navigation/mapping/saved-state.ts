import { RouteError } from '../../../shared/route-error.js'
import { isObject } from '../../../shared/values.js'
import { childOf, isShown, type Branch, type Screen } from '../tree/outline.js'
import { attempt, type Page, type ScreenUrls } from './screen-urls.js'
import {
  focusedIndex,
  innerState,
  type AnyRoute,
  type AnyState,
  type PartialRoute,
  type PartialState,
} from './state.js'

/**
 * A state as JSON. Each screen's params are stored as its URL, so that parsing restores their
 * types. `docs/navigation.md` describes the format.
 */
export interface SavedState extends PartialState {
  readonly version: 1
}

type Values = Pick<AnyRoute, 'params' | 'path'>

/** An entry of a tab or drawer router's own history. */
type RouterHistoryEntry = Values & { key?: string }

// Routers regenerate these. Leaving them out keeps a saved state valid when a screen is added.
const REGENERATED_KEYS = [
  'stale',
  'key',
  'type',
  'routeNames',
  'preloadedRoutes',
  'preloadedRouteKeys',
]

const ownFields = (state: object): object =>
  Object.fromEntries(Object.entries(state).filter(([key]) => !REGENERATED_KEYS.includes(key)))

const screenOf = (
  branch: Branch,
  state: AnyState,
  { key }: RouterHistoryEntry,
): Screen | undefined => childOf(branch, state.routes.find((route) => route.key === key)?.name)

/** @param keepAll also keep the fields that restoring ignores, for code that inspects the JSON */
export function saveState(
  urls: Pick<ScreenUrls, 'urlOf'>,
  root: Branch,
  rootState: AnyState,
  keepAll?: boolean,
): SavedState {
  function saveValues(screen: Screen | undefined, values: Values): Values {
    const path = screen?.route && attempt(() => urls.urlOf(screen, values))
    // A tab whose required params have not been set has no URL yet, which is not an error.
    if (path instanceof RouteError && values.params) throw path
    return {
      path: path instanceof RouteError ? undefined : path,
      params: keepAll ? values.params : undefined,
    }
  }

  const save = (branch: Branch, state: AnyState): AnyState => ({
    ...(keepAll ? state : ownFields(state)),
    history: (state.history as RouterHistoryEntry[] | undefined)?.map((entry) =>
      entry.params ? { ...entry, ...saveValues(screenOf(branch, state, entry), entry) } : entry,
    ),
    routes: state.routes.map((route) => {
      const screen = childOf(branch, route.name)
      const inner = screen?.children && innerState(route)
      return {
        key: route.key,
        name: route.name,
        ...(inner ? { state: save(screen, inner) } : saveValues(screen, route)),
      }
    }),
  })

  return JSON.parse(
    JSON.stringify({ version: 1, ...save(root, rootState) }, (_, value) =>
      typeof value === 'bigint' ? `${value}` : value,
    ),
  )
}

/**
 * Validates a saved state and restores the types of its params. A state with no version is restored
 * from its params instead of its paths.
 *
 * @param allowHidden allow a hidden screen to be focused, for a caller that then removes it
 * @throws RouteError `INVALID_STATE`, or `UNAVAILABLE_SCREEN` if it is focused on a hidden screen.
 */
export function restoreState(
  urls: Pick<ScreenUrls, 'read' | 'resolve'>,
  root: Branch,
  saved: unknown,
  allowHidden = false,
): PartialState {
  const keys = new Set<unknown>()
  const { version, ...rootState } = isObject(saved) ? saved : reject('it is not an object')
  if (version !== undefined && version !== 1) reject('its format version is not 1')

  function restoreValues(
    screen: Screen | undefined,
    { params, path }: Values,
    needed?: boolean,
  ): Values {
    if (!screen?.route || !(needed || (version ? path : params) !== undefined)) return {}
    if (version && path !== undefined && typeof path !== 'string') reject('a path must be a string')
    const page = attempt((): Page =>
      version && path !== undefined ? urls.read(screen, path) : urls.resolve(screen, params),
    )
    return page instanceof RouteError
      ? reject(page.message, page)
      : { path: page.path, params: page.params }
  }

  function restore(branch: Branch, state: AnyState, focused: boolean): PartialState {
    const isList = (list: unknown): boolean => Array.isArray(list) && list.every(isObject)
    if (!isList(state?.routes) || !isList(state.history ?? [])) {
      reject('routes and history must be lists of objects')
    }
    const index = focusedIndex(state)
    if (!Number.isInteger(index) || !state.routes[index]) reject('an index points at no route')

    const routes = state.routes.map((route, at): PartialRoute => {
      const { key, name } = route
      const screen =
        childOf(branch, name) ??
        reject(
          `${branch.name || 'the root'} has no screen ${typeof name === 'string' ? `"${name}"` : 'without a name'}`,
        )
      const inFocus = focused && at === index
      if (key !== undefined && (typeof key !== 'string' || keys.has(key))) {
        reject('each key must be a string of its own')
      }
      if (inFocus && !isShown(screen)) {
        throw new RouteError('UNAVAILABLE_SCREEN', `The screen "${name}" is hidden by an "if"`)
      }
      keys.add(key)
      const inner = screen.children && innerState(route)
      return {
        key,
        name,
        ...(inner
          ? { state: restore(screen, inner, inFocus) }
          : restoreValues(screen, route, inFocus)),
      }
    })
    const history = (state.history as RouterHistoryEntry[] | undefined)?.map(
      ({ path, params, ...entry }) => {
        const values = restoreValues(screenOf(branch, state, entry), { path, params })
        return values.params ? { ...entry, params: values.params } : entry
      },
    )
    return { ...ownFields(state), routes, ...(history && { history }) }
  }

  // `restore` validates what the cast assumes.
  return restore(root, rootState as unknown as AnyState, !allowHidden)
}

function reject(reason: string, cause?: unknown): never {
  throw new RouteError('INVALID_STATE', `The saved state cannot be used: ${reason}`, { cause })
}
