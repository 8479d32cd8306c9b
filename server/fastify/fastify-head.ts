// An invalid request must not reach the route's own hooks. It must reach those that plugins add
// after them, as it would on a hand-written route, or a rate limit would not count it. So the first
// hook finds the refusal, the route's own are skipped, and the last one passes it on.

import type {
  FastifyInstance,
  FastifyReply,
  FastifyRequest,
  onRequestHookHandler,
  RouteOptions,
} from 'fastify'
import type { Variant } from '../../shared/pattern/route-tree.js'
import type { RouteError } from '../../shared/route-error.js'
import type { RawInput, Head } from '../request/request-reader.js'
import { recover } from './fastify-errors.js'
import type { FastifyBinding, FastifyMount } from './fastify-mount.js'
import { asFastifyError } from './fastify-request-error.js'

/** The key under which a request holds its reply, which Fastify does not give a body's parser. */
export const REPLY = Symbol('route-contract.reply')

type Replied = FastifyRequest & { [REPLY]?: FastifyReply }

export const replyOf = (request: Replied): FastifyReply => request[REPLY]!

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

function applyHead(request: FastifyRequest, { params, query, headers }: Head): void {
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

/**
 * The first of a route's own hooks: it verifies a request, and decodes its params, query and
 * headers.
 */
export const createHeadHook = (
  mount: FastifyMount,
  variant: Variant<FastifyBinding>,
  constraints: RouteOptions['constraints'],
): onRequestHookHandler =>
  function readContractHead(request: Replied, reply, done) {
    request[REPLY] = reply
    const incoming = toRawInput(request, mount, variant, constraints)
    if (!incoming) return reply.callNotFound()
    variant.item.reader.validateHead(incoming, (error, head) => {
      if (!error) applyHead(request, head!)
      else if (head && request.routeOptions.attachValidation) {
        request.validationError = asFastifyError(error as RouteError)
      } else refusals.set(request, error)
      done()
    })
  }

export const isRejected = (request: FastifyRequest): boolean => refusals.has(request)

export const createLastHook = (binding: FastifyBinding): onRequestHookHandler =>
  function passOnRequestError(request, reply, done) {
    if (isRejected(request)) recover(binding, reply, refusals.get(request), done)
    else done()
  }
