import { isFailure, statusOf } from '../common/request-error.js'
import { Unauthorized } from './authenticate.js'
import { removeBodyHeaders, whenSettled } from './call-app.js'
import { isMappable, mapError } from './map-error.js'
import type { OnError, RequestContext } from './request-context.js'
import { addChallenge, sendFailure } from './respond.js'

/** Sends a failure. Any other error, and a failure that comes too late, goes to `forward`. */
export function sendFailureOr(context: RequestContext, error: unknown, forward: OnError): void {
  if (context.hasResponded) return forward(error)
  if (isFailure(error)) return sendFailure(context, error)
  // On a route with no security, such an error comes from the app's own authentication.
  if (statusOf(error) === 401 && context.binding.security.length) addChallenge(context)
  forward(error)
}

/**
 * Runs the app's `mapError`, and sends a failure.
 *
 * @param forward passes any other error to the host's own error handling
 */
export function handleError(context: RequestContext, error: unknown, forward: OnError): void {
  if (error instanceof Unauthorized && !context.hasResponded) {
    context.response.header('www-authenticate', error.headers['www-authenticate'])
  }
  const finish = (outcome: unknown): void => sendFailureOr(context, outcome, forward)
  if (isMappable(context, error)) whenSettled(context, mapError(context, error), finish, forward)
  else finish(error)
}

/** Handles the error of a response's stream that has failed before its first chunk was sent. */
export function handleStreamError(context: RequestContext, error: unknown, forward: OnError): void {
  context.hasSent = false
  removeBodyHeaders(context)
  handleError(context, error, forward)
}
