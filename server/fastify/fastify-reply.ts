import type { FastifyReply, onErrorHookHandler, RouteHandlerMethod } from 'fastify'
import { isObject } from '../../shared/schema/shape.js'
import { isRefusal } from '../common/refusal.js'
import { namedAs } from '../handlers/named-as.js'
import { toNodeBody } from '../node/to-node-body.js'
import type { Sending } from '../response/answer.js'
import type { ResponseWriter } from '../response/response-writer.js'
import { isOnErrorPath, runErrorPath } from './error-path.js'
import type { FastifyBinding } from './fastify-mount.js'

type Method = (...parameters: unknown[]) => unknown

/** The key under which a reply holds its guard, while its handler runs. */
export const GUARD = Symbol('route-contract.guard')

type Guarded = FastifyReply & { [GUARD]?: ReplyGuard | null }

/** Takes what a handler sends through its route's writer. */
class ReplyGuard implements Sending {
  readonly head: boolean
  /** Whether the handler has returned its answer or thrown. */
  isFinished = false
  private hasSent = false
  private readonly send: FastifyReply['send']

  constructor(
    private readonly reply: Guarded,
    private readonly writer: ResponseWriter,
  ) {
    this.head = reply.request.method === 'HEAD'
    this.send = reply.send
    reply[GUARD] = this
    reply.send = (value) => this.sendChecked(value)
    reply.serialize = (value) => JSON.stringify(writer.write(reply, value, this).body)
    // @fastify/static answers with statuses and types of its own, such as 206 for a range.
    if ('sendFile' in reply) this.handOver('sendFile').handOver('download')
    if ('compress' in reply) this.compressChecked()
  }

  readonly log = (err: unknown): void =>
    this.reply.log.error({ err }, 'the response does not match the contract, or its stream failed')

  /** Lets all that is sent from now on pass. */
  release(): void {
    const { reply } = this
    reply[GUARD] = null
    reply.send = this.send
    reply.serialize = Object.getPrototypeOf(reply).serialize
  }

  /** Goes on to the error handlers. */
  onError(run: () => void): void {
    this.hasSent = true
    if (!this.isFinished) return runErrorPath(this.reply, run)
    this.release()
    run()
  }

  private handOver(name: string): this {
    const methods = this.reply as unknown as Record<string, Method>
    const original = methods[name]
    methods[name] = (...parameters) => {
      this.release()
      return original.apply(this.reply, parameters)
    }
    return this
  }

  /** @fastify/compress writes a value as JSON, and sends the bytes that it makes of that. */
  private compressChecked(): void {
    const reply = this.reply as Guarded & { compress: Method }
    const { compress } = reply
    reply.compress = (value) => {
      if (!reply[GUARD] || isOnErrorPath(reply)) return compress.call(reply, value)
      return this.deliver(value, (payload, isJson) => {
        const { send } = reply
        reply.send = this.send
        compress.call(reply, isJson ? this.toJsonText(payload) : payload)
        reply.send = send
      })
    }
  }

  private sendChecked(value: unknown): FastifyReply {
    const { reply, send } = this
    if (reply.request.is404 || isOnErrorPath(reply)) return send.call(reply, value)
    // Fastify sends this for an async handler that has sent its answer and not returned the reply.
    if (value === undefined && this.hasSent) return reply
    if (reply.sent || value instanceof Error) {
      this.hasSent = true
      return send.call(reply, value)
    }
    return this.deliver(value, (payload, isJson) =>
      send.call(reply, isJson && typeof payload === 'string' ? this.toJsonText(payload) : payload),
    )
  }

  private toJsonText(wire: unknown): string {
    if (!this.reply.hasHeader('content-type')) this.reply.type('application/json; charset=utf-8')
    return JSON.stringify(wire)
  }

  private deliver(value: unknown, send: (payload: unknown, isJson: boolean) => void): FastifyReply {
    const { reply, hasSent } = this
    this.hasSent = true
    let answer
    try {
      answer = this.writer.write(reply, value, this)
    } catch (error) {
      // Logged here, since an app's own error handler may not.
      this.log(error)
      return hasSent ? reply : this.send.call(reply.code(500), error)
    }
    if (answer.status) reply.code(answer.status)
    if (answer.headers) reply.headers(answer.headers)
    send(toNodeBody(answer), !!answer.json)
    return reply
  }
}

/** An `onError` hook that lets the error handlers' answer pass unfiltered. */
export const leaveToErrorHandlers: onErrorHookHandler = (_request, reply, error, done) => {
  // After a parser's error Fastify closes the connection, which resets it before a client that is
  // still sending has read the answer.
  if (isRefusal(error)) reply.removeHeader('connection')
  const guard = (reply as Guarded)[GUARD]
  if (guard) guard.onError(done)
  else done()
}

/**
 * Wraps a handler so that what it sends is filtered and checked. What hooks and error handlers send
 * is not.
 */
export function wrapHandler(binding: FastifyBinding): RouteHandlerMethod {
  const { handler } = binding
  return namedAs<RouteHandlerMethod>(handler, function (request, reply) {
    const { writer } = binding
    if (!writer.declares) return handler.call(this, request, reply)
    // Not `reply.code`, which `reply.redirect` would take for the handler's choice.
    if (reply.raw.statusCode === 200) reply.raw.statusCode = writer.defaultStatus
    const guard = new ReplyGuard(reply, writer)
    let result
    try {
      result = handler.call(this, request, reply)
    } catch (error) {
      guard.release()
      throw error
    }
    if (result === undefined || result === reply) return result
    if (!isObject(result) || typeof result.then !== 'function') {
      guard.isFinished = true
      return result
    }
    // A query builder runs once for each `then`, so it becomes a promise first.
    const promise = Promise.resolve(result)
    promise.then(
      () => (guard.isFinished = true),
      () => guard.release(),
    )
    return promise
  })
}
