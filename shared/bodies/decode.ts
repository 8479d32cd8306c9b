import type { Incoming } from '../contract/body.js'
import type { Route } from '../contract/route.js'
import { RouteError } from '../route-error.js'
import {
  checkStructure,
  guardDates,
  isOptionalResponse,
  pathOf,
  planOf,
  receiveTrusted,
  standardOf,
  type OnError,
  type Schema,
  type WalkOptions,
} from '../schema/index.js'

/** The error for a response that the contract does not describe. */
export const unexpected = (
  route: Route,
  response: Response,
  reason: string,
  body?: unknown,
): RouteError =>
  new RouteError('UNEXPECTED_RESPONSE', `the ${response.status} answer ${reason}`, {
    route: route.name,
    status: response.status,
    body,
    response,
  })

/** The error for a declared status that is not a 2xx, where it cannot be a result. */
export const declaredFailure = (
  route: Route,
  { status, body, response }: Pick<RouteError, 'status' | 'body' | 'response'>,
): RouteError =>
  new RouteError('FAILURE', `the server has answered ${status}`, {
    route: route.name,
    status,
    body,
    response,
  })

/** Whether a body may be empty. A Standard Schema decides later, by validating `undefined`. */
export const mayBeEmpty = (schema: Schema): boolean =>
  !!standardOf(schema) || isOptionalResponse(schema)

/** Runs a schema's codecs on a value that a server has sent. */
export async function decode(
  { route, response, checks }: Incoming,
  schema: Schema,
  wire: unknown,
  medium?: 'text',
): Promise<unknown> {
  const onError: OnError = (path, message) => {
    // An error body may come from a proxy or the framework, so quote it: it says what went wrong.
    const sent = response.ok ? '' : `; it is ${JSON.stringify(wire)?.slice(0, 200)}`
    const reason = `cannot be decoded: ${[...path, message].join(' ')}${sent}`
    throw unexpected(route, response, reason, wire)
  }
  const standard = standardOf(schema)
  const options: WalkOptions = { medium, fill: standard ? 'undefined' : 'defaults' }
  let value = wire
  if (wire !== undefined) {
    if (checks && !standard) checkStructure(planOf(schema), wire, options, onError)
    value = receiveTrusted(planOf(schema), wire, options, onError)
  }
  if (!standard) return value
  guardDates(schema, value)
  const result = await (async () => standard.validate(value))().catch(
    (error) => onError([], `${error}`) as never,
  )
  return result.issues ? onError(pathOf(result.issues[0]), result.issues[0].message) : result.value
}
