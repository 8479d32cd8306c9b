import type { Request, Response } from 'express'
import { splitTarget } from '../common/target.js'
import type { RequestContext } from '../lifecycle/request-context.js'
import { dropValue, sendValue } from '../lifecycle/respond.js'
import type { OutgoingResponse } from '../response/outgoing-response.js'
import type { ResponseWriter } from '../response/response-writer.js'
import type { Senders } from './express-response.js'

interface GuardedContext extends RequestContext<unknown, Request, Response> {
  send(response: OutgoingResponse, senders?: Senders): void
}

/** `res.jsonp` finds its callback in the query, which may not declare it. */
function restoreCallback(req: Request): void {
  const name: string = req.app.get('jsonp callback name')
  req.query[name] ??= new URLSearchParams(splitTarget(req.url).query).get(name) ?? undefined
}

/** `res.set` would turn a declared header's Date or object into text before its codec saw it. */
function keepDeclaredHeaders(res: Response, names: string[]): void {
  const { set } = res
  function setUnconverted(name: string | object, value?: string): Response {
    if (typeof name === 'object') {
      for (const [key, item] of Object.entries(name)) res.set(key, item)
    } else if (names.includes(name.toLowerCase())) res.setHeader(name, value!)
    else set.call(res, name, value)
    return res
  }
  res.set = res.header = setUnconverted as Response['set']
}

/**
 * Who may be calling a send method. It is `handler` until the handler responds or passes the
 * request on, and `anyone` afterwards. While the request is being passed on it may be `either`.
 * After an error it is `error handler`, which applies only if the status is 400 or above.
 */
type Sender = 'handler' | 'stream' | 'either' | 'error handler' | 'anyone'

/** Runs what a handler sends through its route's writer. Other senders bypass it. */
export class ResponseGuard {
  private sender: Sender = 'handler'
  private readonly req: Request
  private readonly res: Response
  private readonly writer: ResponseWriter
  private readonly originalSend: Response['send']
  private readonly params: Request['params']
  private readonly statusCode: number

  constructor(private readonly context: GuardedContext) {
    const req = (this.req = context.request)
    const res = (this.res = context.response)
    const writer = (this.writer = context.binding.writer)
    const { json, jsonp, send, sendStatus } = res
    this.originalSend = send
    this.params = req.params
    this.statusCode = res.statusCode
    if (res.statusCode === 200) res.statusCode = writer.defaultStatus
    res.json = this.send.bind(this, json, json)
    res.send = this.send.bind(this, send, json)
    res.jsonp = this.sendJsonp.bind(this, jsonp)
    res.sendStatus = this.sendStatus.bind(this, sendStatus)
    if (writer.headerNames.length) keepDeclaredHeaders(res, writer.headerNames)
  }

  /** Stops filtering: everything sent from now on passes unchanged. */
  release(): void {
    this.sender = 'anyone'
  }

  /** Passes the request on. A handler that omits `return` before `next()` may still send. */
  handOver(hasFailed: boolean, callNext: () => void): void {
    const { res } = this
    if (!res.headersSent && res.statusCode === this.writer.defaultStatus) {
      res.statusCode = this.statusCode
    }
    queueMicrotask(() => (this.sender = hasFailed && !res.headersSent ? 'error handler' : 'anyone'))
    this.release()
    callNext()
    if (!res.headersSent) this.sender = 'either'
  }

  private senderOf({ statusCode, headersSent }: Response): Sender {
    const { sender, req } = this
    if (sender === 'error handler') return statusCode >= 400 ? 'anyone' : 'either'
    // Earlier middleware, such as a timeout, may pass the request to an error handler while the
    // route's handler runs. That shows in `req.params`, which Express replaces for each layer.
    const hasMovedOn = req.params !== this.params && statusCode >= 400
    // Until a stream's first chunk, an error response may still replace it.
    const isOpen =
      sender === 'handler' || (sender === 'stream' && statusCode >= 400 && !headersSent)
    if (!isOpen) return sender
    return hasMovedOn ? 'either' : 'handler'
  }

  private sendJsonp(jsonp: Response['jsonp'], value?: unknown): Response {
    restoreCallback(this.req)
    return this.send(jsonp, jsonp, value)
  }

  /** Express's `sendStatus` would send the status text as a body. */
  private sendStatus(original: Response['sendStatus'], status: number): Response {
    const { res } = this
    return this.senderOf(res.status(status)) === 'handler' ? res.send() : original.call(res, status)
  }

  private send(original: Response['send'], json: Response['json'], value?: unknown): Response {
    const { res, context } = this
    const sender = this.senderOf(res)
    const send = (response: OutgoingResponse): void => {
      // Express's send methods call one another, and the inner call must not be filtered again.
      this.sender = response.stream ? 'stream' : 'anyone'
      context.send(response, { json, send: this.originalSend })
    }
    if (sender === 'handler') {
      sendValue(context, value, send)
      return res
    }
    if (sender !== 'anyone' || res.headersSent) dropValue(context, value)
    // A stream's headers are sent with its first chunk. Until then, a second response could win.
    if (sender === 'stream') return res
    if (sender === 'either') {
      const filtered = this.writer.filterIfFits(res.statusCode, value)
      this.release()
      if (filtered) return json.call(res, filtered.body)
    }
    return original.call(res, value)
  }
}
