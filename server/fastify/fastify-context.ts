import type { Readable } from 'node:stream'
import type { FastifyReply, FastifyRequest, RouteHandlerMethod } from 'fastify'
import { removeBodyHeaders } from '../lifecycle/call-app.js'
import { RequestContext } from '../lifecycle/request-context.js'
import { resetOnDestroy } from '../node/connection.js'
import { discardBodyIfRejected } from '../node/discard-body.js'
import { toNodeBody, toNodeStream } from '../node/to-node-body.js'
import type { OutgoingResponse } from '../response/outgoing-response.js'
import type { FastifyBinding } from './fastify-mount.js'
import { toJsonText, type ReplyGuard } from './reply-guard.js'

/** The key for the context on a request. */
export const CONTEXT = Symbol('route-contract.context')

type RequestWithContext = FastifyRequest & { [CONTEXT]?: FastifyContext | null }

/** A request has no context until it reaches its route's first hook. */
export const contextOf = (request: RequestWithContext): FastifyContext | undefined =>
  request[CONTEXT] ?? undefined

/** Connects the steps of a request to a Fastify reply. */
export class FastifyContext extends RequestContext<
  RouteHandlerMethod,
  FastifyRequest,
  FastifyReply
> {
  /** The error that the route's first hook has found, and that its last hook reports. */
  headError: unknown
  guard: ReplyGuard | undefined
  /** The stream of the response, once it has been passed to Fastify. */
  stream: Readable | undefined

  constructor(binding: FastifyBinding, request: RequestWithContext, reply: FastifyReply) {
    super(binding, request, reply)
    request[CONTEXT] = this
    discardBodyIfRejected(request.raw, reply.raw, this)
    resetOnDestroy(reply.raw)
  }

  get hasResponded(): boolean {
    return this.hasSent || this.response.sent || this.response.raw.headersSent
  }

  log(err: unknown): void {
    this.response.log.error({ err }, 'the request has failed')
  }

  send(response: OutgoingResponse): void {
    this.sendUnfiltered(this.toPayload(response))
  }

  sendServerError(error: unknown): void {
    const { response: reply } = this
    if (reply.sent) return
    try {
      removeBodyHeaders(this)
      reply.code(500)
      this.sendUnfiltered(error instanceof Error ? error : Error(`${error}`))
    } catch {
      reply.raw.destroy()
    }
  }

  /**
   * Makes `hasSent` follow `reply.send`. Fastify's own `sent` stays false for as long as async
   * `onSend` hooks run.
   */
  watchSend(): void {
    const { response: reply } = this
    reply.send = this.sendWatched.bind(this, reply.send)
  }

  /** Sets a response's status and headers on the reply, and returns the payload to send. */
  toPayload(response: OutgoingResponse): unknown {
    const { response: reply } = this
    const { status, headers, json, body, stream } = response
    if (stream) this.stream = toNodeStream(stream, reply.raw, (error) => this.log(error))
    if (status) reply.code(status)
    if (headers) reply.headers(headers)
    if (stream) return this.stream
    // Fastify would treat a string as already serialized JSON.
    return json && typeof body === 'string' ? toJsonText(reply, body) : toNodeBody(response)
  }

  private sendWatched(send: FastifyReply['send'], payload?: unknown): FastifyReply {
    this.hasSent = true
    return send.call(this.response, payload)
  }

  private sendUnfiltered(payload: unknown): void {
    if (this.guard) this.guard.sendUnfiltered(payload)
    else this.response.send(payload)
  }
}
