import { parsePattern } from '../pattern/parse-pattern.js'
import { addToTree, createTree } from '../pattern/route-tree.js'
import type { ParamNames, RoutePatternMistake } from '../pattern/types/pattern-types.js'
import { RouteError } from '../route-error.js'
import type { SchemaKeys } from '../schema/types/schema-keys.js'
import type { IfKnown } from '../type-helpers/is-literal.js'
import { isObject } from '../values.js'
import type { CheckKeys, CheckParams, CheckStatuses, Mistake } from './mistakes.js'
import type { RouteLike } from './route-types.js'
import {
  createRoute,
  internalsOf,
  isRoute,
  route,
  type GroupOptions,
  type Route,
  type Settled,
} from './route.js'

/** An object of routes, bare patterns (GET routes) and nested groups. Every contract is a group. */
export interface Group {
  readonly [key: string]: Route | string | Group
}

type WithoutSlash<Prefix> = Prefix extends `${infer Head}/` ? Head : Prefix
type PrefixOf<Options> = Options extends { prefix: infer Prefix }
  ? WithoutSlash<Prefix> & string
  : ''
type Prefixed<Prefix extends string, Path extends string> = Prefix extends ''
  ? Path
  : Path extends '/'
    ? Prefix
    : `${Prefix}${Path}`
type Added<Options> = keyof Options extends 'prefix' ? [] : [Options]
type Stacked<Groups extends readonly unknown[], More extends unknown[]> = [...Groups, ...More]

type WithGroupOptions<Node, Options> = Node extends RouteLike
  ? Route<
      Node['method'],
      Prefixed<PrefixOf<Options>, Node['path']>,
      Node['spec'],
      Stacked<Node['groups'], Added<Options>>
    >
  : Node extends string
    ? Route<'GET', Prefixed<PrefixOf<Options>, Node>, {}, Added<Options>>
    : // With no options to add, the group is reused, which saves the compiler copying each route.
      [keyof Options, Node[keyof Node]] extends [never, RouteMark]
      ? Node
      : Contract<Node, Options>

/** The routes of a group, with its options applied. */
export type Contract<Routes, Options = {}> = {
  readonly [Key in keyof Routes]: WithGroupOptions<Routes[Key], Options>
}

/** The properties that distinguish a route from a group. */
export interface RouteMark {
  readonly method: string
  readonly groups: readonly unknown[]
}

/** The union of the routes in a contract. */
export type RoutesOf<Node> = Node extends RouteMark
  ? Node
  : Node extends string
    ? Route<'GET', Node, {}, []>
    : string extends keyof Node
      ? Route
      : { [Key in keyof Node]: RoutesOf<Node[Key]> }[keyof Node]

type CheckPattern<Pattern extends string> = [RoutePatternMistake<Pattern>] extends [never]
  ? unknown
  : Mistake<`Invalid pattern: ${RoutePatternMistake<Pattern>}`>

type CheckNode<Node> = Node extends RouteMark
  ? unknown
  : Node extends string
    ? CheckPattern<Node>
    : CheckRoutes<Node>

type CheckRoutes<Routes> = string extends keyof Routes
  ? unknown
  : 'handlers' extends keyof Routes
    ? { handlers: Mistake<'No route or group may be named handlers'> }
    : Routes[keyof Routes] extends RouteMark
      ? unknown
      : {
          [Key in keyof Routes]: IfKnown<Routes[Key], CheckNode<Routes[Key]>>
        }

type InnerNames<Routes> =
  RoutesOf<Routes> extends { path: infer Path extends string } ? ParamNames<Path> : never

type CheckOptions<Options, Routes> = CheckKeys<keyof Options, keyof GroupOptions> &
  CheckStatuses<Options> &
  (Options extends { prefix: infer Prefix extends string }
    ? { prefix: IfKnown<Prefix, CheckPattern<Prefix>> }
    : unknown) &
  (Options extends { params: infer Params }
    ? IfKnown<
        Options extends { prefix: infer Prefix } ? Prefix : '',
        CheckParams<Exclude<SchemaKeys<Params>, ParamNames<PrefixOf<Options>> | InnerNames<Routes>>>
      >
    : unknown)

const isUsableKey = (key: string): boolean =>
  !['', 'handlers', '__proto__'].includes(key) && !key.includes('.')

/** Rebuilds a group with each route replaced. `name` is the route's keys, joined by dots. */
export function mapRoutes(
  group: Group,
  replace: (route: Route, name: string) => unknown,
  head = '',
): object {
  if (!isObject(group) || isRoute(group)) {
    throw new RouteError(
      'INVALID_CONTRACT',
      'A contract is an object of routes; if it is undefined, look for a circular import',
    )
  }
  return Object.fromEntries(
    Object.entries(group).map(([key, value]) => {
      const name = head + key
      if (typeof value === 'string') value = route.get(value)
      if (!isObject(value) || !isUsableKey(key)) {
        throw new RouteError(
          'INVALID_CONTRACT',
          'must be a route, a pattern or a group, under a key that has no dot and is not "handlers"',
          { route: name },
        )
      }
      return [
        key,
        isRoute(value)
          ? replace(value, name)
          : Object.freeze(mapRoutes(value as Group, replace, `${name}.`)),
      ]
    }),
  )
}

/**
 * Names a group of routes and puts them in one route tree, so that they are matched together. It
 * returns new routes and does not modify its input.
 *
 * @param options a `prefix`, and `params`, `headers`, `responses`, `security` and `tags` for every
 * route inside
 * @throws RouteError `INVALID_PATTERN`, or `INVALID_CONTRACT` for two routes with the same method
 * and path shape.
 * @example
 * const add = route.post('/', { body: NewBook })
 * const books = defineContract({ list: '/', add }, { prefix: '/books' })
 */
export function defineContract<const Routes extends Group, const Options extends GroupOptions = {}>(
  routes: Routes & NoInfer<CheckRoutes<Routes>>,
  options?: Options & NoInfer<CheckOptions<Options, Routes>>,
): Contract<Settled<Routes>, Settled<Options>>
export function defineContract(routes: Group, options: GroupOptions = {}): object {
  const { prefix = '', ...shared } = options
  const head = prefix.replace(/\/$/, '')
  const added = Object.keys(shared).length ? [options] : []
  const tree = createTree<Route>()
  if (prefix) parsePattern(prefix)
  return Object.freeze(
    mapRoutes(routes, (source, name) => {
      const path = head && source.path === '/' ? head : head + source.path
      const created = createRoute(
        { ...source, path, name, groups: [...source.groups, ...added] },
        { source, tree },
      )
      addToTree(tree, created, internalsOf(created).segments)
      return created
    }),
  )
}

/** A contract's routes by name. */
export function listRoutes(contract: Group): Map<string, Route> {
  const routes = new Map<string, Route>()
  mapRoutes(contract, (found, name) => routes.set(name, found))
  return routes
}

/**
 * Turns a plain object into a contract. A contract, or a group of one, is returned as it is and
 * keeps its route tree.
 */
export function asContract(group: Group): Group {
  const all = [...listRoutes(group).values()].map(internalsOf)
  return all.every(({ source, tree }) => source && tree === all[0].tree)
    ? group
    : defineContract(group)
}
