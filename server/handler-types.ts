import type { BodyValue } from '../shared/bodies/body.js'
import type { AsRoute, CheckedTarget } from '../shared/build/href.js'
import type { InputArguments, ResponsesOf, RouteLike, UrlInput } from '../shared/contract/route-types.js'

type Success = 200 | 201 | 202 | 203 | 204 | 205 | 206 | 207 | 208 | 226
type Lowest<Declared, Order = [200, 201, 202, 203, 204, 205, 206, 207, 208, 226]> = Order extends [infer First, ...infer Rest]
  ? First extends Declared ? First : Lowest<Declared, Rest>
  : never

/** The status that a handler sends unless it sets another: the lowest declared 2xx. */
export type DefaultStatus<Target extends RouteLike> = Target extends unknown
  ? 200 extends keyof ResponsesOf<Target> ? 200 : [Extract<keyof ResponsesOf<Target>, Success>] extends [never] ? 200 : Lowest<keyof ResponsesOf<Target>>
  : never

/** What a handler sends with a status. An undeclared one has no body, unless the route declares nothing. */
export type ReplyBody<Target extends RouteLike, Status> = Target extends unknown
  ? Status extends keyof ResponsesOf<Target>
    ? BodyValue<ResponsesOf<Target>[Status], 'reply', 'response'> | (Target['method'] extends 'HEAD' ? undefined : never)
    : keyof ResponsesOf<Target> extends never ? unknown : undefined
  : never

/** A body as the arguments of `send`. */
export type BodyArguments<Body> = undefined extends Body ? [body?: Body] : [body: Body]

type RedirectArguments<Target extends RouteLike> = Target['method'] extends 'GET'
  ? {} extends UrlInput<Target>
    ? [input?: UrlInput<Target>, status?: 301 | 302 | 303 | 307 | 308]
    : [input: UrlInput<Target>, status?: 301 | 302 | 303 | 307 | 308]
  : [input: UrlInput<Target> | ({} extends UrlInput<Target> ? undefined : never), status: 307 | 308]

/** What both adapters add to a response. */
export interface Redirects {
  /**
   * Redirects to a route, under the prefixes that it is mounted with. The status is 302 after GET
   * or HEAD and 303 otherwise. A target that is not a GET needs 307 or 308.
   *
   * @throws RouteError `INVALID_VALUE` as `href` does, or `INVALID_REDIRECT`.
   * @example
   * reply.redirectTo(contract.books.show, { params: { id: 7 } }, 301)
   */
  redirectTo<Target extends RouteLike | string>(target: CheckedTarget<Target>, ...rest: NoInfer<RedirectArguments<AsRoute<Target>>>): this
  /**
   * The URL that `redirectTo` would send the client to.
   *
   * @example
   * reply.header('location', reply.href(contract.books.show, { params: { id: 7 } }))
   */
  href<Target extends RouteLike | string>(target: CheckedTarget<Target>, ...input: NoInfer<InputArguments<UrlInput<AsRoute<Target>>>>): string
}
