// A codec or a transform may return a promise that nothing awaits. If that rejects, Node ends the
// process.

let onPromise = (promise: Promise<unknown>): unknown => promise.catch(() => {})

/** Returns the result of an app's function, and handles it if it is a promise. */
export function markHandled<Result>(result: Result): Result {
  if (result instanceof Promise) onPromise(result)
  return result
}

/** Continues with a result: at once, unless it is a promise. */
export const andThen = <Given, Next>(
  result: Given | Promise<Given>,
  next: (given: Given) => Next | Promise<Next>,
): Next | Promise<Next> => (result instanceof Promise ? result.then(next) : next(result))

/** Waits for many promises. `Promise.all` would need several times their own memory. */
export class PromiseGroup {
  private pending = 0
  private rejection?: { reason: unknown }
  private onSettled?: () => void
  private onFulfilled?: () => void
  private onRejected?: (reason: unknown) => void

  add(promise: Promise<unknown>): void {
    this.pending++
    this.onFulfilled ??= () => void (--this.pending || this.onSettled?.())
    this.onRejected ??= (reason) => {
      this.rejection ??= { reason }
      this.onFulfilled!()
    }
    promise.then(this.onFulfilled, this.onRejected)
  }

  /** Runs some synchronous work, and adds the promises that `markHandled` sees. */
  collect<Result>(work: () => Result): Result {
    const outer = onPromise
    onPromise = (promise) => this.add(promise)
    try {
      return work()
    } finally {
      onPromise = outer
    }
  }

  /** Calls a function once all have settled, or at once if none is pending. It rejects if one has. */
  after<Result>(next: () => Result | Promise<Result>): Result | Promise<Result> {
    if (!this.pending && !this.rejection) return next()
    const settled = new Promise<void>((resolve) =>
      this.pending ? (this.onSettled = resolve) : resolve(),
    )
    return settled.then(() => (this.rejection ? Promise.reject(this.rejection.reason) : next()))
  }
}
