import { reasonOf } from '../../shared/bodies/abort-and-backoff.js'

type Signal = AbortSignal | null | undefined

/**
 * Runs a call, and rejects as soon as the caller's signal aborts or the timeout expires, whatever
 * the call is waiting for. It avoids `AbortSignal.timeout`, which React Native lacks.
 *
 * @param streams whether the caller's signal must still abort a body that is read later
 */
export async function withDeadline<Result>(
  callerSignal: Signal,
  timeout: number | undefined,
  streams: boolean,
  run: (signal: Signal) => Promise<Result>,
): Promise<Result> {
  // `setTimeout` fires immediately for a delay that overflows 32 bits.
  const controller = timeout && timeout < 2 ** 31 ? new AbortController() : undefined
  if (!callerSignal && !controller) return run(callerSignal)
  if (callerSignal?.aborted) throw reasonOf(callerSignal)

  let end: (reason: unknown) => void
  const ended = new Promise<never>((_resolve, reject) => {
    end = (reason) => {
      reject(reason)
      controller?.abort(reason)
    }
  })
  const onAbort = (): void => end(reasonOf(callerSignal!))
  const expire = (): void =>
    end(Object.assign(Error(`No answer within ${timeout} ms`), { name: 'TimeoutError' }))
  const timer = controller && setTimeout(expire, timeout)
  callerSignal?.addEventListener('abort', onAbort)

  const needsCombined = streams && callerSignal && controller
  const combined = needsCombined ? AbortSignal.any?.([callerSignal, controller.signal]) : undefined
  try {
    return await Promise.race([ended, run(combined ?? controller?.signal ?? callerSignal)])
  } finally {
    clearTimeout(timer)
    if (combined || !needsCombined) callerSignal?.removeEventListener('abort', onAbort)
  }
}
