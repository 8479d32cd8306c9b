import type { FastifyReply, FastifyRequest } from 'fastify'
import { isFailure } from '../common/request-error.js'
import type { RequestContext } from '../lifecycle/request-context.js'
import { dropValue, sendFailure, sendOptionsOf, sendValue } from '../lifecycle/respond.js'
import type { OutgoingResponse } from '../response/outgoing-response.js'
import { isOnErrorPath, runErrorPath } from './error-path.js'

type Method = (...parameters: unknown[]) => unknown

interface GuardedContext extends RequestContext<unknown, FastifyRequest, FastifyReply> {
  toPayload(response: OutgoingResponse): unknown
}

/**
 * Who may be calling `reply.send`.
 *
 * - `running`: the handler, which has not returned a value.
 * - `returned`: the handler, or Fastify with the handler's value.
 * - `bypassed`: a plugin, for the handler. Nothing is filtered.
 * - `interrupted`: an error handler, or the handler, which is still running after an error.
 * - `failed`: an error handler, if the status is 400 or above. The handler has finished.
 * - `ended`: anyone. The handler has failed, and no error handler is awaited.
 */
type State = 'running' | 'returned' | 'bypassed' | 'interrupted' | 'failed' | 'ended'

export function toJsonText(reply: FastifyReply, wire: unknown): string {
  if (!reply.hasHeader('content-type')) reply.type('application/json; charset=utf-8')
  return JSON.stringify(wire)
}

/** Runs what a handler sends through its route's writer. Error handlers' responses bypass it. */
export class ReplyGuard {
  private state: State = 'running'
  private passedError: unknown
  private readonly reply: FastifyReply
  /** Fastify's own `send`, which filters nothing. */
  private readonly send: FastifyReply['send']

  constructor(private readonly context: GuardedContext) {
    const reply = (this.reply = context.response)
    this.send = reply.send
    reply.send = this.sendChecked.bind(this)
    reply.serialize = this.serializeChecked.bind(this, reply.serialize)
    // @fastify/static sets its own statuses and content types, such as 206 for a range.
    if ('sendFile' in reply) this.bypassFor('sendFile').bypassFor('download')
    if ('compress' in reply) {
      reply.compress = this.compressChecked.bind(this, reply.compress as Method)
    }
  }

  /** Continues to the error handlers. */
  onError(run: () => void): void {
    const isRunning = this.state === 'running' || this.state === 'bypassed'
    this.state = isRunning ? 'interrupted' : 'failed'
    if (isRunning) runErrorPath(this.reply, run)
    else run()
  }

  /**
   * Records that the handler has returned. After an error or `callNotFound` it is too late to send
   * its value, so the reply is returned instead.
   */
  onReturn(value: unknown): unknown {
    if (this.state === 'running') this.state = 'returned'
    if (this.state === 'interrupted') this.state = 'failed'
    if (this.isFromHandler() || this.state === 'bypassed') return value
    dropValue(this.context, value)
    return this.reply
  }

  onThrow(): void {
    this.state = this.awaitsErrorHandler() ? 'failed' : 'ended'
  }

  /** Records that the adapter's own error handler is sending an error on to the app's. */
  onErrorPassed(error: unknown): void {
    this.passedError = error
  }

  /** Sends a payload without filtering or validating it. */
  sendUnfiltered(payload: unknown): FastifyReply {
    this.context.hasSent = true
    if (this.awaitsErrorHandler()) this.state = 'ended'
    return this.send.call(this.reply, payload)
  }

  private awaitsErrorHandler(): boolean {
    return this.state === 'interrupted' || this.state === 'failed'
  }

  private isFromHandler(): boolean {
    return (this.state === 'running' || this.state === 'returned') && !this.reply.request.is404
  }

  private bypassFor(name: string): this {
    const methods = this.reply as unknown as Record<string, Method>
    const original = methods[name]
    const unchecked: Method = (...parameters) => {
      this.state = 'bypassed'
      return original.apply(this.reply, parameters)
    }
    methods[name] = unchecked
    return this
  }

  /** @fastify/compress serializes a value itself and sends bytes, so filter the value first. */
  private compressChecked(compress: Method, value: unknown): FastifyReply {
    const { reply, context, state } = this
    const send = (payload: unknown): void => {
      this.state = 'bypassed'
      compress.call(reply, payload)
      if (this.state === 'bypassed') this.state = state
    }
    if (!this.isFromHandler()) send(value)
    else if (context.hasSent) this.dropSecond(value)
    else {
      sendValue(context, value, (response) => {
        const payload = context.toPayload({ ...response, json: false })
        send(response.json ? toJsonText(reply, response.body) : payload)
      })
    }
    return reply
  }

  private serializeChecked(
    serialize: FastifyReply['serialize'],
    value: unknown,
  ): ReturnType<FastifyReply['serialize']> {
    const { reply, context } = this
    return this.isFromHandler()
      ? JSON.stringify(context.binding.writer.write(reply, value, sendOptionsOf(context)).body)
      : serialize.call(reply, value)
  }

  private sendChecked(value: unknown): FastifyReply {
    const { reply, context } = this
    if (value && value === this.passedError) {
      this.passedError = undefined
      return this.send.call(reply, value)
    }
    if (reply.sent) this.dropSecond(value)
    else if (this.state === 'bypassed' || isOnErrorPath(reply)) this.sendUnfiltered(value)
    else if (!this.isFromHandler()) this.sendAmbiguous(value)
    else if (isFailure(value) && !context.hasSent) sendFailure(context, value)
    else if (value instanceof Error) this.sendUnfiltered(value)
    else if (context.hasSent) this.dropSecond(value)
    else sendValue(context, value)
    return reply
  }

  /** Fastify sends `undefined` when an async handler has responded without returning the reply. */
  private dropSecond(value: unknown): void {
    const { reply } = this
    dropValue(this.context, value)
    // Once the first response has left, Fastify logs its own warning.
    if (reply.sent) this.send.call(reply)
    else if (value !== undefined) reply.log.warn('a second response has been dropped')
  }

  /**
   * Sends a value that may come from an error handler, a not-found handler, or a route handler that
   * is still running.
   */
  private sendAmbiguous(value: unknown): void {
    const { statusCode } = this.reply
    const isFromErrorHandler =
      value instanceof Error || (this.state === 'failed' && statusCode >= 400)
    const filtered = isFromErrorHandler
      ? undefined
      : this.context.binding.writer.filterIfFits(statusCode, value)
    this.sendUnfiltered(filtered ? filtered.body : value)
  }
}
