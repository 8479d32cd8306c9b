import { declaredAs, type Incoming } from '../contract/body.js'
import { responseFor } from '../contract/route.js'
import type { RouteError } from '../route-error.js'
import { declaredFailure, decode, mayBeEmpty, unexpected } from './decode.js'

function parseData(data: string): { status?: number; body?: unknown } {
  try {
    return JSON.parse(data) ?? {}
  } catch {
    return {}
  }
}

/**
 * The `FAILURE` that an `error` event carries, if the route declares its status. The body's
 * structure is always checked, as it is for a query's failure.
 *
 * @throws RouteError `UNEXPECTED_RESPONSE` for a body that does not match its schema.
 */
export async function readFailureEvent(
  incoming: Incoming,
  data: string,
): Promise<RouteError | undefined> {
  const { route, response } = incoming
  const { status = 0, body: wire } = parseData(data)
  const given = Number.isInteger(status) && status >= 400 ? responseFor(route, status) : undefined
  if (given === undefined) return

  const { kind, schema } = declaredAs(given)
  const failure = (body?: unknown): RouteError => declaredFailure(route, { status, body, response })
  // JSON can hold text, but no bytes or stream.
  if (kind) return kind === 'text' && typeof wire === 'string' ? failure(wire) : undefined
  if (!schema) return failure()
  if (wire === undefined && !mayBeEmpty(schema)) {
    throw unexpected(route, response, `has a ${status} failure with no body`)
  }
  return failure(await decode({ ...incoming, checks: true }, schema, wire))
}
