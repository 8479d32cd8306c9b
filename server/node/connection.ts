// The state of a connection, on HTTP/1 and HTTP/2 alike.

import type { IncomingMessage, ServerResponse } from 'node:http'
import type { Http2ServerResponse } from 'node:http2'

const http2StreamOf = (
  message: IncomingMessage | ServerResponse,
): Http2ServerResponse['stream'] | undefined =>
  (message as Partial<Pick<Http2ServerResponse, 'stream'>>).stream

export const isClosed = (response: ServerResponse): boolean =>
  (http2StreamOf(response) ?? response).destroyed

/** Calls a listener when a response has been sent or cut; at once, if it already has. */
export function onClose(response: ServerResponse, listener: () => void): void {
  if (isClosed(response)) listener()
  else response.once('close', listener)
}

function createSignal(response: ServerResponse): AbortSignal {
  const controller = new AbortController()
  // HTTP/2 ends the writable side of a stream that the client has reset.
  const isCut = (): boolean => !response.writableFinished || !!http2StreamOf(response)?.aborted
  onClose(response, () => isCut() && controller.abort())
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

/**
 * On HTTP/2, a response that is destroyed with no error looks complete to the client. Fastify does
 * that when a stream fails, so this supplies an error.
 */
export function resetOnDestroy(response: ServerResponse): void {
  if (!http2StreamOf(response)) return
  const { destroy } = response
  const reset = (error?: Error): ServerResponse =>
    destroy.call(
      response,
      error ?? (response.writableEnded ? undefined : Error('The response was cut')),
    )
  response.destroy = reset
}

/** Stops an upload. On HTTP/2 that closes its stream, with no error, and keeps the connection. */
export function closeUpload(request: IncomingMessage): void {
  const stream = http2StreamOf(request)
  if (stream) stream.close()
  else request.destroy()
}

/** Whether a request has a body, which on HTTP/2 needs no header. */
export function hasBody({ headers }: IncomingMessage, response: ServerResponse): boolean {
  const stream = http2StreamOf(response)
  if (stream) return !stream.endAfterHeaders
  return Number(headers['content-length']) > 0 || 'transfer-encoding' in headers
}
