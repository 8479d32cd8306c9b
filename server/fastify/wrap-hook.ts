import type { FastifyInstance, FastifyReply, FastifyRequest } from 'fastify'
import { namedAs } from '../handlers/named-as.js'
import { runHook, type Done } from '../lifecycle/run-hook.js'
import { contextOf } from './fastify-context.js'
import { forwardTo } from './fastify-errors.js'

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
export function wrapHook(hook: EarlyHook): EarlyHook {
  // Let Fastify report a hook that is not a function.
  if (typeof hook !== 'function') return hook
  return namedAs<EarlyHook>(hook, function (request, reply, ...rest) {
    const done = rest.pop() as Done
    const context = contextOf(request)!
    if (context.headError) return done()
    runHook(
      context,
      (hookDone) => hook.call(this, request, reply, ...rest, hookDone),
      'resolve',
      (payload) => done(null, payload),
      forwardTo(context, done),
    )
  })
}
