import { reasonOf } from '../../shared/bodies/waiting.js'

type Signal = AbortSignal | null | undefined

/**
 * Runs a call, and ends it when the caller's signal aborts or its time is up, whatever it is
 * waiting for. It does without `AbortSignal.timeout`, which React Native lacks.
 *
 * @param streams whether a body that is read later must still follow the caller's signal
 */
export async function withDeadline<Result>(
  given: Signal,
  timeout: number | undefined,
  streams: boolean,
  run: (signal: Signal) => Promise<Result>,
): Promise<Result> {
  // A timer takes a longer time for none at all.
  const controller = timeout && timeout < 2 ** 31 ? new AbortController() : undefined
  if (!given && !controller) return run(given)
  if (given?.aborted) throw reasonOf(given)

  let end: (reason: unknown) => void
  const ended = new Promise<never>((_resolve, reject) => {
    end = (reason) => {
      reject(reason)
      controller?.abort(reason)
    }
  })
  const follow = (): void => end(reasonOf(given!))
  const expire = (): void =>
    end(Object.assign(Error(`No answer within ${timeout} ms`), { name: 'TimeoutError' }))
  const timer = controller && setTimeout(expire, timeout)
  given?.addEventListener('abort', follow)

  const needsBoth = streams && given && controller
  const both = needsBoth ? AbortSignal.any?.([given, controller.signal]) : undefined
  try {
    return await Promise.race([ended, run(both ?? controller?.signal ?? given)])
  } finally {
    clearTimeout(timer)
    if (both || !needsBoth) given?.removeEventListener('abort', follow)
  }
}
