import type {
  MarkedNames,
  MergeIntersection,
  OptionalNames,
  ParamsOfNames,
  RequiredNames,
} from '../pattern/types/pattern-types.js'
import type { SchemaKeys } from '../schema/types/schema-keys.js'
import type { ValueOf, ValueSide } from '../schema/types/schema-types.js'
import type { BodyValue } from './body.js'
import type { KeyFor, StatusesOf } from './status-types.js'

/** The minimal structure of a route, which keeps the compiler's assignability check cheap. */
export interface RouteLike {
  readonly method: string
  readonly path: string
  readonly spec: unknown
  readonly groups: readonly unknown[]
}

/**
 * The intersection of one part's values over a route's spec and groups; `unknown` if none declares
 * it.
 */
type PartOf<Options, Part extends string, Side extends ValueSide> = Options extends {
  [Key in Part]: infer Schema
}
  ? ValueOf<Schema, Side>
  : unknown
type GroupsPart<Groups, Part extends string, Side extends ValueSide> = Groups extends readonly [
  infer First,
  ...infer Rest,
]
  ? PartOf<First, Part, Side> & GroupsPart<Rest, Part, Side>
  : unknown
type StackedPart<Target extends RouteLike, Part extends string, Side extends ValueSide> = PartOf<
  Target['spec'],
  Part,
  Side
> &
  GroupsPart<Target['groups'], Part, Side>

type AlwaysPresent<Refined, Name> = Name extends keyof Refined
  ? undefined extends Refined[Name]
    ? never
    : Name
  : never

/** The optional params that have a default: the caller may omit them, but they always arrive. */
type Defaulted<Target extends RouteLike, Name> = Exclude<
  AlwaysPresent<StackedPart<Target, 'params', 'arrives'>, Name>,
  AlwaysPresent<StackedPart<Target, 'params', 'caller'>, Name>
>

type Refine<Required, Optional, Refined, Text> = MergeIntersection<
  {
    [Name in Required & string]: Name extends keyof Refined
      ? Exclude<Refined[Name], undefined>
      : Text
  } & {
    [Name in Optional & string]?: (Name extends keyof Refined ? Refined[Name] : Text) | undefined
  } & Omit<Refined, (Required | Optional) & string>
>

type WireKeys<Options> = Options extends { params: infer Schema } ? SchemaKeys<Schema> : never

/** The params that a codec on the whole object renames, so the caller uses other names. */
type Renamed<Target extends RouteLike, Refined> = Exclude<
  WireKeys<Target['spec'] | Target['groups'][number]>,
  keyof Refined
>

type Params<
  Target extends RouteLike,
  Refined,
  Text,
  Filled,
  Marked = MarkedNames<Target['path']>,
> = string extends Target['path']
  ? Record<string, unknown>
  : unknown extends Refined
    ? ParamsOfNames<Marked, Text, Filled extends true ? never : undefined>
    : Refine<
        Filled extends true
          ? RequiredNames<Marked> | Defaulted<Target, OptionalNames<Marked>>
          : Exclude<RequiredNames<Marked>, Renamed<Target, Refined>>,
        Exclude<
          OptionalNames<Marked>,
          Filled extends true ? Defaulted<Target, OptionalNames<Marked>> : never
        >,
        Refined,
        Text
      >

type WithAllParams<Marked> = { [Name in Marked & string]: {} }

type ParamsFor<Target extends RouteLike, Side extends ValueSide> = Params<
  Target,
  StackedPart<Target, 'params', Side>,
  Side extends 'arrives' ? string : string | number,
  Side extends 'arrives' ? true : false
>

/** Fast path: usually a route's own schema covers every param, and its type is used as it is. */
type ParamsOf<Target extends RouteLike, Side extends ValueSide> = Target extends {
  spec: { params: infer Schema }
  groups: readonly []
}
  ? ValueOf<Schema, Side> extends WithAllParams<MarkedNames<Target['path']>>
    ? ValueOf<Schema, Side>
    : ParamsFor<Target, Side>
  : ParamsFor<Target, Side>

/**
 * The params that a route receives: those of its pattern, as its schemas refine them.
 *
 * @example
 * type Params = RouteParams<typeof contract.books.show> // { id: number }
 */
export type RouteParams<Target extends RouteLike> = ParamsOf<Target, 'arrives'>

/** The params that a caller passes. */
export type ParamsInput<Target extends RouteLike> = ParamsOf<Target, 'caller'>

/** A query value with no schema: a string, `null` for a bare key, or a nested array or object. */
export type QueryText = string | null | QueryText[] | { [key: string]: QueryText | undefined }

/** What a caller may put in a query that has no schema. */
export type QueryValue =
  | string
  | number
  | boolean
  | bigint
  | Date
  | null
  | undefined
  | readonly QueryValue[]
  | { readonly [key: string]: QueryValue }

/**
 * The query that a route receives.
 *
 * @example
 * type Query = RouteQuery<typeof contract.books.list> // { tags?: string[] }
 */
export type RouteQuery<Target extends RouteLike> = Target extends { spec: { query: infer Schema } }
  ? ValueOf<Schema, 'arrives'>
  : { [key: string]: QueryText | undefined }

/**
 * The second member is for an interface, which has no index signature. An object literal's values
 * are still checked against the first.
 */
type AnyQuery =
  { readonly [key: string]: QueryValue } | (object & { readonly [Symbol.iterator]?: undefined })

/** The query that a caller passes. */
export type QueryInput<Target extends RouteLike> = Target['spec'] extends { query: infer Schema }
  ? ValueOf<Schema, 'caller'>
  : { readonly [key: string]: QueryValue }

/** Headers under their declared names and in lower case; `unknown` where none are declared. */
export type WithLowerCase<Headers> = unknown extends Headers
  ? unknown
  : Headers & { [Name in keyof Headers as Lowercase<Name & string>]: Headers[Name] }

/** The declared headers that a route receives. */
export type HeadersOf<Target extends RouteLike> = Target extends unknown
  ? WithLowerCase<StackedPart<Target, 'headers', 'arrives'>>
  : never

/**
 * The body that a route receives.
 *
 * @example
 * type NewBook = RouteBody<typeof contract.books.add>
 */
export type RouteBody<Target extends RouteLike> = Target extends { spec: { body: infer Body } }
  ? BodyValue<Body, 'arrives', 'request'>
  : undefined

type OwnResponses<Options> = Options extends { responses: infer Responses } ? Responses : {}
type StackResponses<Inner, Groups> = Groups extends readonly [infer First, ...infer Rest]
  ? StackResponses<Inner & Omit<OwnResponses<First>, keyof Inner>, Rest>
  : Inner

/** A route's response schemas by status, with those of its groups. */
export type ResponsesOf<Target extends RouteLike> = Target extends {
  spec: { responses: infer Responses }
  groups: readonly []
}
  ? Responses
  : StackResponses<OwnResponses<Target['spec']>, Target['groups']>

/**
 * The body that the client receives for one status, or for any that the route declares.
 *
 * @example
 * type Book = RouteResponse<typeof contract.books.show, 200>
 */
export type RouteResponse<
  Target extends RouteLike,
  Status extends
    keyof ResponsesOf<Target> | StatusesOf<ResponsesOf<Target>, keyof ResponsesOf<Target>> =
    keyof ResponsesOf<Target>,
> = BodyValue<
  ResponsesOf<Target>[KeyOrSelf<ResponsesOf<Target>, Status> & keyof ResponsesOf<Target>],
  'arrives',
  'response'
>

type KeyOrSelf<Responses, Status> = Status extends keyof Responses
  ? Status
  : KeyFor<Responses, Status>

type WithoutMark<Hash> = Hash extends `#${infer Bare}` ? Bare : Hash

/** A route's fragments, without their `#`. */
export type HashOf<Target extends RouteLike> = Target['spec'] extends {
  hash: readonly (infer Hash)[]
}
  ? WithoutMark<Hash> & string
  : string

/** A route's fragments, with or without their `#`. */
export type HashInput<Target extends RouteLike> = Target['spec'] extends { hash: unknown }
  ? HashOf<Target> | `#${HashOf<Target>}`
  : string

/** A route's history state. */
export type StateOf<Target extends RouteLike, Side extends ValueSide> = PartOf<
  Target['spec'],
  'state',
  Side
>

/** `{ key: Value }`, which may be left out when nothing in it is required. */
type Field<Key extends string, Value> = {} extends Value
  ? { [Name in Key]?: Value | undefined }
  : { [Name in Key]: Value }

type NoParams = {
  params?: { readonly [name: string]: 'This route has no params' | undefined } | undefined
}

type ParamsPart<Params> = {} extends Params
  ? keyof Params extends never
    ? NoParams
    : { params?: Params | undefined }
  : { params: Params }
type QueryPart<Query> = {} extends Query ? { query?: Query | undefined } : { query: Query }
type BodyPart<Body> = undefined extends Body ? { body?: Body } : { body: Body }

/** The `params` of an input. A route without params rejects any. */
type ParamsField<Target extends RouteLike> = ParamsPart<ParamsInput<Target>>

export type QueryField<Spec> = Spec extends { query: infer Schema }
  ? QueryPart<ValueOf<Schema, 'caller'>>
  : { query?: AnyQuery | undefined }
type HashField<Target extends RouteLike> = Target extends { spec: { hash: unknown } }
  ? { hash?: HashInput<Target> | undefined }
  : { hash?: string | undefined }
type BodyField<Spec> = Spec extends { body: infer Body }
  ? BodyPart<BodyValue<Body, 'caller', 'request'>>
  : { body?: undefined }

/**
 * What a URL is built from.
 *
 * @example
 * const link = (input: UrlInput<typeof contract.books.show>) => href(contract.books.show, input)
 */
export type UrlInput<Target extends RouteLike> = ParamsField<Target> &
  QueryField<Target['spec']> &
  HashField<Target>

type NamesIn<Headers, Given extends string> = {
  [Name in keyof Headers]-?: Lowercase<Name & string> extends Lowercase<Given> ? Name : never
}[keyof Headers]

type HeadersField<Headers, Given extends string> = unknown extends Headers
  ? { headers?: HeaderValues | undefined }
  : Field<
      'headers',
      Omit<Headers, NamesIn<Headers, Given>> &
        Partial<Headers> & { readonly [name: string]: unknown }
    >

/** Headers that no schema declares. `undefined` removes one. */
export type HeaderValues =
  { readonly [name: string]: string | undefined } | Headers | readonly (readonly [string, string])[]

/**
 * What a request is made from. Headers named in `Given` come from elsewhere, so they are optional.
 */
export type RequestInput<Target extends RouteLike, Given extends string> = UrlInput<Target> &
  BodyField<Target['spec']> &
  (Target extends { spec: { headers: unknown } } | { groups: readonly [unknown, ...unknown[]] }
    ? HeadersField<StackedPart<Target, 'headers', 'caller'>, Given>
    : { headers?: HeaderValues | undefined })

/**
 * What a caller passes to a route: `params`, `query`, `hash`, `headers` and `body`.
 *
 * @example
 * const load = (input: RouteInput<typeof contract.books.show>) => api.books.show(input)
 */
export type RouteInput<Target extends RouteLike> = Target extends unknown
  ? MergeIntersection<RequestInput<Target, never>>
  : never

/** A last argument that may be left out when nothing in it is required. */
export type InputArguments<Input> = {} extends Input ? [input?: Input] : [input: Input]
