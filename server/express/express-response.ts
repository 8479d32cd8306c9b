import { finished, type Readable } from 'node:stream'
import type { Response } from 'express'
import { log } from '../common/log.js'
import type { OnError } from '../lifecycle/request-context.js'
import { isClosed } from '../node/connection.js'
import { toNodeBody, toNodeStream } from '../node/to-node-body.js'
import type { OutgoingResponse } from '../response/outgoing-response.js'

function sendStream(res: Response, body: Readable, onEarlyError: OnError): void {
  finished(body, { writable: false }, (error) => {
    if (!error || isClosed(res) || res.writableEnded) return
    // Until the first chunk, a stream's error (a missing file) can still become an error response.
    if (!res.headersSent) return onEarlyError(error)
    log(error)
    res.destroy(error)
  })
  // Writing fails if other code, such as a timeout, has ended the response.
  res.on('error', log)
  body.pipe(res)
  // The compression middleware would otherwise buffer events.
  const { flush } = res as { flush?: () => void }
  if (flush && res.getHeader('content-type') === 'text/event-stream') {
    body.on('data', () => flush.call(res))
  }
}

/** Express's original send methods, which filter nothing. */
export type Senders = Pick<Response, 'json' | 'send'>

/** @param onEarlyError receives a stream's error that occurs before its first chunk */
export function sendResponse(
  res: Response,
  response: OutgoingResponse,
  { json, send }: Senders,
  onEarlyError: OnError,
): void {
  const stream = response.stream && toNodeStream(response.stream, res, log)
  if (response.status) res.statusCode = response.status
  for (const name in response.headers) res.setHeader(name, response.headers[name])
  if (stream) sendStream(res, stream, onEarlyError)
  else (response.json ? json : send).call(res, toNodeBody(response))
}
