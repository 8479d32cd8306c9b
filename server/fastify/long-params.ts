import type { FastifyRequest, onRequestHookHandler } from 'fastify'
import { RouteError } from '../../shared/route-error.js'
import type { FastifyMount } from './fastify-mount.js'
import { toPattern } from './fastify-url.js'

/** The error for a request that would have matched a mount's route, but for a param's length. */
function tooLong(
  request: FastifyRequest,
  mount: FastifyMount,
  matched: string[],
): RouteError | undefined {
  const { before, pathSegments } = mount.split(request.url)
  const { maxParamLength } = mount.router
  if (
    mount.prefixSegments.some(
      (segment, index) => !segment.includes(':') && segment !== before[index],
    )
  ) {
    return
  }
  const variant = mount.find(request.method, request.url)
  if (!variant) return
  const isParam = [
    ...mount.prefixSegments.map((segment) => segment.includes(':')),
    ...variant.segments.map(({ names, mark }) => names.length > 0 && mark !== '*'),
  ]
  const wildcardAt = matched.length - 1
  // Static text beats a param, so the wildcard route may have matched anyway.
  const differs = matched
    .slice(0, wildcardAt)
    .findIndex((segment, index) => segment.includes(':') !== isParam[index])
  if (differs >= 0 && isParam[differs]) return
  const isLong = (part: string, index: number): boolean =>
    index >= wildcardAt && isParam[index] && part.length > maxParamLength
  if (![...before, ...pathSegments].some(isLong)) return
  const message = `a param has more than ${maxParamLength} characters (Fastify's maxParamLength)`
  return new RouteError('INVALID_REQUEST', message, { route: variant.item.name, status: 414 })
}

/**
 * When a param is too long, Fastify's router falls back to a wildcard route. This hook responds
 * with 414 instead.
 */
export const rejectLongParams =
  (mounts: readonly FastifyMount[]): onRequestHookHandler =>
  (request, _reply, done) => {
    if (
      request.url.length <= (mounts[0]?.router.maxParamLength ?? Infinity) ||
      !request.routeOptions.url?.endsWith('*')
    ) {
      return done()
    }
    const matched = toPattern(request.routeOptions.url).replace(/^\/?/, '').split('/')
    const error = mounts.map((mount) => tooLong(request, mount, matched)).find(Boolean)
    done(error && Object.assign(error, { statusCode: 414 }))
  }
