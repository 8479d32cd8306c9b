import type { RouteHandlerMethod } from 'fastify'
import { namedAs } from '../handlers/named-as.js'
import { handleError } from '../lifecycle/handle-error.js'
import { runHandler } from '../lifecycle/run-handler.js'
import { addDisconnectSignal } from '../node/connection.js'
import { contextOf, type FastifyContext } from './fastify-context.js'
import { asPromise } from './fastify-errors.js'
import type { FastifyBinding } from './fastify-mount.js'
import { ReplyGuard } from './reply-guard.js'

/** Handles an error from a handler, and returns what to give Fastify in place of its result. */
function afterThrow(context: FastifyContext, error: unknown): unknown {
  const { response: reply } = context
  context.guard?.onThrow()
  if (reply.sent) return Promise.reject(error)
  if (!context.hasSent) return asPromise(context, (forward) => handleError(context, error, forward))
  // The response is on its way. If it is a stream, nothing may be left to end it.
  context.log(error)
  context.stream?.destroy(error as Error)
  return reply
}

/**
 * Wraps a handler so that its responses are filtered and validated, and its errors are mapped.
 * Responses from hooks and error handlers are left alone.
 */
export function wrapHandler(binding: FastifyBinding): RouteHandlerMethod {
  const { handler } = binding
  return namedAs<RouteHandlerMethod>(handler, function (request, reply) {
    const context = contextOf(request)!
    // A timeout has fired, and its response is on its way.
    if (context.hasSent) return reply
    const { writer } = binding
    // Fastify's own signal aborts as soon as a request's body has been read, and 5.7 has none.
    if (writer.hasEvents || !('signal' in request)) addDisconnectSignal(request, reply.raw)
    const guard = writer.declaresResponses ? (context.guard = new ReplyGuard(context)) : undefined
    // Not `reply.code`: `reply.redirect` would treat that as a status chosen by the handler.
    if (reply.raw.statusCode === 200) reply.raw.statusCode = writer.defaultStatus
    return runHandler(
      context,
      () => handler.call(this, request, reply),
      (error) => afterThrow(context, error),
      (value) => (guard ? guard.onReturn(value) : value),
    )
  })
}
