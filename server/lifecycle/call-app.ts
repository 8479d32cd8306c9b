// Rules for calling the functions that an app supplies.

import { toTruthyError } from '../common/request-error.js'
import { BODY_HEADERS } from '../response/outgoing-response.js'
import type { OnError, RequestContext } from './request-context.js'

export const isThenable = (value: unknown): value is PromiseLike<unknown> =>
  typeof (value as PromiseLike<unknown> | undefined)?.then === 'function'

/** Removes the headers that describe a body which will not be sent. */
export function removeBodyHeaders({ response }: RequestContext): void {
  for (const name of BODY_HEADERS) response.removeHeader(name)
}

/** Logs an error that no step could handle, and responds with a 500. */
export function failRequest(context: RequestContext, error: unknown): void {
  // Logged here, since an app's own error handler may not.
  context.log(error)
  context.sendServerError(toTruthyError(error))
}

/**
 * Continues a request when a promise settles. The callbacks run the rest of the request, outside
 * the host's own error handling, so what they throw becomes a 500 and not an unhandled rejection.
 */
export function whenSettled<Value>(
  context: RequestContext,
  promise: PromiseLike<Value>,
  onValue: (value: Value) => void,
  onError: OnError,
): void {
  Promise.resolve(promise)
    .then(onValue, (thrown) => onError(toTruthyError(thrown)))
    .catch((error) => failRequest(context, error))
}
