// An invalid request must not reach the route's own hooks. It must still reach the hooks that
// plugins add after them, as on a hand-written route, or a rate limiter would not count it. So the
// first hook records the request error, the route's own hooks are skipped, and the last hook
// reports the error.

import type {
  FastifyInstance,
  FastifyReply,
  FastifyRequest,
  onRequestHookHandler,
  RouteOptions,
} from 'fastify'
import type { Variant } from '../../shared/pattern/route-tree.js'
import type { RouteError } from '../../shared/route-error.js'
import type { HeadValidation, RawInput } from '../request/request-reader.js'
import { handleError } from './fastify-errors.js'
import type { FastifyBinding, FastifyMount } from './fastify-mount.js'
import { asFastifyError } from './fastify-request-error.js'

/** The key for the reply on a request. Fastify does not pass the reply to a body parser. */
export const REPLY = Symbol('route-contract.reply')

type RequestWithReply = FastifyRequest & { [REPLY]?: FastifyReply }

export const replyOf = (request: RequestWithReply): FastifyReply => request[REPLY]!

const requestErrors = new WeakMap<FastifyRequest, unknown>()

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
  function readContractHead(request: RequestWithReply, reply, done) {
    request[REPLY] = reply
    const input = toRawInput(request, mount, variant, constraints)
    if (!input) return reply.callNotFound()
    variant.item.reader.validateHead(input, (error, head) => {
      if (!error) applyHead(request, head!)
      else if (head && request.routeOptions.attachValidation) {
        request.validationError = asFastifyError(error as RouteError)
      } else requestErrors.set(request, error)
      done()
    })
  }

export const isRejected = (request: FastifyRequest): boolean => requestErrors.has(request)

export const createLastHook = (binding: FastifyBinding): onRequestHookHandler =>
  function passOnRequestError(request, reply, done) {
    if (isRejected(request)) handleError(binding, reply, requestErrors.get(request), done)
    else done()
  }
