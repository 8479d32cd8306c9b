import type { onErrorHookHandler, RouteOptions } from 'fastify'
import { isFailure, isRequestError, isUpstreamError } from '../common/request-error.js'
import { removeBodyHeaders } from '../lifecycle/call-app.js'
import { handleStreamError } from '../lifecycle/handle-error.js'
import type { OnError } from '../lifecycle/request-context.js'
import { sendFailure } from '../lifecycle/respond.js'
import { contextOf, FastifyContext } from './fastify-context.js'
import type { FastifyBinding } from './fastify-mount.js'
import { asFastifyError } from './fastify-request-error.js'

type ErrorHandler = NonNullable<RouteOptions['errorHandler']>

/**
 * Passes an error to Fastify, through a hook's `done` or a promise's `reject`. If a response is on
 * its way, Fastify would start a second, so the error is only logged.
 */
export const forwardTo =
  (context: FastifyContext, done: (error: Error) => void): OnError =>
  (error) => {
    if (context.hasSent) context.log(error)
    else done(isRequestError(error) ? asFastifyError(error) : (error as Error))
  }

/**
 * Runs an error step where Fastify expects a promise. It resolves once a response has been sent,
 * and rejects with an error that the step forwards.
 */
export const asPromise = (
  context: FastifyContext,
  run: (forward: OnError) => void,
): Promise<void> =>
  new Promise((resolve, reject) => {
    run(forwardTo(context, reject))
    context.response.then(resolve, reject)
  })

/** An `onError` hook that lets the error handlers' response through unfiltered. */
export const leaveToErrorHandlers: onErrorHookHandler = (request, reply, error, done) => {
  // After a parser error Fastify closes the connection. A client that is still sending would get a
  // reset before it could read the response.
  if (isRequestError(error)) reply.removeHeader('connection')
  // Fastify would otherwise use the status of an upstream response, or of a failure thrown from
  // somewhere that its body cannot be validated and sent.
  if (isUpstreamError(error) || isFailure(error)) Object.assign(error, { statusCode: 500 })
  const context = contextOf(request)
  if (context) context.hasSent = true
  if (context?.guard) context.guard.onError(done)
  else done()
}

/**
 * A route's first error handler. It takes the errors that reach Fastify without passing through
 * the adapter: a failure from an app-wide hook, and the error of a stream that has sent nothing.
 *
 * @param own the route's `errorHandler` option, which gets all other errors
 */
export const createErrorHandler = (binding: FastifyBinding, own?: ErrorHandler): ErrorHandler =>
  function sendContractFailure(error, request, reply) {
    const context = contextOf(request) ?? new FastifyContext(binding, request, reply)
    const passOn = (unsent: typeof error): unknown => {
      if (own) return own.call(this, unsent, request, reply)
      context.guard?.onErrorPassed(unsent)
      // `reply.send` would take anything but an `Error` for a payload.
      return unsent instanceof Error ? void reply.send(unsent) : Promise.reject(unsent)
    }
    const unsentStream = reply.raw.headersSent ? undefined : context.stream
    // Fastify has copied the stream's headers to Node's response, where it does not remove them.
    if (unsentStream) removeBodyHeaders(context)
    const streamError = unsentStream?.errored
    if (streamError) {
      return asPromise(context, (forward) =>
        handleStreamError(context, streamError, forward),
      ).catch((unsent) => passOn(unsent) ?? reply)
    }
    return isFailure(error) && !context.isHandling ? sendFailure(context, error) : passOn(error)
  }
