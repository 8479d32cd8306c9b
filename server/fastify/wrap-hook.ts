import type { FastifyInstance, FastifyReply, FastifyRequest } from 'fastify'
import { isThenable } from '../handlers/is-thenable.js'
import { namedAs } from '../handlers/named-as.js'
import { sendOrForward } from './fastify-errors.js'
import { isRejected } from './fastify-head.js'
import type { FastifyBinding } from './fastify-mount.js'

type Done = (error?: unknown, payload?: unknown) => void

/**
 * A hook that runs before the handler. Its last argument is `done`, and `preParsing` has a payload
 * before that.
 */
export type EarlyHook = (
  this: FastifyInstance,
  request: FastifyRequest,
  reply: FastifyReply,
  ...rest: unknown[]
) => unknown

export const EARLY_HOOKS = ['onRequest', 'preParsing', 'preValidation', 'preHandler'] as const

/**
 * Wraps one of a route's own hooks, so that it can throw a failure and is skipped for a rejected
 * request.
 */
export function wrapHook(binding: FastifyBinding, hook: EarlyHook): EarlyHook {
  // Let Fastify report a hook that is not a function.
  if (typeof hook !== 'function') return hook
  return namedAs<EarlyHook>(hook, function (request, reply, ...rest) {
    const done = rest.pop() as Done
    if (isRejected(request)) return done()
    const next: Done = (error, payload) =>
      error ? sendOrForward(binding, reply, error, done) : done(null, payload)
    const fail = (error: unknown): void => next(error || Error('A hook has failed with no error'))
    try {
      const result = hook.call(this, request, reply, ...rest, next)
      if (isThenable(result)) result.then((payload) => next(null, payload), fail)
    } catch (error) {
      fail(error)
    }
  })
}
