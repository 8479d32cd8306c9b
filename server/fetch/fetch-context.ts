import { log } from '../common/log.js'
import { isRequestError, toErrorBody } from '../common/request-error.js'
import type { Binding } from '../handlers/bind-handlers.js'
import { authenticate } from '../lifecycle/authenticate.js'
import { failRequest, removeBodyHeaders, whenSettled } from '../lifecycle/call-app.js'
import { handleError, handleStreamError, sendFailureOr } from '../lifecycle/handle-error.js'
import { readBody } from '../lifecycle/read-body.js'
import { RequestContext, type OnError } from '../lifecycle/request-context.js'
import { dropValue, respond, sendValue } from '../lifecycle/respond.js'
import { runHandler } from '../lifecycle/run-handler.js'
import { runHook, type Done } from '../lifecycle/run-hook.js'
import { validateBody, validateHead } from '../lifecycle/validate.js'
import type { HeaderMap } from '../request/header-map.js'
import type { BodyValidation, HeadValidation, RawInput } from '../request/request-reader.js'
import type { OutgoingResponse } from '../response/outgoing-response.js'
import { isWebResponse } from '../response/web-response.js'
import { OutgoingReply } from './fetch-reply.js'
import type { IncomingRequest } from './fetch-request.js'
import { readWebBody } from './read-web-body.js'
import { errorResponse, passOn, toResponse, toUnfilteredResponse } from './to-response.js'

export type Hook = (request: IncomingRequest, reply: OutgoingReply, done: Done) => unknown

type Handler = (request: IncomingRequest, reply: OutgoingReply) => unknown

export type FetchBinding = Binding<Handler>

/** Runs the steps of a request in Fastify's order, and resolves its `Response`. */
export class FetchContext extends RequestContext<Handler, IncomingRequest, OutgoingReply> {
  constructor(
    binding: FetchBinding,
    request: IncomingRequest,
    href: OutgoingReply['href'],
    private readonly resolve: (response: Response) => void,
  ) {
    super(binding, request, new OutgoingReply((value) => this.onSend(value), href, request.method))
  }

  get hasResponded(): boolean {
    return this.hasSent
  }

  log(error: unknown): void {
    log(error)
  }

  send(outgoing: OutgoingResponse): void {
    this.response.sent = true
    const response = toResponse(outgoing, this.request, this.response)
    if (!(response instanceof Promise)) return this.resolve(response)
    whenSettled(this, response, this.resolve, (error) =>
      handleStreamError(this, error, this.forward),
    )
  }

  sendServerError(): void {
    this.hasSent = this.response.sent = true
    this.resolve(errorResponse(500, 'Internal Server Error', this.request.method === 'HEAD'))
  }

  start(input: RawInput, hooks: readonly Hook[]): void {
    const { request } = this
    const onValid = ({ params, query, headers }: HeadValidation): void => {
      request.params = params
      request.query = query
      if (headers) request.headers = headers as HeaderMap
      this.runHooks(hooks, 0)
    }
    authenticate(this, () => validateHead(this, input, onValid, this.onError), this.onError)
  }

  private readonly onError: OnError = (error) => handleError(this, error, this.forward)

  /** There is no host to handle an error, so this does. */
  private readonly forward: OnError = (error) => {
    if (this.hasSent) return log(error)
    if (!isRequestError(error)) return failRequest(this, error)
    removeBodyHeaders(this)
    respond(this, () => ({ status: error.status, json: true, body: toErrorBody(error) }))
  }

  private runHooks(hooks: readonly Hook[], index: number): void {
    const { request, response: reply } = this
    if (reply.sent) return
    const hook = hooks[index]
    if (!hook) return this.readBody()
    runHook(
      this,
      (done) => hook(request, reply, done),
      hook.length < 3 ? 'return' : 'resolve',
      (result) => (isWebResponse(result) ? reply.send(result) : this.runHooks(hooks, index + 1)),
      this.forward,
    )
  }

  private readBody(): void {
    const { request } = this
    const { reader } = this.binding
    if (!reader.body.contentType) return this.handle()
    const onValid = ({ body }: BodyValidation): void => {
      request.body = body
      this.handle()
    }
    const validate = (parsed: unknown): void => validateBody(this, parsed, onValid, this.onError)
    readBody(this, readWebBody(reader, request), validate, this.forward)
  }

  private handle(): void {
    const { request, response: reply } = this
    const { handler, writer } = this.binding
    // A hook's timer has responded in the meantime.
    if (reply.sent) return
    if (reply.statusCode === 200) reply.statusCode = writer.defaultStatus
    // A handler with exactly one parameter cannot reach the reply, so it is done when it returns.
    const call = (): unknown => {
      const result = handler(request, reply)
      return result === undefined && handler.length === 1 ? reply.send() : result
    }
    runHandler(this, call, this.onError, (value) => value === reply || reply.send(value))
  }

  /** Sends a value passed to `reply.send`. A handler's is validated, and a hook's is not. */
  private onSend(value: unknown): void {
    const { request, response: reply } = this
    if (reply.sent) return dropValue(this, value)
    reply.sent = true
    if (value instanceof Error) return sendFailureOr(this, value, this.forward)
    if (this.isHandling && this.binding.writer.declaresResponses) return sendValue(this, value)
    this.sentValue = value
    if (isWebResponse(value) && request.method !== 'HEAD' && !Object.keys(reply.fields).length) {
      return respond(
        this,
        () => ({}),
        () => this.resolve(passOn(value)),
      )
    }
    respond(this, () => toUnfilteredResponse(value, 'content-type' in reply.fields))
  }
}
