import { RouteError } from '../route-error.js'
import type { BodyValue } from './body.js'
import type { Group, RoutesOf } from './define-contract.js'
import type { ResponsesOf, RouteLike } from './route-types.js'
import type { ErrorStatus, KeyFor, StatusesOf } from './status-types.js'

type RoutesIn<Target> = Extract<RoutesOf<Target>, RouteLike>

type FailureStatuses<Target> = Target extends RouteLike
  ? Extract<StatusesOf<ResponsesOf<Target>, keyof ResponsesOf<Target>>, ErrorStatus>
  : never

type BodyConsumer<Target, Status> = Target extends RouteLike
  ? Status extends FailureStatuses<Target>
    ? (
        body: BodyValue<
          ResponsesOf<Target>[KeyFor<ResponsesOf<Target>, Status>],
          'reply',
          'response'
        >,
      ) => void
    : never
  : never

/** A body that is valid for every route that declares the status. */
type FailureBody<Target, Status> = [BodyConsumer<Target, Status>] extends [
  (body: infer Body) => void,
]
  ? Body
  : never

type BodyArgument<Body> = undefined extends Body ? [body?: Body] : [body: Body]

/**
 * An error to throw for a declared 4xx or 5xx, from a handler, a verifier, a route's hook or any
 * code that they call. The current route sends it like a response from its handler.
 *
 * @param target a route or a group. It only types the status and the body.
 * @throws RouteError `INVALID_VALUE` for a status that is not a 4xx or a 5xx.
 * @example
 * throw failure(contract.books.show, 404, { message: 'No such book' })
 */
export function failure<
  Target extends RouteLike | Group,
  Status extends FailureStatuses<RoutesIn<Target>>,
>(
  target: Target,
  status: Status,
  ...body: BodyArgument<FailureBody<RoutesIn<Target>, Status>>
): RouteError
export function failure(_target: unknown, status: number, body?: unknown): RouteError {
  if (!Number.isInteger(status) || status < 400 || status > 599) {
    throw new RouteError(
      'INVALID_VALUE',
      `failure: the status must be from 400 to 599, not ${status}`,
    )
  }
  return new RouteError('FAILURE', `The request has failed with the status ${status}`, {
    status,
    body,
  })
}
