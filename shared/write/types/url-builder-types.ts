import type { RouteNames, RoutePatterns } from '../../contract/contract-paths.js'
import type { RouteMark, RoutesOf } from '../../contract/define-contract.js'
import type {
  HashInput,
  InputArguments,
  QueryField,
  RouteLike,
  UrlInput,
} from '../../contract/route-types.js'
import type { Route } from '../../contract/route.js'
import type { Encode, Reserved } from '../../pattern/types/encode-uri.js'
import type { PathPatternToTemplateLiteral } from '../../pattern/types/interpolated-route.js'
import type { GetMatchingPathPatternLax, PathOf } from '../../pattern/types/matches-path-pattern.js'
import type { InferredAs } from '../../type-helpers/inferred-as.js'
import type { IsLiteral } from '../../type-helpers/is-literal.js'
import type { BuiltSuffix, BuiltUrl, InputIn } from './built-url.js'

type Child<Routes, Key> = Key extends keyof Routes
  ? Routes[Key]
  : Key extends `${infer Index extends keyof Routes & number}`
    ? Routes[Index]
    : never

type ByName<Node, Name> = Node extends RouteMark | string
  ? never
  : Name extends `${infer Key}.${infer Rest}`
    ? ByName<Child<Node, Key>, Rest>
    : RoutesOf<Extract<Child<Node, Name>, RouteMark | string>>

type Alone<Target, All = Target> = Target extends unknown
  ? [All] extends [Target]
    ? Target
    : never
  : never

/** Picks among the routes that share a pattern or a path: the GET route, or else the only one. */
type PickRoute<Candidates> = [Extract<Candidates, { method: 'GET' }>] extends [never]
  ? Alone<Candidates>
  : Extract<Candidates, { method: 'GET' }>

type ByPatterns<Routes, Patterns> = PickRoute<Extract<RoutesOf<Routes>, { path: Patterns }>>

/** A path that still contains `:name` or `*name` is treated as a misspelt pattern. */
type ByPath<Routes, Path> = Path extends `${string}/${':' | '*'}${string}`
  ? never
  : Path extends RoutePatterns<Routes>
    ? ByPatterns<Routes, Path>
    : ByPatterns<Routes, GetMatchingPathPatternLax<Path & string, RoutePatterns<Routes>>>

/** The route that a name or a pattern means, or `never`. */
type Declared<Routes, Target> = Target extends `/${string}`
  ? Target extends RoutePatterns<Routes>
    ? ByPatterns<Routes, Target>
    : never
  : ByName<Routes, Target>

/** The input for a concrete path: the query and the fragment, unless the path has them already. */
type PathInput<Found, Url> = Found extends RouteLike
  ? (Url extends `${PathOf<Url> & string}?${string}`
      ? { query?: undefined }
      : QueryField<Found['spec']>) & {
      hash?: (Url extends `${string}#${string}` ? never : HashInput<Found>) | undefined
    }
  : never

type KnownTargets<Routes, Target> = Target extends unknown
  ? [Declared<Routes, Target>] extends [never]
    ? [ByPath<Routes, PathOf<Target>>] extends [never]
      ? never
      : Target
    : Target
  : never

type DeclaredInput<Found> = Found extends RouteLike ? UrlInput<Found> : never

/** Puts each input in parameter position, so that a union of targets infers their intersection. */
type InputConsumers<Routes, Target> = Target extends unknown
  ? (
      input: [Declared<Routes, Target>] extends [never]
        ? PathInput<ByPath<Routes, PathOf<Target>>, Target>
        : DeclaredInput<Declared<Routes, Target>>,
    ) => void
  : never

type InputFor<Routes, Target> = string extends keyof Routes
  ? UrlInput<Route>
  : [Target] extends [KnownTargets<Routes, Target>]
    ? InputConsumers<Routes, Target> extends (input: infer Input) => void
      ? Input
      : never
    : UrlInput<Route>

/**
 * Whether a concrete path is returned unchanged: it needs no escaping, and no query is inserted
 * before its fragment.
 */
type IsKept<Url extends string, Input> = [Url, Input] extends
  [`${string}//${string}`, unknown] | [`${string}#${string}`, object]
  ? false
  : Encode<Url, Reserved | '#' | '%' | '[' | ']'> extends Url
    ? true
    : false

type BuiltFromPath<Found, Url extends string, Input> = Found extends RouteLike
  ? IsKept<Url, Input> extends true
    ? `${Url}${BuiltSuffix<Found, Input>}`
    : `${PathPatternToTemplateLiteral<Found['path']>}${Url extends `${string}${'?' | '#'}${string}` ? string : BuiltSuffix<Found, Input>}`
  : never

type Built<Routes, Target extends string, Input> = string extends keyof Routes
  ? string
  : Target extends unknown
    ? [Declared<Routes, Target>] extends [never]
      ? BuiltFromPath<ByPath<Routes, PathOf<Target>>, Target, Input>
      : BuiltUrl<Extract<Declared<Routes, Target>, RouteLike>, Input>
    : never

/**
 * A known target keeps its type. Any other is checked against the names and patterns, so that an
 * editor suggests those.
 */
type CheckedTarget<Routes, Target> = string extends keyof Routes
  ? Target
  : [Target] extends [KnownTargets<Routes, Target>]
    ? Target
    : // A pattern that gets here is shared by routes of which none is a GET.
      [Target] extends [RoutePatterns<Routes>]
      ? RouteNames<Routes>
      : RouteNames<Routes> | RoutePatterns<Routes>

/**
 * Builds the URL of a contract's route from its name, its pattern or a concrete path. `Base` is
 * prepended to each.
 *
 * @example
 * export const url: UrlBuilder<typeof contract> = createUrlBuilder(contract)
 */
export interface UrlBuilder<Routes, Base extends string = ''> {
  <Target extends string, const Given extends readonly unknown[]>(
    target: CheckedTarget<Routes, Target>,
    ...input: InferredAs<Given, InputArguments<InputFor<Routes, Target>>>
  ): Built<Routes, Target, InputIn<Given>> extends infer Url extends string
    ? `${Base}${Url}`
    : never
}

/** What `toBase` makes of a base URL. */
export type BaseOf<BaseUrl> = BaseUrl extends undefined
  ? ''
  : BaseUrl extends string
    ? IsLiteral<BaseUrl> extends true
      ? BaseUrl extends `${infer Head}/`
        ? Head
        : BaseUrl
      : string
    : string
