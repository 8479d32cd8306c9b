import type { BodyValue } from '../../shared/contract/body.js'
import type {
  HeaderValues,
  InputArguments,
  RequestInput,
  ResponsesOf,
  RouteLike,
  UrlInput,
  WithLowerCase,
} from '../../shared/contract/route-types.js'
import type { Route } from '../../shared/contract/route.js'
import type { AsNumber, Digit, StatusesOf } from '../../shared/contract/status-types.js'
import type { ValueOf } from '../../shared/schema/types/schema-types.js'
import type { Loosely } from '../../shared/type-helpers/loosely.js'
import type { Fetch, Middleware } from './middleware.js'

/** Options that can be set on the client and on a single call. */
export interface CallOptions extends Loosely<Omit<RequestInit, 'method' | 'headers' | 'body'>> {
  /**
   * Milliseconds until a call is aborted with a `TimeoutError`. For a stream, it limits only the
   * time until the stream starts. Default: none.
   */
  timeout?: number | undefined
}

/** Headers for every call. A header that a route declares may have its declared type. */
export type SharedHeaders = HeaderValues | { readonly [name: string]: unknown }

export interface ClientOptions<Headers extends SharedHeaders = SharedHeaders> extends CallOptions {
  /** Prepended to each path. Default: nothing, which in a browser means the page's origin. */
  baseUrl?: string | URL | undefined
  /** Headers for every call, or a function that returns them for each call. */
  headers?: Headers | (() => Headers | Promise<Headers>) | undefined
  /** Default: the global `fetch`. */
  fetch?: Fetch | undefined
  /** Middleware that wraps each request. The first is outermost. */
  use?: readonly Middleware[] | undefined
  /**
   * Whether to throw `UNEXPECTED_RESPONSE` for a response that has the wrong types or lacks
   * required properties. Default `false`, which trusts the server to follow the contract.
   */
  checkResponses?: boolean | undefined
}

// The result types are unexported aliases, so a user's declaration file inlines them instead of
// referring to them by name.

/** The result for one declared status. */
type DeclaredResult<Status, Declaration, Method> = {
  status: Status
  ok: `${Status & number}` extends `2${string}` ? true : false
  body: Method extends 'HEAD' ? undefined : BodyValue<Declaration, 'arrives', 'response'>
  /** The headers that the response declares, decoded. `response.headers` has them all. */
  headers: Declaration extends { '~body': 'withHeaders'; headers: infer Schema }
    ? WithLowerCase<ValueOf<Schema, 'arrives'>>
    : {}
  response: Response
}

/** The result for a 2xx from a route that declares no responses. */
type UndeclaredResult = {
  status: number
  ok: true
  body: unknown
  headers: {}
  response: Response
}

type SuccessStatus = AsNumber<`2${Digit}${Digit}`>

type OwnStatuses<Spec> = Spec extends { responses: infer Responses } ? keyof Responses : never

/** The empty 2xx of a route that declares no responses, in groups that declare only errors. */
type ImpliedResult<Responses, Spec> = [OwnStatuses<Spec>] extends [never]
  ? `${keyof Responses & (string | number)}` extends `${4 | 5}${string}`
    ? DeclaredResult<SuccessStatus, null, unknown>
    : never
  : never

type Results<Responses, Method, Spec> = keyof Responses extends never
  ? UndeclaredResult
  : | ImpliedResult<Responses, Spec>
    | {
        [Key in keyof Responses]: DeclaredResult<StatusesOf<Responses, Key>, Responses[Key], Method>
      }[keyof Responses]

/**
 * What a call to a route resolves with: a union that narrows on `status` and on `ok`.
 *
 * @example
 * type Shown = ClientResult<typeof contract.books.show>
 */
export type ClientResult<Target extends RouteLike> = Results<
  ResponsesOf<Target>,
  Target['method'],
  Target['spec']
>

/** Calls one route. Headers named in `Given` come from the client's options. */
export interface Endpoint<Target extends RouteLike, Given extends string = never> {
  (
    ...input: InputArguments<RequestInput<Target, Given> & CallOptions>
  ): Promise<ClientResult<Target>>
  /** The URL that a call would request, with `baseUrl`. */
  href(...input: InputArguments<UrlInput<Target>>): string
}

/** A function for each route of a contract. */
export type Client<Routes, Given extends string = never> = {
  readonly [Key in keyof Routes]: Routes[Key] extends RouteLike
    ? Endpoint<Routes[Key], Given>
    : Routes[Key] extends string
      ? Endpoint<Route<'GET', Routes[Key], {}, []>, Given>
      : Client<Routes[Key], Given>
}

/** The header names in a headers type, or `string` if the type does not list them. */
export type NamesOf<Given> = Given extends Headers | readonly unknown[]
  ? string
  : keyof Given & string
