// An invalid request must not reach the route's own hooks. It must reach those that plugins add
// after them, as it would on a hand-written route, or a rate limit would not count it. So the first
// hook finds the refusal, the route's own are skipped, and the last one passes it on.

import type { FastifyInstance, FastifyRequest, onRequestHookHandler, RouteOptions } from 'fastify'
import type { Variant } from '../../shared/pattern/route-tree.js'
import { namedAs } from '../handlers/named-as.js'
import { whenRead, type Arrival } from '../request/request-reader.js'
import type { FastifyBinding, FastifyMount } from './fastify-mount.js'
import { asFastifyError } from './fastify-refusal.js'

const refusals = new WeakMap<FastifyRequest, unknown>()

/**
 * Fastify's own setter would put the raw headers under the new ones, and copy them on each read.
 */
function setHeaders(request: FastifyRequest, decoded: object): void {
  let headers = decoded
  Object.defineProperty(request, 'headers', {
    configurable: true,
    get: () => headers,
    set(more: object) {
      const copy = Object.defineProperties({}, Object.getOwnPropertyDescriptors(decoded))
      headers = Object.assign(copy, more)
    },
  })
}

function toArrival(
  request: FastifyRequest,
  mount: FastifyMount,
  { segments, names }: Variant<FastifyBinding>,
  constraints: RouteOptions['constraints'],
): Arrival | undefined {
  const { parts, query } = mount.split(request.url)
  const texts = mount.textsOf(segments, parts)
  const outer = mount.paramNames.map(
    (name) => `${(request.params as Record<string, unknown>)[name]}`,
  )
  if (!texts || outer.includes('')) return undefined
  const find = (): ReturnType<FastifyInstance['findRoute']> | null =>
    request.server.findRoute({ method: request.method, url: request.url, constraints })
  return {
    names: outer.length ? [...mount.paramNames, ...names] : names,
    texts: outer.length ? [...outer, ...texts] : texts,
    query,
    request,
    hostParams: { current: request.params, original: () => find()?.params },
    hostQuery: { current: request.query, original: () => find()?.searchParams },
  }
}

/** The first of a route's own hooks: it decodes params, query and headers. */
export const createHeadHook = (
  mount: FastifyMount,
  variant: Variant<FastifyBinding>,
  constraints: RouteOptions['constraints'],
): onRequestHookHandler =>
  function readContractHead(request, reply, done) {
    const arrival = toArrival(request, mount, variant, constraints)
    if (!arrival) return reply.callNotFound()
    const head = variant.item.reader.readHead(arrival)
    whenRead(head, (error) => {
      if (!error) {
        request.params = head.params
        request.query = head.query
        if (head.headers) setHeaders(request, head.headers)
      } else if (request.routeOptions.attachValidation) {
        request.validationError = asFastifyError(error)
      } else refusals.set(request, asFastifyError(error))
      done()
    })
  }

export const unlessRefused = (hook: onRequestHookHandler): onRequestHookHandler =>
  namedAs(hook, function (this: FastifyInstance, request, reply, done) {
    return refusals.has(request) ? done() : hook.call(this, request, reply, done)
  })

export const passOnRefusal: onRequestHookHandler = (request, _reply, done) =>
  done(refusals.get(request) as Error | undefined)
