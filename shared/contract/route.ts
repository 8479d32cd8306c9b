import { namesIn, parsePattern, type Segment } from '../pattern/parse-pattern.js'
import type { Template } from '../pattern/path-template.js'
import type { RouteTree } from '../pattern/route-tree.js'
import { RouteError } from '../route-error.js'
import { fieldKeysOf, type Schema } from '../schema/index.js'
import type { CheckedPath, CheckSpec } from './mistakes.js'
import type { Security } from './security.js'

export type Method = 'GET' | 'POST' | 'PUT' | 'PATCH' | 'DELETE' | 'HEAD' | 'OPTIONS'

type Responses = {
  readonly [status: number]: Schema | null
  readonly '4XX'?: Schema | null
  readonly '5XX'?: Schema | null
}

type DeclaredResponse = [status: string, given: Schema | null]

/** The options that a group applies to every route inside it. */
export interface GroupOptions {
  /** A pattern to put before each route's own. */
  readonly prefix?: string
  /** An object schema that refines some or all of the pattern's params. */
  readonly params?: Schema
  /** An object schema of request headers. */
  readonly headers?: Schema
  /** By status, or by `4XX` and `5XX`: a schema for JSON, a body helper, or `null` for no body. */
  readonly responses?: Responses
  /** The authentication that a caller must pass, by name. `null` removes a group's entry. */
  readonly security?: { readonly [name: string]: Security | null }
  readonly tags?: readonly string[]
}

/** Everything that a route declares besides its method and pattern. */
export interface RouteSpec extends Omit<GroupOptions, 'prefix'> {
  /** An object schema. Without one the route accepts any query, as strings. */
  readonly query?: Schema
  /** A schema for JSON, a body helper, or `null` for no body. */
  readonly body?: Schema | null
  /** The allowed fragments. Without it any is allowed. */
  readonly hash?: readonly string[]
  /** A schema of the history state. */
  readonly state?: Schema
  readonly summary?: string
  readonly description?: string
  readonly deprecated?: boolean
  /** Your own data. The package never reads it. */
  readonly meta?: unknown
}

/** One endpoint or page, as readonly data. Without type arguments it is any route. */
export interface Route<
  RouteMethod = Method,
  Path = string,
  Spec = RouteSpec,
  Groups = readonly GroupOptions[],
> {
  readonly method: RouteMethod
  /** The whole pattern, with every prefix. */
  readonly path: Path
  /**
   * Its keys in the contract, such as `books.show`. Outside a contract it is the method and the
   * pattern.
   */
  readonly name: string
  /** The spec, as it was given. */
  readonly spec: Spec
  /** The options of the groups around it that declare more than a prefix, innermost first. */
  readonly groups: Groups
}

/** Data that is computed once for each route. */
export interface Internals {
  readonly segments: Segment[]
  /** The `params` schemas of the route and of its groups. */
  readonly params: Schema[]
  /** The route that `defineContract` made this one from. */
  readonly source?: Route
  /** The route was made from a bare pattern, which may repeat a param name. */
  readonly bare?: boolean
  /** The tree that holds this route and the others of its contract. */
  tree?: RouteTree<Route>
  /** Created when the path is first built. */
  template?: Template
  /** Cached on first use. */
  responses?: DeclaredResponse[]
}

// A string key, not a symbol or a WeakMap, so that two copies of the package can share a contract.
const INTERNALS = '~plan'

export const internalsOf = (route: Route): Internals =>
  (route as Route & { [INTERNALS]: Internals })[INTERNALS]
export const isRoute = (value: unknown): value is Route => !!(value && internalsOf(value as Route))

/** For a route that `fromSnapshot` has made, the fields whose codecs it has lost. */
export const lostCodecsOf = ({ spec }: Route): string[] | undefined =>
  (spec as { '~snapshot'?: string[] })['~snapshot']

/** The schemas that a route and its groups declare for one part of a request. */
export const schemasOf = ({ spec, groups }: Route, part: 'params' | 'headers'): Schema[] =>
  [spec, ...groups].flatMap((options) => options[part] ?? [])

/** A route's responses with those of its groups, the lowest status first. The innermost wins. */
export const responsesOf = (route: Route): readonly DeclaredResponse[] =>
  (internalsOf(route).responses ??= Object.entries<Schema | null>(
    [route.spec, ...route.groups].reduce<{}>(
      (inner, { responses }) => ({ ...responses, ...inner }),
      {},
    ),
  ))

/** What a route declares for a status. An exact status is listed before its range, and so wins. */
export function responseFor(route: Route, status: number): Schema | null | undefined {
  const range = `${Math.floor(status / 100)}XX`
  return responsesOf(route).find(([key]) => +key === status || key === range)?.[1]
}

/** Whether there are statuses, and each is a 4xx or a 5xx. */
export const hasOnlyErrors = (statuses: string[]): boolean =>
  statuses.length > 0 && statuses.every((status) => /^[45]/.test(status))

/**
 * Whether a route declares no responses, and its groups only errors. It then succeeds with an empty
 * 2xx.
 */
export function inheritsOnlyErrors(route: Route): boolean {
  // A snapshot merges a route's responses with its groups', so any of them may be inherited.
  const mayInheritAll = !!lostCodecsOf(route) || !Object.keys(route.spec.responses ?? {}).length
  return mayInheritAll && hasOnlyErrors(responsesOf(route).map(([status]) => status))
}

/**
 * A route's authentication requirements by name, outermost first. For a repeated name, the
 * innermost wins.
 */
export function securityOf({ spec, groups }: Route): [name: string, security: Security][] {
  const named = [spec, ...groups].reduceRight<{}>(
    (outer, { security }) => ({ ...outer, ...security }),
    {},
  )
  return Object.entries<Security | null>(named).filter(
    (entry): entry is [string, Security] => entry[1] !== null,
  )
}

/** A route's tags, after those of its groups. */
export const tagsOf = ({ spec, groups }: Route): string[] => [
  ...new Set([spec, ...groups].reverse().flatMap(({ tags }) => tags ?? [])),
]

function paramNamesOf({ name }: Route, schema: Schema): string[] {
  try {
    return fieldKeysOf(schema)
  } catch (error) {
    throw new RouteError('INVALID_SCHEMA', `params cannot be read: ${error}`, { route: name })
  }
}

/** Attaches a route's internals. Throws for a param that is repeated or not in the pattern. */
export function createRoute(
  route: Route,
  links?: Pick<Internals, 'source' | 'tree' | 'bare'>,
): Route {
  const internals: Internals = {
    segments: parsePattern(route.path),
    params: schemasOf(route, 'params'),
    template: undefined,
    ...links,
  }
  const names = namesIn(internals.segments)
  const declared = internals.params.flatMap((schema) => paramNamesOf(route, schema))
  const invalid =
    names.find((name, index) => names.indexOf(name) < index) ??
    declared.find((name) => !names.includes(name))
  if (invalid && !internals.bare) {
    throw new RouteError(
      'INVALID_CONTRACT',
      `params.${invalid} must stand once in "${route.path}"`,
      {
        route: route.name,
      },
    )
  }
  return Object.freeze(Object.defineProperty(route, INTERNALS, { value: internals }))
}

/** As `NoInfer`, but it leaves no trace in a tooltip, a message or a declaration file. */
export type Settled<Type> = Type extends infer Same ? Same : never

/** Declares a route of one method. */
export interface RouteFactory<RouteMethod> {
  <Path extends string, const Spec extends RouteSpec = {}>(
    path: CheckedPath<Path>,
    spec?: Spec & CheckSpec<Spec, Path, RouteMethod, keyof RouteSpec>,
  ): Route<RouteMethod, Path, Settled<Spec>, []>
}

const factory = <RouteMethod extends Method>(method: RouteMethod): RouteFactory<RouteMethod> =>
  // The generics only carry the arguments' types into the result.
  ((path: string, spec: RouteSpec = {}) =>
    createRoute({
      method,
      path,
      name: `${method} ${path}`,
      spec,
      groups: [],
    })) as RouteFactory<RouteMethod>

/**
 * Declares a route from a pattern and an optional spec.
 *
 * @throws RouteError `INVALID_PATTERN`, or `INVALID_CONTRACT` for a `params` key that the pattern
 * lacks.
 * @example
 * const show = route.get('/books/:id', {
 *   params: Type.Object({ id: Type.Integer() }),
 *   responses: { 200: Book },
 * })
 */
export const route = {
  get: /* @__PURE__ */ factory('GET'),
  post: /* @__PURE__ */ factory('POST'),
  put: /* @__PURE__ */ factory('PUT'),
  patch: /* @__PURE__ */ factory('PATCH'),
  delete: /* @__PURE__ */ factory('DELETE'),
  head: /* @__PURE__ */ factory('HEAD'),
  options: /* @__PURE__ */ factory('OPTIONS'),
} as const
