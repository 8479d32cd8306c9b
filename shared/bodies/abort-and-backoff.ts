// Helpers for aborting and retrying calls.

/** React Native's signals have no reason. */
export const reasonOf = (signal: AbortSignal): unknown =>
  signal.reason ?? Object.assign(Error('The call was aborted'), { name: 'AbortError' })

/** A random delay from half of `time` to all of it, so that clients do not retry together. */
export const withJitter = (time: number): number => (time * (1 + Math.random())) / 2

/** Waits for some milliseconds, or rejects as soon as a signal aborts. */
export const sleep = (time: number, signal: AbortSignal | null | undefined): Promise<void> =>
  new Promise((resolve, reject) => {
    if (signal?.aborted) throw reasonOf(signal)
    const timer = setTimeout(() => {
      signal?.removeEventListener('abort', stop)
      resolve()
    }, time)
    function stop(): void {
      clearTimeout(timer)
      reject(reasonOf(signal!))
    }
    signal?.addEventListener('abort', stop, { once: true })
  })

/** Cancels a response body that will not be read, which frees its connection. */
export function discard({ body }: Response): void {
  body?.cancel?.().catch(() => {})
}

/** Errors that did not come from the request itself, such as a failed token refresh. */
export const nonRetryableErrors = /* @__PURE__ */ new WeakSet<object>()
