import type { Route } from '../contract/route.js'
import { RouteError } from '../route-error.js'
import { standardOf } from '../schema/libraries/standard.js'
import type { Way } from '../schema/plan/pass.js'
import { planOf } from '../schema/plan/plan-for.js'
import { receiveTrusted } from '../schema/plan/receive-trusted.js'
import type { Schema } from '../schema/shape.js'

/** The error for an answer that the contract does not describe. */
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

/** Runs a schema's codecs on a value that a server has sent. The server has checked it. */
export async function decode(
  route: Route,
  response: Response,
  schema: Schema,
  wire: unknown,
  text?: boolean,
): Promise<unknown> {
  const refuse = (message: string): never => {
    throw unexpected(route, response, `cannot be decoded: ${message}`, wire)
  }
  const standard = standardOf(schema)
  const way: Way = { medium: text ? 'text' : undefined, defaults: !standard }
  const value =
    wire === undefined
      ? wire
      : receiveTrusted(planOf(schema), wire, way, (path, message) =>
          refuse([...path, message].join(' ')),
        )
  if (!standard) return value
  const result = await (async () => standard.validate(value))().catch((error) => refuse(`${error}`))
  return result.issues ? refuse(result.issues[0].message) : result.value
}
