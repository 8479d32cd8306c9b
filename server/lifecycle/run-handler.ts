import { toTruthyError } from '../common/request-error.js'
import { isThenable } from './call-app.js'
import type { RequestContext } from './request-context.js'

/**
 * Calls the handler, and returns what the callback for its outcome returns. A handler that
 * synchronously returns nothing, or the host's response, has no outcome: it sends by itself.
 *
 * @param onError receives what the handler throws, or an error that it returns
 * @param onReturn receives any other value. Without it, what the handler returns is ignored.
 */
export function runHandler(
  context: RequestContext,
  call: () => unknown,
  onError: (error: unknown) => unknown,
  onReturn?: (value: unknown) => unknown,
): unknown {
  context.isHandling = true
  let result
  try {
    result = call()
  } catch (error) {
    return onError(toTruthyError(error))
  }
  if (result === undefined || result === context.response) return result
  const finish = (value: unknown): unknown =>
    onReturn && (value instanceof Error ? onError(value) : onReturn(value))
  if (!isThenable(result)) return finish(result)
  return Promise.resolve(result).then(finish, (error) => onError(toTruthyError(error)))
}
