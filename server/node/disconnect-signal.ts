import type { ServerResponse } from 'node:http'

function createSignal(response: ServerResponse): AbortSignal {
  const controller = new AbortController()
  const onClose = (): void => void (response.writableFinished || controller.abort())
  if (response.destroyed) onClose()
  else response.once('close', onClose)
  return controller.signal
}

/**
 * Gives a request a `signal` that aborts if its response closes before it has been sent. The signal
 * is made when it is first read.
 */
export function addDisconnectSignal(request: object, response: ServerResponse): void {
  let signal: unknown
  Object.defineProperty(request, 'signal', {
    configurable: true,
    get: () => (signal ??= createSignal(response)),
    set: (given) => (signal = given),
  })
}
