import type { Route } from '../contract/route.js'
import { RouteError } from '../route-error.js'
import { convert } from '../schema/convert.js'
import { shapeOf, standardOf } from '../schema/libraries/shape-of.js'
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
  const value = convert(shapeOf(schema), wire, { text, defaults: !standard }, (path, message) =>
    refuse([...path, message].join(' ')),
  )
  if (!standard) return value
  const result = await (async () => standard.validate(value))().catch((error) => refuse(`${error}`))
  return result.issues ? refuse(result.issues[0].message) : result.value
}
