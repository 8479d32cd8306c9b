import { isRequestError } from '../common/request-error.js'
import { whenSettled } from './call-app.js'
import { handleError } from './handle-error.js'
import type { OnError, RequestContext } from './request-context.js'

/**
 * Waits for a body to be read and parsed. A body that is rejected goes through `mapError`. Any
 * other error, such as one from the app's own stream, is forwarded as it is.
 *
 * @param reading the result of `parseBody`, on the host's kind of stream
 */
export function readBody(
  context: RequestContext,
  reading: Promise<unknown>,
  next: (parsed: unknown) => void,
  forward: OnError,
): void {
  whenSettled(context, reading, next, (error) => {
    if (isRequestError(error)) handleError(context, (context.requestError = error), forward)
    else forward(error)
  })
}
