import type {
  DataTag,
  InfiniteData,
  InfiniteQueryObserverOptions,
  MutationObserverOptions,
  QueryFunction,
  QueryKey,
  QueryObserverOptions,
  SkipToken,
} from '@tanstack/query-core'
import type { Mistake } from '../../shared/contract/mistakes.js'
import type { RequestInput, RouteLike } from '../../shared/contract/route-types.js'
import type { RouteError, RouteErrorCode } from '../../shared/route-error.js'
import type { CallOptions, ClientResult, Endpoint } from '../fetch/client-types.js'

type OrNull<Body> = Body extends undefined ? null : Body

/**
 * The data of a route's queries: the body of a 2xx, or `null` if there is none.
 *
 * @example
 * type Shown = QueryData<typeof contract.books.show>
 */
export type QueryData<Target extends RouteLike> = OrNull<
  Extract<ClientResult<Target>, { ok: true }>['body']
>

/** The error for a declared status that is not a 2xx. */
export interface QueryFailure<Status, Body> extends RouteError {
  readonly code: 'FAILURE'
  readonly status: Status & number
  readonly body: Body
  readonly response: Response
}

type FailuresIn<Result> = Result extends { ok: false; status: infer Status; body: infer Body }
  ? QueryFailure<Status, Body>
  : never

/** What a route's queries and mutations throw. It narrows on `code`, and then on `status`. */
export type QueryError<Target extends RouteLike> =
  | FailuresIn<ClientResult<Target>>
  | (RouteError & { readonly code: Exclude<RouteErrorCode, 'FAILURE'> })
  | (Error & { readonly code?: undefined; readonly status?: undefined })

type InputOf<Target extends RouteLike, Given extends string> = RequestInput<Target, Given> &
  CallOptions

/** An input, which may be `undefined` if all of its properties are optional. */
type OrNothing<Input> = {} extends Input ? Input | undefined : Input

type InputThen<Input, Options> = {} extends Input
  ? [input?: Input, options?: Options]
  : [input: Input, options?: Options]

type KeysOf<Union> = Union extends unknown ? keyof Union : never
type At<Union, Key> = Union extends unknown ? Union[Key & keyof Union] : never

type ExcessKeysIn<Input, Expected, Part extends string> =
  Exclude<KeysOf<At<Input, Part>>, KeysOf<At<Expected, Part>>> extends infer Key extends string
    ? `${Part}.${Key}`
    : never

type ExcessKeys<Input, Expected> =
  | Exclude<KeysOf<Input>, keyof Expected>
  | ExcessKeysIn<Input, Expected, 'params'>
  | ExcessKeysIn<Input, Expected, 'query'>

/** TypeScript does not check a function's return value for excess properties, so this does. */
type InputFor<Page, Input, Expected> = ((page: Page) => Input) &
  NoInfer<
    [ExcessKeys<Input, Expected>] extends [never]
      ? unknown
      : Mistake<`The route's input has no ${ExcessKeys<Input, Expected> & string}`>
  >

/** A route or a group from the result of `createQueries`. */
export type QueryTarget = { queryOptions: unknown } | { readonly [key: string]: QueryTarget }

type GeneratedKeys = 'queryKey' | 'queryFn'

type PlainOptions<Target extends RouteLike, Selected> = QueryObserverOptions<
  QueryData<Target>,
  QueryError<Target>,
  Selected,
  QueryData<Target>,
  KeyOf<Target>
>

type Pages<Target extends RouteLike, Page> = InfiniteData<QueryData<Target>, Page>

type InfiniteOptions<Target extends RouteLike, Selected, Page> = InfiniteQueryObserverOptions<
  QueryData<Target>,
  QueryError<Target>,
  Selected,
  KeyOf<Target, Pages<Target, Page>>,
  Page
>

/** The key tells a `QueryClient` what is stored under it. */
type KeyOf<Target extends RouteLike, Data = QueryData<Target>> = DataTag<
  QueryKey,
  Data,
  QueryError<Target>
>

/** Options whose `queryFn` is never `skipToken`, as `useSuspenseQuery` requires. */
type WithQueryFn<Target extends RouteLike, Page = never, Data = QueryData<Target>> = {
  queryFn: QueryFunction<QueryData<Target>, KeyOf<Target, Data>, Page>
}

/**
 * `useQuery` types its data as defined only if `queryFn` excludes `skipToken`, but the suspense hooks
 * would then accept it too. So the token stays in the type for a hook that has no `enabled`.
 *
 * The last branch is never taken. It makes the compiler infer `Names` from the options of the hook
 * around the call.
 */
type Skippable<Target extends RouteLike, Names extends PropertyKey> = 'enabled' extends Names
  ? WithQueryFn<Target>
  : Names extends unknown
    ? unknown
    : { [Name in Names]?: unknown }

type WithInitialData<Data> = { initialData: Data | (() => Data) }

type Mutation<Target extends RouteLike, Input, Context> = MutationObserverOptions<
  QueryData<Target>,
  QueryError<Target>,
  {} extends Input ? Input | void : Input,
  Context
>

/**
 * In `useMutation({ ...mutationOptions(), onMutate })` the compiler infers `undefined` for the
 * context, before it has seen `onMutate`.
 */
type OrUnknown<Context> = [Context] extends [undefined] ? unknown : Context

/** Makes TanStack Query's options for one route. The last argument takes any other options. */
export interface RouteQueries<Target extends RouteLike, Given extends string = never> {
  queryOptions<Selected = QueryData<Target>>(
    input: OrNothing<InputOf<Target, Given>>,
    options: Omit<PlainOptions<Target, Selected>, GeneratedKeys> &
      WithInitialData<QueryData<Target>>,
  ): PlainOptions<Target, Selected> & WithQueryFn<Target> & WithInitialData<QueryData<Target>>
  queryOptions<Selected = QueryData<Target>, Names extends PropertyKey = 'enabled'>(
    input: OrNothing<InputOf<Target, Given>> | SkipToken,
    options: Omit<PlainOptions<Target, Selected>, GeneratedKeys> &
      WithInitialData<QueryData<Target>>,
  ): PlainOptions<Target, Selected> & Skippable<Target, Names> & WithInitialData<QueryData<Target>>
  queryOptions<Selected = QueryData<Target>>(
    ...given: InputThen<InputOf<Target, Given>, Omit<PlainOptions<Target, Selected>, GeneratedKeys>>
  ): PlainOptions<Target, Selected> & WithQueryFn<Target>
  queryOptions<Selected = QueryData<Target>>(
    input: OrNothing<InputOf<Target, Given>> | SkipToken,
    options?: Omit<PlainOptions<Target, Selected>, GeneratedKeys>,
  ): PlainOptions<Target, Selected>

  infiniteOptions<
    Page,
    Selected = Pages<Target, Page>,
    Input extends InputOf<Target, Given> = InputOf<Target, Given>,
  >(
    inputFor: InputFor<Page, Input, InputOf<Target, Given>>,
    options: Omit<InfiniteOptions<Target, Selected, Page>, GeneratedKeys> &
      WithInitialData<Pages<Target, NoInfer<Page>>>,
  ): InfiniteOptions<Target, Selected, Page> &
    WithQueryFn<Target, Page, Pages<Target, Page>> &
    WithInitialData<Pages<Target, Page>>
  infiniteOptions<
    Page,
    Selected = Pages<Target, Page>,
    Input extends InputOf<Target, Given> = InputOf<Target, Given>,
  >(
    inputFor: InputFor<Page, Input, InputOf<Target, Given>>,
    options: Omit<InfiniteOptions<Target, Selected, Page>, GeneratedKeys>,
  ): InfiniteOptions<Target, Selected, Page> & WithQueryFn<Target, Page, Pages<Target, Page>>
  infiniteOptions<
    Page,
    Selected = Pages<Target, Page>,
    Input extends InputOf<Target, Given> = InputOf<Target, Given>,
  >(
    inputFor: InputFor<Page, Input, InputOf<Target, Given>> | SkipToken,
    options: Omit<InfiniteOptions<Target, Selected, Page>, GeneratedKeys>,
  ): InfiniteOptions<Target, Selected, Page>

  /** The mutation's variables are the route's input. */
  mutationOptions<Context = unknown>(
    options?: Omit<Mutation<Target, InputOf<Target, Given>, Context>, 'mutationFn'> & {
      /**
       * Routes and groups from `createQueries`, or keys, to invalidate when the mutation succeeds.
       */
      invalidates?: readonly (QueryTarget | QueryKey)[] | undefined
    },
  ): Mutation<Target, InputOf<Target, Given>, OrUnknown<Context>> & { mutationKey: QueryKey }
}

/** The result of `createQueries` for a client. */
export type Queries<Api> = {
  readonly [Key in keyof Api]: Api[Key] extends Endpoint<infer Target, infer Given>
    ? RouteQueries<Target, Given>
    : Queries<Api[Key]>
}
