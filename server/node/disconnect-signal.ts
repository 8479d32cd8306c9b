import type { ServerResponse } from 'node:http'

function createSignal(response: ServerResponse): AbortSignal {
  const controller = new AbortController()
  const onClose = (): void => void (response.writableFinished || controller.abort())
  if (response.destroyed) onClose()
  else response.once('close', onClose)
  return controller.signal
}

/**
 * Adds a `signal` to a request, which aborts if the connection closes before the response is fully
 * sent. The signal is created on first access.
 */
export function addDisconnectSignal(request: object, response: ServerResponse): void {
  let signal: unknown
  Object.defineProperty(request, 'signal', {
    configurable: true,
    get: () => (signal ??= createSignal(response)),
    set: (given) => (signal = given),
  })
}
