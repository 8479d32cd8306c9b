import { toTruthyError } from '../common/request-error.js'
import { isThenable, whenSettled } from './call-app.js'
import { sendFailureOr } from './handle-error.js'
import type { OnError, RequestContext } from './request-context.js'

/** The callback with which a hook finishes. */
export type Done = (error?: unknown, value?: unknown) => void

/**
 * When a hook has finished, other than by calling `done`. In Express it has not, in Fastify it has
 * once its promise resolves, and in the fetch handler a hook without `done` has once it returns.
 */
export type HookEnd = 'done' | 'resolve' | 'return'

/**
 * Runs one of a route's own hooks or middleware. A failure from it is sent, and any other error is
 * forwarded. `next` is called at most once.
 */
export function runHook(
  context: RequestContext,
  call: (done: Done) => unknown,
  end: HookEnd,
  next: (value: unknown) => void,
  forward: OnError,
): void {
  let hasFinished = false
  const fail = (error: unknown): void => {
    hasFinished = true
    sendFailureOr(context, error, forward)
  }
  const finish = (value: unknown): void => {
    if (hasFinished) return
    hasFinished = true
    next(value)
  }
  try {
    const result = call((error, value) => (error ? fail(error) : finish(value)))
    if (isThenable(result)) whenSettled(context, result, end === 'done' ? () => {} : finish, fail)
    else if (end === 'return') finish(result)
  } catch (error) {
    fail(toTruthyError(error))
  }
}
