// An invalid request must not reach the route's own hooks. It must still reach the hooks that
// plugins add after them, as on a hand-written route, or a rate limiter would not count it. So the
// first hook records the request error, the route's own hooks are skipped, and the last hook
// reports the error.

import type { FastifyInstance, FastifyRequest, onRequestHookHandler, RouteOptions } from 'fastify'
import type { Variant } from '../../shared/pattern/route-tree.js'
import { authenticate } from '../lifecycle/authenticate.js'
import { handleError } from '../lifecycle/handle-error.js'
import { validateHead } from '../lifecycle/validate.js'
import type { HeadValidation, RawInput } from '../request/request-reader.js'
import { contextOf, FastifyContext } from './fastify-context.js'
import { forwardTo } from './fastify-errors.js'
import type { FastifyBinding, FastifyMount } from './fastify-mount.js'
import { attachValidationError } from './fastify-request-error.js'

/** Fastify's own setter would merge the new headers over the raw ones, and copy on each read. */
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

function applyHead(request: FastifyRequest, { params, query, headers }: HeadValidation): void {
  request.params = params
  request.query = query
  if (headers) setHeaders(request, headers)
}

function toRawInput(
  request: FastifyRequest,
  mount: FastifyMount,
  { segments, names }: Variant<FastifyBinding>,
  constraints: RouteOptions['constraints'],
): RawInput | undefined {
  const { pathSegments, query } = mount.split(request.url)
  const texts = mount.textsOf(segments, pathSegments)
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

/**
 * A route's first hook: it authenticates the request, and decodes its params, query and headers.
 */
export const createHeadHook = (
  mount: FastifyMount,
  variant: Variant<FastifyBinding>,
  constraints: RouteOptions['constraints'],
): onRequestHookHandler =>
  function readContractHead(request, reply, done) {
    const input = toRawInput(request, mount, variant, constraints)
    if (!input) return reply.callNotFound()
    const context = new FastifyContext(variant.item, request, reply)
    const defer = (error: unknown): void => {
      context.headError = error
      done()
    }
    const onValid = (head: HeadValidation): void => {
      applyHead(request, head)
      done()
    }
    const onInvalid = (error: unknown): void =>
      attachValidationError(request, error) ? done() : defer(error)
    if (variant.item.security.length) context.watchSend()
    authenticate(context, () => validateHead(context, input, onValid, onInvalid), defer)
  }

/** A route's last `onRequest` hook. */
export const reportHeadError: onRequestHookHandler = (request, _reply, done) => {
  const context = contextOf(request)!
  if (context.headError) handleError(context, context.headError, forwardTo(context, done))
  else done()
}
