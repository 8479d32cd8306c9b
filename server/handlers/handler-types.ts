import type { BodyValue } from '../../shared/contract/body.js'
import type { RoutesOf } from '../../shared/contract/define-contract.js'
import type {
  InputArguments,
  ResponsesOf,
  RouteLike,
  UrlInput,
} from '../../shared/contract/route-types.js'
import type { Method } from '../../shared/contract/route.js'
import type { KeyFor } from '../../shared/contract/status-types.js'
import type { AsRoute, CheckedTarget } from '../../shared/write/href.js'

/** The routes that a group's one handler, or its hooks, may be serving. */
export type EachRoute<Routes> = Extract<RoutesOf<Routes>, RouteLike>

type Lowest<Declared, Order = [200, 201, 202, 203, 204, 205, 206, 207, 208, 226]> = Order extends [
  infer First extends number,
  ...infer Rest,
]
  ? `${First}` extends `${Declared & (string | number)}`
    ? First
    : Lowest<Declared, Rest>
  : 200

type BodyFor<Responses, Status> = Status extends keyof Responses
  ? BodyValue<Responses[Status], 'reply', 'response'>
  : keyof Responses extends never
    ? unknown
    : number extends Status
      ? BodyValue<Responses[keyof Responses], 'reply', 'response'> | undefined
      : [KeyFor<Responses, Status>] extends [never]
        ? undefined
        : BodyValue<Responses[KeyFor<Responses, Status>], 'reply', 'response'>

/**
 * The body that a handler sends with a status. An undeclared status has no body, unless the route
 * declares no responses.
 */
export type ReplyBody<Target extends RouteLike, Status> = Target extends { method: 'HEAD' }
  ? BodyFor<ResponsesOf<Target>, Status> | undefined
  : BodyFor<ResponsesOf<Target>, Status>

/** What a handler sends unless it sets a status: the body of the lowest declared 2xx. */
export type DefaultBody<Target extends RouteLike> = Target extends {
  method: Exclude<Method, 'HEAD'>
  spec: { responses: { 200: infer Given } }
}
  ? BodyValue<Given, 'reply', 'response'>
  : ReplyBody<Target, Lowest<keyof ResponsesOf<Target>>>

/** A function that sends a body, and needs no argument where there is none. */
export type Sender<Body, Result> = undefined extends Body
  ? (body?: Body) => Result
  : (body: Body) => Result

type RedirectArguments<Target extends RouteLike> = Target['method'] extends 'GET'
  ? {} extends UrlInput<Target>
    ? [input?: UrlInput<Target>, status?: 301 | 302 | 303 | 307 | 308]
    : [input: UrlInput<Target>, status?: 301 | 302 | 303 | 307 | 308]
  : [input: UrlInput<Target> | ({} extends UrlInput<Target> ? undefined : never), status: 307 | 308]

/** The methods that every adapter adds to a response. */
export interface Redirects<Result> {
  /**
   * Redirects to a route, under the prefixes that it is mounted with. The status is 302 after GET
   * or HEAD and 303 otherwise. A target that is not a GET needs 307 or 308.
   *
   * @throws RouteError `INVALID_VALUE` as `href` does, or `INVALID_REDIRECT`.
   * @example
   * reply.redirectTo(contract.books.show, { params: { id: 7 } }, 301)
   */
  redirectTo<Target extends RouteLike | string>(
    target: CheckedTarget<Target>,
    ...rest: RedirectArguments<AsRoute<Target>>
  ): Result
  /**
   * The URL that `redirectTo` would send the client to.
   *
   * @example
   * reply.header('location', reply.href(contract.books.show, { params: { id: 7 } }))
   */
  href<Target extends RouteLike | string>(
    target: CheckedTarget<Target>,
    ...input: InputArguments<UrlInput<AsRoute<Target>>>
  ): string
}
