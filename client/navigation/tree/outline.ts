import { createRoute, internalsOf, isRoute, type Route } from '../../../shared/contract/route.js'
import { namesIn } from '../../../shared/pattern/parse-pattern.js'
import { RouteError } from '../../../shared/route-error.js'
import { fieldKeysOf } from '../../../shared/schema/index.js'
import { isObject } from '../../../shared/values.js'
import type { PageRoute, ScreenSettings, ScreenTree } from './tree-types.js'

interface ScreenBase extends ScreenSettings {
  readonly name: string
  /** Only the root has none. */
  readonly parent?: Branch
}

/** A screen that shows a route. */
export interface Leaf extends ScreenBase {
  readonly route: Route
  readonly pathNames: string[]
  /** Its aliases, as routes with no schemas. */
  readonly aliasRoutes: Route[]
  readonly children?: undefined
}

/** A screen that holds a navigator, or the root. */
export interface Branch extends ScreenBase {
  readonly tree: ScreenTree
  readonly children: Screen[]
  readonly route?: undefined
}

export type Screen = Leaf | Branch

export interface Outline {
  readonly root: Branch
  readonly screens: ReadonlyMap<string, Screen>
}

const isTree = (value: unknown): value is ScreenTree =>
  isObject(value) && isObject(value.screens) && isObject(value.routerOptions)

function reject(name: string, reason: string): never {
  throw new RouteError(
    'INVALID_CONTRACT',
    `${name ? `The screen "${name}"` : 'A screen tree'} ${reason}`,
  )
}

const requiredParamsOf = (route: Route): string[] =>
  internalsOf(route).segments.flatMap(({ mark, names }) => (mark === '?' ? [] : names))

function toAlias({ name }: ScreenBase, own: Route, given: string | PageRoute): Route {
  const path = typeof given === 'string' ? given : given?.path
  const alias: Route = createRoute({
    method: 'GET',
    path,
    name: `GET ${path}`,
    spec: {},
    groups: [],
  })
  const missing = requiredParamsOf(own).find((param) => !requiredParamsOf(alias).includes(param))
  if (missing) reject(name, `has the alias "${path}", which lacks the param "${missing}"`)
  return alias
}

function toLeaf(base: ScreenBase, route: Route): Leaf {
  const pathNames = namesIn(internalsOf(route).segments)
  const queryKeys = route.spec.query ? fieldKeysOf(route.spec.query) : []
  const shared = pathNames.find((name) => queryKeys.includes(name))
  if (route.method !== 'GET') {
    reject(base.name, `needs a GET route, but ${route.name} is a ${route.method}`)
  }
  if (shared) {
    reject(base.name, `has "${shared}" as a param and as a query key of ${route.name}; rename one`)
  }
  const aliasRoutes = [base.aliases ?? []].flat().map((alias) => toAlias(base, route, alias))
  return { ...base, route, pathNames, aliasRoutes }
}

/** Checks a tree, and lists its screens with their parents. */
export function outline(rootTree: ScreenTree): Outline {
  const screens = new Map<string, Screen>()

  function toScreen(name: string, entry: unknown, parent: Branch): Screen {
    const { route, screen, ...settings } = (
      isRoute(entry) || isTree(entry) ? { route: entry } : { ...(entry as object) }
    ) as Record<string, unknown>
    const content = route ?? screen
    if (!name) reject(parent.name, 'has a screen with no name')
    if (!isRoute(content) && !isTree(content)) {
      reject(name, 'must be a route of a contract, a nested tree, or { route, if, options }')
    }
    const known = isRoute(content) ? ['if', 'options', 'aliases'] : ['if', 'options']
    // Reject unknown keys: a misplaced `if` would be ignored, and leave a guarded screen open.
    const misplaced =
      Object.keys(settings).find((key) => !known.includes(key)) ??
      (isTree(content) && 'if' in content ? 'if' : undefined)
    if (misplaced) reject(name, `cannot have "${misplaced}" there; write { route, if, options }`)
    if (settings.if !== undefined && typeof settings.if !== 'function') {
      reject(name, 'needs a function as its "if"')
    }
    const base = { ...settings, name, parent }
    const created = isRoute(content) ? toLeaf(base, content) : toBranch(base, content)
    if (screens.has(name)) {
      reject(name, 'stands twice in the tree; give each screen a name of its own')
    }
    screens.set(name, created)
    return created
  }

  function toBranch(base: ScreenBase, tree: ScreenTree): Branch {
    if (!isTree(tree)) {
      reject(base.name, 'must be made by stack, tabs, drawer or custom, from an object of screens')
    }
    const branch: Branch = { ...base, tree, children: [] }
    const { initialRouteName } = tree.routerOptions
    for (const [name, entry] of Object.entries(tree.screens)) {
      branch.children.push(toScreen(name, entry, branch))
    }
    if (!branch.children.length) reject(base.name, 'needs at least one screen')
    if (initialRouteName !== undefined && !childOf(branch, initialRouteName)) {
      reject(initialRouteName, 'is an initialRouteName, but not a screen of that navigator')
    }
    return branch
  }

  return { root: toBranch({ name: '' }, rootTree), screens }
}

export function screenNamed({ screens }: Outline, name: string): Screen {
  const screen = screens.get(name)
  if (!screen) throw new RouteError('UNKNOWN_ROUTE', `The tree has no screen "${name}"`)
  return screen
}

export const childOf = (branch: Branch, name: unknown): Screen | undefined =>
  branch.children.find((child) => child.name === name)

/** The screens that lead from the root to a screen, ending with it. */
export const chainOf = (screen: Screen): Screen[] =>
  screen.parent ? [...chainOf(screen.parent), screen] : []

/** Whether a screen's own `if` passes and, for a navigator, at least one child is shown. */
export const isShown = (screen: Screen): boolean =>
  (!screen.if || !!screen.if()) && (screen.children?.some(isShown) ?? true)

export const isReachable = (screen: Screen): boolean => chainOf(screen).every(isShown)

/** The screen that a navigator starts on, among those that are shown now. */
export function initialOf(branch: Branch): Screen | undefined {
  const named = childOf(branch, branch.tree.routerOptions.initialRouteName)
  return named && isShown(named) ? named : branch.children.find(isShown)
}
