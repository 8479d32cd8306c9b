import { log } from '../common/log.js'
import { isFailure, isRequestError, toErrorBody } from '../common/request-error.js'
import type { Binding } from '../handlers/bind-handlers.js'
import { isThenable } from '../handlers/is-thenable.js'
import { Unauthorized } from '../request/authenticate.js'
import type { HeaderMap } from '../request/header-map.js'
import { whenValidated, type RawInput } from '../request/request-reader.js'
import {
  BODY_HEADERS,
  type OutgoingResponse,
  type SendOptions,
} from '../response/outgoing-response.js'
import { isWebResponse } from '../response/web-response.js'
import { OutgoingReply } from './fetch-reply.js'
import type { IncomingRequest } from './fetch-request.js'
import { readWebBody } from './read-web-body.js'
import { errorResponse, toResponse, toUnfilteredResponse } from './to-response.js'

export type Hook = (
  request: IncomingRequest,
  reply: OutgoingReply,
  done: (error?: unknown) => void,
) => unknown

export type FetchBinding = Binding<(request: IncomingRequest, reply: OutgoingReply) => unknown>

/** The state of one request as it passes through a route. The steps run in Fastify's order. */
export class RequestContext {
  private readonly reply: OutgoingReply
  private readonly sendOptions: SendOptions
  private isHandling = false

  constructor(
    private readonly binding: FetchBinding,
    private readonly request: IncomingRequest,
    href: OutgoingReply['href'],
    private readonly respond: (response: Response | Promise<Response>) => void,
  ) {
    this.reply = new OutgoingReply((value) => this.send(value), href, request.method)
    // A producer may see the disconnect, and throw, before its stream is cancelled.
    const logUnlessDisconnected = (error: unknown): void =>
      void (request.hasDisconnected || log(error))
    this.sendOptions = { head: request.method === 'HEAD', log: logUnlessDisconnected }
  }

  start(input: RawInput, hooks: readonly Hook[]): void {
    const { request } = this
    this.binding.reader.validateHead(input, (error, head) => {
      if (error) return this.handleError(error)
      request.params = head!.params
      request.query = head!.query
      if (head!.headers) request.headers = head!.headers as HeaderMap
      this.runHooks(hooks, 0)
    })
  }

  /**
   * A hook that takes `done` finishes by calling it. Any other finishes by returning or settling.
   */
  private runHooks(hooks: readonly Hook[], index: number): void {
    const { request, reply } = this
    if (reply.sent) return
    const hook = hooks[index]
    if (!hook) return this.readBody()
    new Promise<unknown>((resolve, reject) => {
      const result = hook(request, reply, (error) => (error ? reject(error) : resolve(undefined)))
      if (isThenable(result) || hook.length < 3) resolve(result)
    }).then(
      (result) => (isWebResponse(result) ? reply.send(result) : this.runHooks(hooks, index + 1)),
      (error) => this.fail(error),
    )
  }

  private readBody(): void {
    const { request } = this
    const { reader } = this.binding
    if (!reader.body.contentType) return this.handle()
    const check = (parsed: unknown): void => {
      const validation = reader.readBody(parsed)
      whenValidated(validation, (error) => {
        if (error) return this.handleError(error)
        request.body = validation.body
        this.handle()
      })
    }
    readWebBody(reader, request)
      .then(check)
      .catch((error) => (isRequestError(error) ? this.handleError(error) : this.fail(error)))
  }

  private handle(): void {
    const { reply } = this
    const { handler, writer } = this.binding
    if (reply.statusCode === 200) reply.statusCode = writer.defaultStatus
    this.isHandling = true
    // A handler that returns the reply, or synchronously returns nothing, calls `send` itself.
    const finish = (value: unknown): unknown =>
      value instanceof Error ? this.handleError(value) : value !== reply && reply.send(value)
    try {
      const result = handler(this.request, reply)
      if (isThenable(result)) result.then(finish, (error) => this.handleError(error))
      else if (result !== undefined) finish(result)
    } catch (error) {
      this.handleError(error)
    }
  }

  /** Sends a value passed to `reply.send`. A handler's is validated, and a hook's is not. */
  private send(value: unknown): void {
    const { reply, sendOptions } = this
    const { writer } = this.binding
    if (value instanceof Error) return this.fail(value, true)
    if (this.isHandling && writer.declaresResponses) {
      return this.respondWith(() => writer.write(reply, value, sendOptions))
    }
    // Some responses cannot be copied, such as a WebSocket upgrade.
    const isBare = isWebResponse(value) && !sendOptions.head && !Object.keys(reply.fields).length
    if (isBare) this.respond(value)
    else this.respondWith(() => toUnfilteredResponse(value, 'content-type' in reply.fields))
  }

  private respondWith(write: () => OutgoingResponse): void {
    const { reply, request, sendOptions } = this
    const toServerError = (error: unknown): Response => {
      log(error)
      return errorResponse(500, 'Internal Server Error', sendOptions.head)
    }
    try {
      const options = {
        status: reply.statusCode,
        headers: reply.fields,
        isHead: sendOptions.head,
        onDisconnect: () => request.markDisconnected(),
      }
      const response = toResponse(write(), options)
      this.respond(response instanceof Promise ? response.catch(toServerError) : response)
    } catch (error) {
      this.respond(toServerError(error))
    }
  }

  private handleError(error: unknown): void {
    if (error instanceof Unauthorized) this.reply.headers(error.headers)
    this.binding.mapError(error, this.request, (outcome) => this.fail(outcome))
  }

  /** @param isSent whether the error itself was passed to `reply.send` */
  private fail(error: unknown, isSent = false): void {
    const { reply, sendOptions } = this
    if (reply.sent && !isSent) return log(error)
    reply.sent = true
    for (const name of BODY_HEADERS) reply.removeHeader(name)
    this.respondWith(() => {
      if (isFailure(error)) return this.binding.writer.writeFailure(reply, error, sendOptions)
      if (isRequestError(error)) {
        return { status: error.status, json: true, body: toErrorBody(error) }
      }
      throw error
    })
  }
}
