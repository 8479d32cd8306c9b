// Each fetch has its own class for a network error, and Expo's is a plain `Error`. So a network
// error is identified by where it was thrown.

import { nonRetryableErrors } from '../../shared/bodies/abort-and-backoff.js'
import { isObject } from '../../shared/values.js'

const networkErrors = /* @__PURE__ */ new WeakSet<object>()

/** This package's own errors, an abort, and the errors that only a bug in a `fetch` can cause. */
const OTHER_ERRORS = /^(Route|Abort|Range|Reference|Syntax)Error$/

/** Runs a step that sends a request or reads a response, and records its failure. */
export async function overNetwork<Result>(
  signal: AbortSignal | null | undefined,
  run: () => Promise<Result>,
): Promise<Result> {
  try {
    return await run()
  } catch (error) {
    if (isObject(error) && !signal?.aborted && !OTHER_ERRORS.test(`${error.name}`)) {
      networkErrors.add(error)
    }
    throw error
  }
}

export const isNetworkError = (error: unknown): boolean =>
  isObject(error) && networkErrors.has(error) && !nonRetryableErrors.has(error)
