import type {
  FastifyInstance,
  FastifyReply,
  FastifyRequest,
  HookHandlerDoneFunction,
  onErrorHookHandler,
  onResponseHookHandler,
  onSendHookHandler,
  preParsingHookHandler,
  preSerializationHookHandler,
  RouteShorthandOptions,
} from 'fastify'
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
import type { RequestErrorStatuses } from '../openapi/operation.js'

declare module 'fastify' {
  interface FastifyReply extends Redirects<FastifyReply> {}
  interface FastifyContextConfig {
    /** The contract's route, on a route that `fastifyContract` registered. */
    contractRoute?: Route
  }
}

/** A request as hooks see it before its body has been read. */
export interface EarlyRequest<Target extends RouteLike> extends FastifyRequest {
  params: RouteParams<Target>
  query: RouteQuery<Target>
  headers: FastifyRequest['headers'] & HeadersOf<Target>
  security: SecurityOn<Target, FastifyRequest>
}

/** A request as its handler sees it. */
export interface ContractRequest<Target extends RouteLike> extends FastifyRequest {
  params: RouteParams<Target>
  query: RouteQuery<Target>
  headers: FastifyRequest['headers'] & HeadersOf<Target>
  security: SecurityOn<Target, FastifyRequest>
  body: RouteBody<Target>
  /** On a route with `events`, it aborts on client disconnect. Elsewhere it is Fastify's own. */
  readonly signal: AbortSignal
}

/** The names of the methods that return the reply, including those that plugins add. */
type Chaining = Exclude<
  {
    [Key in keyof FastifyReply]-?: FastifyReply[Key] extends (...parameters: never[]) => {
      hijack: unknown
    }
      ? Key
      : never
  }[keyof FastifyReply],
  'code' | 'status' | 'send' | 'redirectTo' | 'callNotFound'
>

/** Overloads that preserve the body type. The original signatures remain as fallbacks. */
type Chained = {
  [Key in Chaining]: (<Reply>(this: Reply, ...parameters: Parameters<FastifyReply[Key]>) => Reply) &
    FastifyReply[Key]
}

/**
 * A reply whose body is typed by its status. The `never` overloads are never chosen: they keep this
 * assignable to `FastifyReply`.
 */
export interface ContractReply<Target extends RouteLike, Body = DefaultBody<Target>>
  extends Omit<FastifyReply, Chaining>, Chained {
  code<Code extends number>(status: Code): ContractReply<Target, ReplyBody<Target, Code>>
  code(status: never): never
  status<Code extends number>(status: Code): ContractReply<Target, ReplyBody<Target, Code>>
  status(status: never): never
  send: Sender<Body, FastifyReply>
  callNotFound(): FastifyReply
}

// `Promise<Body | void>` would accept `Book | undefined`, so `void` has its own promise. That one
// is a `PromiseLike` so that compiler errors describe the other.
type Returned<Body> = Body | Promise<Body | FastifyReply> | FastifyReply | void | PromiseLike<void>

/**
 * The type of one route's handler, for declaring it separately.
 *
 * @example
 * const show: FastifyHandler<typeof contract.books.show> = async (request) =>
 *   shelf.get(request.params.id)
 */
export interface FastifyHandler<Target extends RouteLike> {
  (
    this: FastifyInstance,
    request: ContractRequest<Target>,
    reply: ContractReply<Target>,
  ): Returned<DefaultBody<Target>>
}

interface Hook<Request> {
  (
    this: FastifyInstance,
    request: Request,
    reply: FastifyReply,
    done: HookHandlerDoneFunction,
  ): unknown
}

type OneOrMore<Item> = Item | readonly Item[]

type Hooks<Request> = OneOrMore<Hook<Request>>

/** A request as seen by the hooks that also run for a rejected request. */
type LateRequest<Target> = FastifyRequest & { security?: SecurityOn<Target, FastifyRequest> }

/** One of Fastify's hook types, with its request type replaced. */
type WithRequest<Own, Request> = Own extends (request: never, ...rest: infer Rest) => unknown
  ? OneOrMore<(this: FastifyInstance, request: Request, ...rest: Rest) => unknown>
  : never

interface TypedHooks<Target extends RouteLike> {
  onRequest?: Hooks<EarlyRequest<Target>>
  preParsing?: WithRequest<preParsingHookHandler, EarlyRequest<Target>>
  preValidation?: Hooks<EarlyRequest<Target>>
  preHandler?: Hooks<ContractRequest<Target>>
  preSerialization?: WithRequest<preSerializationHookHandler, LateRequest<Target>>
  onSend?: WithRequest<onSendHookHandler, LateRequest<Target>>
  onResponse?: WithRequest<onResponseHookHandler, LateRequest<Target>>
  onError?: WithRequest<onErrorHookHandler, LateRequest<Target>>
}

/** Fastify's route options, with typed requests in its hooks. */
interface Options<Routes>
  extends
    Omit<RouteShorthandOptions, keyof TypedHooks<never> | 'handler'>,
    TypedHooks<EachRoute<Routes>> {}

interface HttpRoute<Target extends RouteLike> extends Options<Target> {
  handler: FastifyHandler<Target>
}

/** The socket of @fastify/websocket; `never` in an app that does not import that plugin. */
type Socket = FastifyInstance extends { websocketServer: { clients: Set<infer Client> } }
  ? Client
  : never

interface SocketHandler<Target extends RouteLike> {
  (this: FastifyInstance, socket: Socket, request: ContractRequest<Target>): unknown
}

interface HttpOrSocket<Target extends RouteLike> {
  websocket?: false
  wsHandler?: SocketHandler<Target>
}

interface WebSocketRoute<Target extends RouteLike> extends Options<Target> {
  websocket: true
  handler: SocketHandler<Target>
}

// The compiler picks a member by a missing `websocket` only if every member declares it. It explains
// a mistake by the last member that comes close, so the usual one stands there.
type RouteHandlers<Target extends RouteLike> = [Socket] extends [never]
  ? FastifyHandler<Target> | HttpRoute<Target>
  : WebSocketRoute<Target> | ((FastifyHandler<Target> | HttpRoute<Target>) & HttpOrSocket<Target>)

interface GroupHandler<Routes> {
  (
    this: FastifyInstance,
    request: ContractRequest<EachRoute<Routes>>,
    reply: ContractReply<EachRoute<Routes>>,
  ): Returned<DefaultBody<EachRoute<Routes>>>
}

interface GroupWithOptions<Routes> extends Options<Routes> {
  handlers: ByKey<Routes> | GroupHandler<Routes> | GroupWithOptions<Routes>
}

// `FastifyHandlers` is not distributive, so that a wrapper around a handler can get its route's
// type while the contract is still being inferred.
type ByKey<Routes> = { [Key in keyof Routes]: FastifyHandlers<Routes[Key]> }

/**
 * The type of a contract's or a group's handlers, for declaring them in a separate file.
 *
 * @example
 * export const books: FastifyHandlers<typeof contract.books> = { list: async () => shelf.all() }
 */
export type FastifyHandlers<Routes> = [Routes] extends [RouteLike]
  ? RouteHandlers<Routes>
  : [Routes] extends [string]
    ? RouteHandlers<Route<'GET', Routes, {}, []>>
    : ByKey<Routes> | GroupHandler<Routes> | GroupWithOptions<Routes>

export interface OnFastify extends Host {
  readonly handlers: FastifyHandlers<this['routes']>
  readonly reply: FastifyReply
}

/**
 * The type of a contract's verifiers, for declaring them separately from the plugin.
 *
 * @example
 * const security: FastifyVerifiers<typeof contract> = { user: (token) => users.byToken(token) }
 */
export type FastifyVerifiers<Routes> = Verifiers<Routes, FastifyRequest>

export interface FastifyOptions extends HostOptions<FastifyRequest> {
  /** Options for @fastify/swagger's document. `refusals` works as in `toOpenApi`. */
  swagger?: { refusals?: RequestErrorStatuses | undefined } | undefined
}
