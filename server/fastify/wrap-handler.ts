import type { FastifyReply, RouteHandlerMethod } from 'fastify'
import { isThenable } from '../handlers/is-thenable.js'
import { namedAs } from '../handlers/named-as.js'
import { addDisconnectSignal } from '../node/disconnect-signal.js'
import { handleError } from './fastify-errors.js'
import type { FastifyBinding } from './fastify-mount.js'
import { guardOf, ReplyGuard } from './reply-guard.js'

/**
 * Handles an error thrown by a handler. Resolves once a failure has been sent, and rejects with any
 * other error.
 */
function afterThrow(
  binding: FastifyBinding,
  reply: FastifyReply,
  error: unknown,
): Promise<unknown> {
  guardOf(reply)?.markThrown()
  if (reply.sent) return Promise.reject(error)
  return new Promise((resolve, reject) => {
    handleError(binding, reply, error, reject)
    reply.then(resolve as () => void, reject)
  })
}

/**
 * Wraps a handler so that its responses are filtered and validated, and its errors are mapped.
 * Responses from hooks and error handlers are left alone.
 */
export function wrapHandler(binding: FastifyBinding): RouteHandlerMethod {
  const { handler } = binding
  return namedAs<RouteHandlerMethod>(handler, function (request, reply) {
    const { writer } = binding
    // Fastify's own signal aborts as soon as a request's body has been read, and 5.7 has none.
    if (writer.hasEvents || !('signal' in request)) addDisconnectSignal(request, reply.raw)
    const guard = writer.declaresResponses ? new ReplyGuard(reply, writer) : undefined
    // Not `reply.code`: `reply.redirect` would treat that as a status chosen by the handler.
    if (reply.raw.statusCode === 200) reply.raw.statusCode = writer.defaultStatus
    function finish(result: unknown): unknown {
      if (result instanceof Error) return afterThrow(binding, reply, result)
      return guard ? guard.finish(result) : result
    }
    let result
    try {
      result = handler.call(this, request, reply)
    } catch (error) {
      return afterThrow(binding, reply, error)
    }
    if (result === undefined || result === reply) return result
    if (!isThenable(result)) return finish(result)
    return Promise.resolve(result).then(finish, (error) => afterThrow(binding, reply, error))
  })
}
