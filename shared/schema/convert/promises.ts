// A codec or a transform may return a promise that nothing awaits. If that rejects, Node ends the
// process.

let collected: Promise<unknown>[] | undefined

/** Returns the result of an app's function. A promise is marked as handled, and is collected. */
export function markHandled<Result>(result: Result): Result {
  if (result instanceof Promise) {
    result.catch(() => {})
    collected?.push(result)
  }
  return result
}

/** Runs some synchronous work, and adds to `promises` those that `markHandled` sees. */
export function collectPromises<Result>(promises: Promise<unknown>[], work: () => Result): Result {
  const outer = collected
  collected = promises
  try {
    return work()
  } finally {
    collected = outer
  }
}
