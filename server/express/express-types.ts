import type { NextFunction, Request, Response } from 'express'
import type {
  HeadersOf,
  RouteBody,
  RouteLike,
  RouteParams,
  RouteQuery,
} from '../../shared/contract/route-types.js'
import type { Route } from '../../shared/contract/route.js'
import type { Host } from '../handlers/handler-diagnostics.js'
import type {
  DefaultBody,
  EachRoute,
  Redirects,
  ReplyBody,
  Sender,
} from '../handlers/handler-types.js'
import type { SecurityOn, Verifiers } from '../handlers/verifier-types.js'

/** A request as middleware sees it, before its body has been read. */
export interface EarlyRequest<Target extends RouteLike, Body = unknown> extends Request<
  RouteParams<Target>,
  unknown,
  Body,
  RouteQuery<Target>
> {
  headers: Request['headers'] & HeadersOf<Target>
  security: SecurityOn<Target, Request>
  /** Aborts when the client disconnects. */
  signal: AbortSignal
}

/** A response as middleware sees it. What middleware sends is not validated. */
export interface EarlyResponse extends Response, Redirects<Response> {}

/**
 * A response whose body is typed by its status. The `never` overload is never chosen: it keeps this
 * assignable to `Response`.
 */
export interface ContractResponse<
  Target extends RouteLike,
  Body = DefaultBody<Target>,
> extends EarlyResponse {
  status<Code extends number>(status: Code): ContractResponse<Target, ReplyBody<Target, Code>>
  status(status: never): never
  send: Sender<Body, this>
  json: Sender<Body, this>
  jsonp: Sender<Body, this>
}

/**
 * The type of one route's handler, for declaring it separately.
 *
 * @example
 * const show: ExpressHandler<typeof contract.books.show> = (req, res) =>
 *   res.json(shelf.get(req.params.id))
 */
export interface ExpressHandler<Target extends RouteLike> {
  (
    req: EarlyRequest<Target, RouteBody<Target>>,
    res: ContractResponse<Target>,
    next: NextFunction,
  ): unknown
}

/**
 * Middleware typed with Express's own `Request`. The second, generic signature stops this type from
 * typing an inline function's parameters, so the contract types them. Its `any` stops generic
 * middleware such as `cors()` from inferring from both signatures.
 */
interface PlainMiddleware<Plain> {
  (req: Plain, res: Response, next: NextFunction): unknown
  // eslint-disable-next-line @typescript-eslint/no-explicit-any
  <Result>(...all: any[]): Result | unknown
}

type Middleware<Target extends RouteLike> =
  | PlainMiddleware<Request>
  | PlainMiddleware<Request<RouteParams<Target>>>
  | ((req: EarlyRequest<Target>, res: EarlyResponse, next: NextFunction) => unknown)

interface Options<Routes> {
  /** Runs after params, query and headers are decoded, and before the body is read. */
  middleware?: Middleware<EachRoute<Routes>> | readonly Middleware<EachRoute<Routes>>[]
}

interface RouteWithOptions<Target extends RouteLike> extends Options<Target> {
  handler: ExpressHandler<Target>
}

interface GroupHandler<Routes> {
  (
    req: EarlyRequest<EachRoute<Routes>, RouteBody<EachRoute<Routes>>>,
    res: ContractResponse<EachRoute<Routes>>,
    next: NextFunction,
  ): unknown
}

interface GroupWithOptions<Routes> extends Options<Routes> {
  handlers: ByKey<Routes> | GroupHandler<Routes> | GroupWithOptions<Routes>
}

// `ExpressHandlers` is not distributive, so that a wrapper around a handler can get its route's
// type while the contract is still being inferred.
type ByKey<Routes> = { [Key in keyof Routes]: ExpressHandlers<Routes[Key]> }

/**
 * The type of a contract's or a group's handlers, for declaring them in a separate file.
 *
 * @example
 * export const books: ExpressHandlers<typeof contract.books> = {
 *   list: (req, res) => res.json(shelf.all()),
 * }
 */
export type ExpressHandlers<Routes> = [Routes] extends [RouteLike]
  ? ExpressHandler<Routes> | RouteWithOptions<Routes>
  : [Routes] extends [string]
    ? ExpressHandler<Route<'GET', Routes, {}, []>> | RouteWithOptions<Route<'GET', Routes, {}, []>>
    : ByKey<Routes> | GroupHandler<Routes> | GroupWithOptions<Routes>

export interface OnExpress extends Host {
  readonly handlers: ExpressHandlers<this['routes']>
}

/**
 * The type of a contract's verifiers, for declaring them separately from the adapter.
 *
 * @example
 * const security: ExpressVerifiers<typeof contract> = { user: (token) => users.byToken(token) }
 */
export type ExpressVerifiers<Routes> = Verifiers<Routes, Request>
