import type { FastifyReply, onErrorHookHandler } from 'fastify'
import { isFailure, isRequestError, isUpstreamError } from '../common/request-error.js'
import { Unauthorized } from '../request/authenticate.js'
import type { FastifyBinding } from './fastify-mount.js'
import { asFastifyError } from './fastify-request-error.js'
import { guardOf } from './reply-guard.js'
import { toFailurePayload } from './send-response.js'

/** Sends a failure, and passes any other error to `forward`. */
export function sendOrForward(
  binding: FastifyBinding,
  reply: FastifyReply,
  error: unknown,
  forward: (error: Error) => void,
): void {
  if (!isFailure(error)) {
    return forward(isRequestError(error) ? asFastifyError(error) : (error as Error))
  }
  const payload = toFailurePayload(reply, binding.writer, error)
  const guard = guardOf(reply)
  if (guard) guard.sendUnfiltered(payload)
  else reply.send(payload)
}

/** Runs the app's `mapError`, then `sendOrForward`. */
export function handleError(
  binding: FastifyBinding,
  reply: FastifyReply,
  error: unknown,
  forward: (error: Error) => void,
): void {
  if (error instanceof Unauthorized) reply.headers(error.headers)
  binding.mapError(error, reply.request, (outcome) =>
    sendOrForward(binding, reply, outcome, forward),
  )
}

/** An `onError` hook that lets the error handlers' response through unfiltered. */
export const leaveToErrorHandlers: onErrorHookHandler = (_request, reply, error, done) => {
  // After a parser error Fastify closes the connection. A client that is still sending would get a
  // reset before it could read the response.
  if (isRequestError(error)) reply.removeHeader('connection')
  // Fastify would otherwise use the status of an upstream response, or of a failure thrown from
  // somewhere that its body cannot be validated and sent.
  if (isUpstreamError(error) || isFailure(error)) Object.assign(error, { statusCode: 500 })
  const guard = guardOf(reply)
  if (guard) guard.onError(done)
  else done()
}
