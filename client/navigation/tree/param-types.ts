import type {
  ParamsInput,
  QueryInput,
  RouteLike,
  RouteParams,
  RouteQuery,
} from '../../../shared/contract/route-types.js'
import type { MergeIntersection } from '../../../shared/pattern/types/pattern-types.js'
import type { FullState, PartialState } from '../mapping/state.js'

/** The route or the tree of a screen, with or without settings. */
type ContentOf<Entry> = Entry extends { route: infer Content } | { screen: infer Content }
  ? Content
  : Entry

type ScreensOf<Tree> = Tree extends { screens: infer Own } ? Own : never

// A route with no query schema adds no keys, so that a misspelt param does not compile.
type WithQuery<Target extends RouteLike, Params, Query> = MergeIntersection<
  Target['spec'] extends { query: unknown } ? Params & Query : Params
>
type InputParams<Target extends RouteLike> = WithQuery<
  Target,
  ParamsInput<Target>,
  QueryInput<Target>
>
type ReceivedParams<Target extends RouteLike> = WithQuery<
  Target,
  RouteParams<Target>,
  RouteQuery<Target>
>

/**
 * React Navigation passes params through unchanged, so they have the decoded types, but a param
 * with a default may be missing.
 */
type Passed<Input, Output> = {
  -readonly [Key in keyof Input]: Key extends keyof Output ? Output[Key] : Input[Key]
} & {}

type OrNone<Params> = keyof Params extends never
  ? undefined
  : {} extends Params
    ? Params | undefined
    : Params

/**
 * React Navigation's `NavigatorScreenParams`, copied so that these declarations import none of its
 * packages.
 */
export type NestedParams<List> =
  | {
      screen?: never
      params?: never
      merge?: never
      initial?: never
      pop?: never
      path?: string
      state: PartialState | FullState | undefined
    }
  | {
      [Name in keyof List]: undefined extends List[Name]
        ? {
            screen: Name
            params?: List[Name]
            merge?: boolean
            initial?: boolean
            path?: string
            pop?: boolean
            state?: never
          }
        : {
            screen: Name
            params: List[Name]
            merge?: boolean
            initial?: boolean
            path?: string
            pop?: boolean
            state?: never
          }
    }[keyof List]

type ListParams<Content> = Content extends RouteLike
  ? OrNone<Passed<InputParams<Content>, ReceivedParams<Content>>>
  : NestedParams<ParamList<Content>> | undefined

/**
 * React Navigation's param list for a tree, with those of its nested trees inside.
 *
 * @example
 * const Stack = createNativeStackNavigator<ParamList<typeof screens>>()
 */
export type ParamList<Tree> = {
  -readonly [Name in keyof ScreensOf<Tree>]: ListParams<ContentOf<ScreensOf<Tree>[Name]>>
}

type Pairs<Own> = string extends keyof Own
  ? { name: string; content: unknown }
  : {
      [Name in keyof Own & string]:
        { name: Name; content: ContentOf<Own[Name]> } | PairsIn<ContentOf<Own[Name]>>
    }[keyof Own & string]
type PairsIn<Content> = Content extends { screens: infer Own } ? Pairs<Own> : never

/** The route or the tree of every screen at any depth, by name. */
export type AllScreens<Tree> = { [Pair in PairsIn<Tree> as Pair['name']]: Pair['content'] }

export type ScreenName<Tree> = keyof AllScreens<Tree> & string

/** The names of the screens that show a route. */
export type LeafName<Tree, All = AllScreens<Tree>> = keyof {
  [Name in keyof All as All[Name] extends { screens: unknown } ? never : Name]: unknown
} &
  string

/** The params that a caller passes to a screen. */
export type ScreenInput<Content> = unknown extends Content
  ? object | undefined
  : Content extends RouteLike
    ? OrNone<InputParams<Content>>
    : ListParams<Content>

/** The params that an open screen has. */
export type ScreenParams<Target extends RouteLike> = keyof ReceivedParams<Target> extends never
  ? undefined
  : ReceivedParams<Target>

/** What follows a screen's name in a call. The params may be left out when none is required. */
export type ScreenArguments<
  Tree,
  Name extends ScreenName<Tree>,
  Rest extends unknown[] = [],
  Input = ScreenInput<AllScreens<Tree>[Name]>,
> = undefined extends Input ? [params?: Input, ...rest: Rest] : [params: Input, ...rest: Rest]
