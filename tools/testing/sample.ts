import { validatorOf } from '../../server/common/validator-of.js'
import { declaredAs, type BodyValue, type Declared } from '../../shared/contract/body.js'
import { checkRoute } from '../../shared/contract/check-route.js'
import type { ResponsesOf, RouteLike } from '../../shared/contract/route-types.js'
import { responseFor, type Route } from '../../shared/contract/route.js'
import type { KeyFor, StatusesOf } from '../../shared/contract/status-types.js'
import { mediaTypeOf } from '../../shared/media-type.js'
import { RouteError } from '../../shared/route-error.js'
import { sampleValue } from './sample-value.js'

export interface SampleOptions {
  /** A different seed produces different values. Default 1. */
  seed?: number | undefined
}

/** How many events a sample stream has. */
const EVENTS = 3

/** A PNG of one grey pixel. */
const PIXEL =
  'iVBORw0KGgoAAAANSUhEUgAAAAEAAAABCAAAAAA6fptVAAAACklEQVR42mM4AwAAzgDNJK8tRQAAAABJRU5ErkJggg=='

function sampleBytes(contentType: string): Blob {
  const type = mediaTypeOf(contentType)
  if (type === 'image/*' || type === 'image/png') {
    return new Blob([Uint8Array.from(atob(PIXEL), (byte) => byte.charCodeAt(0))], {
      type: 'image/png',
    })
  }
  return new Blob(['sample'], {
    type: type.replace(/^\*/, 'application').replace('*', 'octet-stream'),
  })
}

/** A sample response body, as a handler would return it. */
export function sampleBody(
  { name }: Route,
  { kind, schema, contentType }: Declared,
  key: string,
): unknown {
  if (kind === 'text') return `A sample of ${name}`
  if (kind === 'binary') return sampleBytes(contentType!)
  if (kind !== 'events') return schema && sampleValue(name, schema, key)
  const events = Array.from({ length: EVENTS }, (_, index) =>
    sampleValue(name, schema!, `${key} ${index}`),
  )
  return (async function* () {
    yield* events
  })()
}

export const seedKeyOf = ({ name }: Route, { seed = 1 }: SampleOptions): string => `${seed} ${name}`

/**
 * A body for one of a route's statuses, as the client returns it. It passes its schema, prefers the
 * schema's `examples`, and depends only on the seed and the route's name.
 *
 * @throws RouteError `INVALID_SCHEMA` if none can be made, and `INVALID_OPTION` for a status that
 * the route does not declare.
 * @example
 * const book = sample(contract.books.show, 200, { seed: 1 })
 */
export function sample<
  Target extends RouteLike,
  Status extends StatusesOf<ResponsesOf<Target>, keyof ResponsesOf<Target>>,
>(
  route: Target,
  status: Status,
  options?: SampleOptions,
): BodyValue<ResponsesOf<Target>[KeyFor<ResponsesOf<Target>, Status>], 'arrives', 'response'>
export function sample(route: Route, status: number, options: SampleOptions = {}): unknown {
  const given = responseFor(route, status)
  if (given === undefined) {
    throw new RouteError('INVALID_OPTION', `declares no status ${status}`, { route: route.name })
  }
  checkRoute(route, validatorOf)
  const declared = declaredAs(given)
  const body = sampleBody(route, declared, seedKeyOf(route, options))
  return declared.kind === 'binary' ? (body as Blob).stream() : body
}
