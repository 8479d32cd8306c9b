import type { IncomingMessage, ServerResponse } from 'node:http'
import { closeUpload, hasBody } from './connection.js'

/**
 * How long to drain the rest of a rejected body. Closing at once would reset the connection before
 * the client had read the response.
 */
const LINGER_MS = 2000

/** Drains the rest of a request's body for a short time, and then closes the connection. */
export function discardBody(request: IncomingMessage): void {
  request.unpipe()
  request.resume()
  const { socket } = request
  if (request.complete !== false || request.destroyed || socket?.destroyed) return
  const timer = setTimeout(() => closeUpload(request), LINGER_MS).unref()
  const stop = (): void => {
    clearTimeout(timer)
    request.off('close', stop)
    socket?.off('close', stop)
  }
  request.on('close', stop)
  // Once its response has finished, a request no longer closes with its socket.
  socket?.on('close', stop)
}

/**
 * Discards the body of a request that is turned away before its handler runs, by whatever code.
 * Node would otherwise read all of it.
 */
export function discardBodyIfRejected(
  request: IncomingMessage,
  response: ServerResponse,
  context: { readonly isHandling: boolean },
): void {
  if (!hasBody(request, response)) return
  response.once('finish', () => {
    if (!context.isHandling && response.statusCode >= 300) discardBody(request)
  })
}
