import type { FastifyReply, onErrorHookHandler } from 'fastify'
import { isFailure, isForeign, isRefusal } from '../common/refusal.js'
import { Unauthorized } from '../request/identify.js'
import type { FastifyBinding } from './fastify-mount.js'
import { asFastifyError } from './fastify-refusal.js'
import { guardOf } from './reply-guard.js'
import { toFailurePayload } from './send-answer.js'

/** An error as Fastify should get it. Another server's answer must not pass its status on. */
function forFastify(error: unknown): unknown {
  if (isRefusal(error)) return asFastifyError(error)
  return isForeign(error) ? Object.assign(error, { statusCode: 500 }) : error
}

/** Sends a failure, and gives any other error to `pass`. */
export function sendOrPass(
  binding: FastifyBinding,
  reply: FastifyReply,
  error: unknown,
  pass: (error: Error) => void,
): void {
  if (!isFailure(error)) return pass(forFastify(error) as Error)
  const payload = toFailurePayload(reply, binding.writer, error)
  const guard = guardOf(reply)
  if (guard) guard.sendAsItIs(payload)
  else reply.send(payload)
}

/** The same, after the app's `mapError`. */
export function recover(
  binding: FastifyBinding,
  reply: FastifyReply,
  error: unknown,
  pass: (error: Error) => void,
): void {
  if (error instanceof Unauthorized) reply.headers(error.headers)
  binding.mapError(error, reply.request, (outcome) => sendOrPass(binding, reply, outcome, pass))
}

/** An `onError` hook that lets the error handlers' answer pass unfiltered. */
export const leaveToErrorHandlers: onErrorHookHandler = (_request, reply, error, done) => {
  // After a parser's error Fastify closes the connection, which resets it before a client that is
  // still sending has read the answer.
  if (isRefusal(error)) reply.removeHeader('connection')
  const guard = guardOf(reply)
  if (guard) guard.onError(done)
  else done()
}
