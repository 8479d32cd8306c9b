// What a call needs in order to be given up, or tried again.

import { isObject } from '../schema/shape.js'

/** React Native's signals have no reason. */
export const reasonOf = (signal: AbortSignal): unknown =>
  signal.reason ?? Object.assign(Error('The call was aborted'), { name: 'AbortError' })

/**
 * From half of a wait to all of it, so that clients do not come back together.
 */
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

/** Lets go of an answer that will not be read, and of its connection. */
export function discard({ body }: Response): void {
  body?.cancel?.().catch(() => {})
}

/** Errors that came from a call's own work, such as a token's refresh, and not from its request. */
export const nonRetryableErrors = /* @__PURE__ */ new WeakSet<object>()

/**
 * The standard's fetch throws a `TypeError`. Bun's and node-fetch's errors have a system's code.
 */
export const isNetworkError = (error: unknown): boolean =>
  isObject(error) &&
  !nonRetryableErrors.has(error) &&
  (error.name === 'TypeError' ||
    (typeof error.code === 'string' && !/^(Route|Abort)Error$/.test(`${error.name}`)))
