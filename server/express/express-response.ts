import { pipeline, type Readable } from 'node:stream'
import type { NextFunction, Response } from 'express'
import { log } from '../common/log.js'
import { toNodeBody } from '../node/to-node-body.js'
import { BODY_HEADERS, type OutgoingResponse } from '../response/outgoing-response.js'

function sendStream(res: Response, body: Readable, fail: NextFunction): void {
  // Until the first chunk, a stream's error (a missing file) can still become an error response.
  const onEarlyError = (error: Error): void => {
    for (const name of BODY_HEADERS) res.removeHeader(name)
    res.statusCode = 500
    fail(error)
  }
  const destroyBody = (): void => void body.destroy()
  res.once('close', destroyBody)
  if (res.destroyed) destroyBody()
  body.once('error', onEarlyError).once('readable', () => {
    body.off('error', onEarlyError)
    pipeline(
      body,
      res,
      (error) => error && error.code !== 'ERR_STREAM_PREMATURE_CLOSE' && log(error),
    )
    // The compression middleware would otherwise buffer events.
    const { flush } = res as { flush?: () => void }
    if (flush && res.getHeader('content-type') === 'text/event-stream') {
      body.on('data', () => flush.call(res))
    }
  })
}

/** Express's original send methods, which filter nothing. */
export type Senders = Pick<Response, 'json' | 'send'>

/** Sends a response. `fail` receives a stream error that occurs before the first chunk. */
export function sendResponse(
  res: Response,
  response: OutgoingResponse,
  { json, send }: Senders,
  fail: NextFunction,
): Response {
  if (response.status) res.statusCode = response.status
  for (const name in response.headers) res.setHeader(name, response.headers[name])
  const body = toNodeBody(response)
  if (!response.stream) return (response.json ? json : send).call(res, body)
  sendStream(res, body as Readable, fail)
  return res
}
