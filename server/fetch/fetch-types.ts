import type {
  HeadersOf,
  RouteBody,
  RouteLike,
  RouteParams,
  RouteQuery,
} from '../../shared/contract/route-types.js'
import type { Route } from '../../shared/contract/route.js'
import type { HostOptions } from '../common/options.js'
import type { Host } from '../handlers/handler-diagnostics.js'
import type {
  DefaultBody,
  EachRoute,
  Redirects,
  ReplyBody,
  Sender,
} from '../handlers/handler-types.js'
import type { SecurityOn, Verifiers } from '../handlers/verifier-types.js'

/** A request as verifiers and `mapError` see it, before any of it has been decoded. */
export interface ArrivingRequest<Platform extends unknown[] = unknown[]> {
  readonly raw: Request
  /** The extra arguments that the runtime passed. */
  readonly platform: Platform
  readonly route: Route
  readonly method: string
  /** Its path and query. */
  readonly url: string
  /** The headers, with lower-case names. */
  readonly headers: Readonly<Record<string, string | undefined>>
  /** Aborts when the client disconnects. */
  readonly signal: AbortSignal
}

/** A request as hooks see it, before its body has been read. */
export interface EarlyRequest<
  Target extends RouteLike,
  Platform extends unknown[] = unknown[],
> extends ArrivingRequest<Platform> {
  params: RouteParams<Target>
  query: RouteQuery<Target>
  headers: ArrivingRequest['headers'] & HeadersOf<Target>
  security: SecurityOn<Target, {}>
}

/** A request as its handler sees it. */
export interface ContractRequest<
  Target extends RouteLike,
  Platform extends unknown[] = unknown[],
> extends EarlyRequest<Target, Platform> {
  body: RouteBody<Target>
}

/** What every reply has. A handler may return the reply, having sent it or to send it later. */
interface ReplyBase extends Redirects<Sent> {
  readonly statusCode: number
  readonly sent: boolean
  /** A second `set-cookie` is added to the first. */
  header(name: string, value: unknown): this
  headers(values: Record<string, unknown> | Headers): this
  type(contentType: string): this
  getHeader(name: string): unknown
  removeHeader(name: string): this
}

export interface Sent {
  readonly sent: boolean
  getHeader(name: string): unknown
}

/** A reply as hooks see it. What a hook sends is not validated. */
export interface EarlyReply extends ReplyBase {
  code(status: number): this
  status(status: number): this
  send(body?: unknown): Sent
}

/** A reply whose body is typed by its status. */
export interface ContractReply<
  Target extends RouteLike,
  Body = DefaultBody<Target>,
> extends ReplyBase {
  code<Code extends number>(status: Code): ContractReply<Target, ReplyBody<Target, Code>>
  status<Code extends number>(status: Code): ContractReply<Target, ReplyBody<Target, Code>>
  send: Sender<Body, Sent>
}

// `Promise<Body | void>` would accept `Book | undefined`, so `void` has its own promise.
export type HandlerResult<Body> = Body | Promise<Body | Sent> | Sent | void | PromiseLike<void>

/**
 * The type of one route's handler, for declaring it separately.
 *
 * @example
 * const show: FetchHandler<typeof contract.books.show> = async (request) =>
 *   shelf.get(request.params.id)
 */
export interface FetchHandler<Target extends RouteLike, Platform extends unknown[] = unknown[]> {
  (
    request: ContractRequest<Target, Platform>,
    reply: ContractReply<Target>,
  ): HandlerResult<DefaultBody<Target>>
}

interface Hook<Request> {
  (request: Request, reply: EarlyReply, done: (error?: unknown) => void): unknown
}

export interface WithHooks<Routes, Platform extends unknown[]> {
  /** Runs after params, query and headers are decoded, and before the body is read. */
  onRequest?:
    | Hook<EarlyRequest<EachRoute<Routes>, Platform>>
    | readonly Hook<EarlyRequest<EachRoute<Routes>, Platform>>[]
}

interface RouteWithHooks<Target extends RouteLike, Platform extends unknown[]> extends WithHooks<
  Target,
  Platform
> {
  handler: FetchHandler<Target, Platform>
}

interface GroupWithHooks<Routes, Platform extends unknown[]> extends WithHooks<Routes, Platform> {
  handlers:
    ByKey<Routes, Platform> | GroupHandler<Routes, Platform> | GroupWithHooks<Routes, Platform>
}

interface GroupHandler<Routes, Platform extends unknown[]> {
  (
    request: ContractRequest<EachRoute<Routes>, Platform>,
    reply: ContractReply<EachRoute<Routes>>,
  ): HandlerResult<DefaultBody<EachRoute<Routes>>>
}

type ByKey<Routes, Platform extends unknown[]> = {
  [Key in keyof Routes]: FetchHandlers<Routes[Key], Platform>
}

/**
 * The type of a contract's or a group's handlers, for declaring them in a separate file.
 *
 * @example
 * export const books: FetchHandlers<typeof contract.books> = { list: async () => shelf.all() }
 */
export type FetchHandlers<Routes, Platform extends unknown[] = unknown[]> = [Routes] extends [
  RouteLike,
]
  ? FetchHandler<Routes, Platform> | RouteWithHooks<Routes, Platform>
  : [Routes] extends [string]
    ? | FetchHandler<Route<'GET', Routes, {}, []>, Platform>
      | RouteWithHooks<Route<'GET', Routes, {}, []>, Platform>
    : ByKey<Routes, Platform> | GroupHandler<Routes, Platform> | GroupWithHooks<Routes, Platform>

/**
 * The type of a contract's verifiers, for declaring them separately from the adapter.
 *
 * @example
 * const security: FetchVerifiers<typeof contract> = { user: (token) => users.byToken(token) }
 */
export type FetchVerifiers<Routes, Platform extends unknown[] = unknown[]> = Verifiers<
  Routes,
  ArrivingRequest<Platform>
>

export interface FetchOptions<Platform extends unknown[] = unknown[]> extends HostOptions<
  ArrivingRequest<Platform>
> {
  /** A path to put before each route's, such as `/api`. Default: none. */
  prefix?: string | undefined
}

export interface ServeRequest<Platform extends unknown[]> {
  (request: Request, ...platform: Platform): Promise<Response>
  /** Whether any route matches a request's method and path. */
  serves(request: Request): boolean
}

/** A server that declares no platform arguments can also be used in place of `fetch`. */
export interface ServeOrFetch {
  (url: string | URL, init?: RequestInit): Promise<Response>
  // Last, since frameworks read the last signature.
  (request: Request, ...platform: unknown[]): Promise<Response>
  /** Whether any route matches a request's method and path. */
  serves(request: Request): boolean
}

/** A function that serves a contract. */
export type FetchServe<Platform extends unknown[] = unknown[]> = unknown[] extends Platform
  ? ServeOrFetch
  : ServeRequest<Platform>

export interface OnFetch<Platform extends unknown[]> extends Host {
  readonly handlers: FetchHandlers<this['routes'], Platform>
  readonly reply: Sent
}
