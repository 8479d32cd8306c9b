import type { FastifyReply } from 'fastify'
import { isFailure } from '../common/request-error.js'
import type { OutgoingResponse, SendOptions } from '../response/outgoing-response.js'
import type { ResponseWriter } from '../response/response-writer.js'
import { isOnErrorPath, runErrorPath } from './error-path.js'
import { sendOptionsFor, toFailurePayload, toJsonText, toPayload } from './send-response.js'

type Method = (...parameters: unknown[]) => unknown

/** The key for the guard on a reply. */
export const GUARD = Symbol('route-contract.guard')

export const guardOf = (reply: FastifyReply): ReplyGuard | undefined =>
  (reply as { [GUARD]?: ReplyGuard | null })[GUARD] ?? undefined

/** Runs what a handler sends through its route's writer. Error handlers' responses bypass it. */
export class ReplyGuard {
  /** Whether the handler has returned or thrown. */
  private isFinished = false
  /** Fastify's own `send`, which filters nothing. */
  private readonly send: FastifyReply['send']
  private hasSent = false
  private hasFailed = false
  private awaitsErrorHandler = false
  private isBypassed = false
  private readonly sendOptions: SendOptions

  constructor(
    private readonly reply: FastifyReply & { [GUARD]?: ReplyGuard },
    private readonly writer: ResponseWriter,
  ) {
    this.sendOptions = sendOptionsFor(reply)
    this.send = reply.send
    reply[GUARD] = this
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
    this.hasSent = this.hasFailed = this.awaitsErrorHandler = true
    if (this.isFinished) run()
    else runErrorPath(this.reply, run)
  }

  /**
   * Records that the handler has returned. After an error or `callNotFound` it is too late to send
   * its value, so the reply is returned instead.
   */
  finish(result: unknown): unknown {
    this.isFinished = true
    const isLate = this.hasFailed || this.reply.request.is404
    return isLate ? this.reply : result
  }

  markThrown(): void {
    this.isFinished = this.hasFailed = true
  }

  /** Sends a payload without filtering or validating it. */
  sendUnfiltered(payload: unknown): FastifyReply {
    this.hasSent = true
    this.awaitsErrorHandler = false
    return this.send.call(this.reply, payload)
  }

  private isFromHandler(): boolean {
    return !this.isBypassed && !this.hasFailed && !this.reply.request.is404
  }

  private bypassFor(name: string): this {
    const methods = this.reply as unknown as Record<string, Method>
    const original = methods[name]
    const unchecked: Method = (...parameters) => {
      this.isBypassed = true
      return original.apply(this.reply, parameters)
    }
    methods[name] = unchecked
    return this
  }

  /** @fastify/compress serializes a value itself and sends bytes, so filter the value first. */
  private compressChecked(compress: Method, value: unknown): FastifyReply {
    const { reply } = this
    const response = this.isFromHandler() ? this.write(value) : { body: value }
    if (!response) return reply
    const payload = toPayload(
      reply,
      response.json
        ? { ...response, json: false, body: toJsonText(reply, response.body) }
        : response,
    )
    this.isBypassed = true
    compress.call(reply, payload)
    this.isBypassed = false
    this.hasSent = true
    return reply
  }

  private serializeChecked(
    serialize: FastifyReply['serialize'],
    value: unknown,
  ): ReturnType<FastifyReply['serialize']> {
    const { reply } = this
    return this.isFromHandler()
      ? JSON.stringify(this.writer.write(reply, value, this.sendOptions).body)
      : serialize.call(reply, value)
  }

  private sendChecked(value: unknown): FastifyReply {
    const { reply } = this
    if (this.isBypassed || reply.sent || isOnErrorPath(reply)) return this.sendUnfiltered(value)
    if (!this.isFromHandler()) return this.sendAmbiguous(value)
    // Fastify sends `undefined` when an async handler has responded without returning the reply.
    if (value === undefined && this.hasSent) return reply
    if (isFailure(value)) return this.sendUnfiltered(toFailurePayload(reply, this.writer, value))
    if (value instanceof Error) return this.sendUnfiltered(value)
    const response = this.write(value)
    return response ? this.sendUnfiltered(toPayload(reply, response)) : reply
  }

  /**
   * Sends a value that may come from an error handler, a not-found handler, or a route handler that
   * is still running.
   */
  private sendAmbiguous(value: unknown): FastifyReply {
    const { reply } = this
    const isFromErrorHandler =
      value instanceof Error ||
      (this.isFinished && this.awaitsErrorHandler && reply.statusCode >= 400)
    const filtered = isFromErrorHandler
      ? undefined
      : this.writer.filterIfFits(reply.statusCode, value)
    return this.sendUnfiltered(filtered ? filtered.body : value)
  }

  /**
   * Returns the response for a value. If the value violates the contract, sends the error instead,
   * unless a response has already been sent.
   */
  private write(value: unknown): OutgoingResponse | undefined {
    try {
      return this.writer.write(this.reply, value, this.sendOptions)
    } catch (error) {
      // Logged here, since an app's own error handler may not.
      this.sendOptions.log(error)
      if (this.hasSent) return undefined
      this.reply.code(500)
      this.sendUnfiltered(error)
    }
  }
}
