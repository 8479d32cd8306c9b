import { STATUS_CODES } from 'node:http'
import { pipeline, type Readable } from 'node:stream'
import type { NextFunction, Request, Response } from 'express'
import { splitTarget } from '../common/target.js'
import { toNodeBody } from '../node/to-node-body.js'
import type { ResponseWriter } from '../response/response-writer.js'

/** Express has no logger, and its last error handler prints an error without its cause. */
const log = (error: unknown): void => console.error(error)

function sendStream(res: Response, body: Readable, fail: NextFunction): void {
  // Until the first chunk, a stream's error (a missing file) can still become an error response.
  const onEarlyError = (error: Error): void => {
    for (const name of ['content-type', 'content-length']) res.removeHeader(name)
    res.statusCode = 500
    fail(error)
  }
  const leave = (): void => void body.destroy()
  res.once('close', leave)
  if (res.destroyed) leave()
  body.once('error', onEarlyError).once('readable', () => {
    body.off('error', onEarlyError)
    pipeline(
      body,
      res,
      (error) => error && error.code !== 'ERR_STREAM_PREMATURE_CLOSE' && log(error),
    )
    // The compression middleware would hold an event back.
    const { flush } = res as { flush?: () => void }
    if (flush && res.getHeader('content-type') === 'text/event-stream') {
      body.on('data', () => flush.call(res))
    }
  })
}

/** `res.jsonp` finds its callback in the query, which may not declare it. */
function restoreCallback(req: Request): void {
  const name: string = req.app.get('jsonp callback name')
  req.query[name] ??= new URLSearchParams(splitTarget(req.url).query).get(name) ?? undefined
}

/**
 * Makes what a handler sends go through its route's writer, and gives the function that ends that.
 */
export function checkSending(
  req: Request,
  res: Response,
  writer: ResponseWriter,
  fail: NextFunction,
): () => void {
  const { json, jsonp, send, sendStatus, set, statusCode } = res
  const { params } = req
  const restore = (): void => {
    res.json = json
    res.jsonp = jsonp
    res.send = send
    res.sendStatus = sendStatus
  }
  // Earlier middleware, such as a timeout, may hand the request to an error handler while the
  // route's handler runs. Express gives each layer that it goes on to params of its own.
  const isErrorHandlers = (): boolean => req.params !== params && res.statusCode >= 400
  let isStreaming = false

  const checked =
    (original: Response['send'], asJson: Response['json']) =>
    (value: unknown): Response => {
      if (isErrorHandlers()) {
        restore()
        return original.call(res, value)
      }
      // A stream's headers leave with its first chunk, and until then a second answer could win.
      if (isStreaming) return res
      let answer
      try {
        answer = writer.write(res, value, { head: req.method === 'HEAD', log })
      } catch (error) {
        log(error)
        res.statusCode = 500
        fail(error)
        return res
      }
      if (answer.status) res.statusCode = answer.status
      for (const name in answer.headers) res.setHeader(name, answer.headers[name])
      const body = toNodeBody(answer)
      if (answer.stream) {
        isStreaming = true
        sendStream(res, body as Readable, fail)
        return res
      }
      // Express's methods call one another.
      restore()
      return (answer.json ? asJson : send).call(res, body)
    }

  if (statusCode === 200) res.statusCode = writer.defaultStatus
  res.json = checked(json, json)
  res.jsonp = (value) => {
    restoreCallback(req)
    return checked(jsonp, jsonp)(value)
  }
  res.send = checked(send, json)
  // Express's own would send the status's name as a body.
  res.sendStatus = (status) =>
    res.status(status).send(isErrorHandlers() ? STATUS_CODES[status] : undefined)

  const { headerNames } = writer
  if (headerNames.length) {
    // `res.set` would turn a declared header's Date or object into text before its codec saw it.
    res.set = res.header = ((name: string | object, value?: string): Response => {
      if (typeof name === 'object') {
        for (const [key, item] of Object.entries(name)) res.set(key, item)
      } else if (headerNames.includes(name.toLowerCase())) res.setHeader(name, value!)
      else set.call(res, name, value)
      return res
    }) as Response['set']
  }

  return () => {
    restore()
    if (!res.headersSent && res.statusCode === writer.defaultStatus) res.statusCode = statusCode
  }
}
