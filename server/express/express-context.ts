import type { NextFunction, Request, RequestHandler, Response } from 'express'
import { DOTS_MESSAGE } from '../../shared/pattern/dot-segments.js'
import { RouteError } from '../../shared/route-error.js'
import { log } from '../common/log.js'
import {
  isFailure,
  isRejectionError,
  isUpstreamError,
  toErrorBody,
  toErrorObject,
} from '../common/request-error.js'
import type { Binding } from '../handlers/bind-handlers.js'
import { authenticate, Unauthorized } from '../lifecycle/authenticate.js'
import { removeBodyHeaders } from '../lifecycle/call-app.js'
import { handleError, handleStreamError } from '../lifecycle/handle-error.js'
import { readBody } from '../lifecycle/read-body.js'
import { RequestContext, type OnError } from '../lifecycle/request-context.js'
import { runHandler } from '../lifecycle/run-handler.js'
import { runHook, type Done } from '../lifecycle/run-hook.js'
import { finishValidation, validateBody, validateHead } from '../lifecycle/validate.js'
import { addDisconnectSignal } from '../node/connection.js'
import { discardBodyIfRejected } from '../node/discard-body.js'
import { readNodeBody } from '../node/read-node-body.js'
import type { BodyValidation, HeadValidation, RawInput } from '../request/request-reader.js'
import type { OutgoingResponse } from '../response/outgoing-response.js'
import { applyHead } from './express-head.js'
import { sendResponse, type Senders } from './express-response.js'
import type { EarlyResponse } from './express-types.js'
import { ResponseGuard } from './response-guard.js'

export type ExpressBinding = Binding<RequestHandler>

export type OnInvalid = (
  error: RouteError,
  req: Request,
  res: EarlyResponse,
  next: NextFunction,
) => unknown

/** Express responds with an error's `status`, so an upstream response's is replaced with 500. */
function toExpressError(error: unknown): unknown {
  if (!isUpstreamError(error)) return error
  const copy = new RouteError(error.code, error.message)
  return Object.assign(copy, error, { status: 500, cause: error, stack: error.stack })
}

/** Connects the steps of a request to the layers of an Express route. */
export class ExpressContext extends RequestContext<RequestHandler, Request, Response> {
  /** The params of the mount. */
  private readonly outerParams: Request['params']
  private readonly outerNext: Request['next']
  /** `req.body` before the route's own middleware has run. */
  private readonly body: unknown
  private guard?: ResponseGuard
  private undoHead?: () => void
  private hidesBody = false

  /** @param next the `next` that Express passed to the adapter */
  constructor(
    binding: ExpressBinding,
    private readonly onInvalid: OnInvalid | undefined,
    private readonly input: RawInput,
    req: Request,
    res: Response,
    private readonly next: NextFunction,
  ) {
    super(binding, req, res)
    this.outerParams = req.params
    this.outerNext = req.next
    this.body = req.body
    discardBodyIfRejected(req, res, this)
  }

  get hasResponded(): boolean {
    return this.response.headersSent
  }

  log(error: unknown): void {
    log(error)
  }

  /** @param senders Express's own methods, if the guard is to stay in place of them */
  send(response: OutgoingResponse, senders?: Senders): void {
    if (!senders) this.guard?.release()
    sendResponse(this.response, response, senders ?? this.response, (error) =>
      handleStreamError(this, error, (unsent) => this.sendServerError(unsent)),
    )
  }

  sendServerError(error: unknown): void {
    if (!this.hasResponded) {
      removeBodyHeaders(this)
      this.response.statusCode = 500
    }
    this.exit(toErrorObject(error))
  }

  /** Exits the route at once, skipping any error middleware in it that could resume it. */
  readonly exit: NextFunction = (given?: unknown) => {
    const { request: req, guard } = this
    const error = given === 'route' ? undefined : given
    const hasFailed = !!error && error !== 'router'
    if (!hasFailed) this.undoHead?.()
    if (this.hidesBody) req.body = this.body
    req.params = this.outerParams
    req.next = this.outerNext
    if (guard) guard.handOver(hasFailed, () => this.next(toExpressError(error)))
    else this.next(toExpressError(error))
  }

  readHead(next: NextFunction): void {
    const { request: req, input, onError } = this
    const onValid = (head: HeadValidation): void => {
      if (!Object.hasOwn(req, 'signal')) addDisconnectSignal(req, this.response)
      this.undoHead = applyHead(req, head, this.outerParams)
      next()
    }
    // Under a mount path with dot segments, a client would resolve redirects to the wrong URL.
    const checkMount = (head: HeadValidation): void => {
      if (/\/(\.|%2e){1,2}(\/|$)/i.test(req.baseUrl)) head.add('params', [], DOTS_MESSAGE)
      finishValidation(this, head, onValid, onError)
    }
    // Verifiers see the raw params.
    req.params = { ...this.outerParams, ...req.params }
    authenticate(this, () => validateHead(this, input, checkMount, onError), onError)
  }

  /** Runs one of the route's middleware. `'router'` exits the router that holds the adapter. */
  runMiddleware(call: (done: Done) => unknown, next: NextFunction): void {
    const forward: OnError = (error) =>
      error === 'router' || isFailure(error) ? this.exit(error) : next(error)
    runHook(this, call, 'done', () => next(), forward)
  }

  readBody(next: NextFunction): void {
    const { request: req } = this
    const { reader } = this.binding
    const onValid = ({ body }: BodyValidation): void => {
      // `_body` tells a later body-parser 1.x that the body has been read.
      Object.assign(req, { body, _body: true })
      next()
    }
    const validate = (parsed: unknown): void => validateBody(this, parsed, onValid, this.onError)
    readBody(this, readNodeBody(reader, req, reader.limits.bodyBytes), validate, this.forward)
  }

  handle(): void {
    const { request: req, response: res } = this
    const { reader, writer, handler } = this.binding
    // Hide an undeclared body, since nothing has validated it. Keep one that the route's own
    // middleware has set.
    this.hidesBody = !reader.body.contentType && req.body !== undefined && req.body === this.body
    if (this.hidesBody) req.body = undefined
    if (writer.declaresResponses) this.guard = new ResponseGuard(this)
    const next: NextFunction = (error?: unknown) =>
      error && error !== 'route' && error !== 'router' ? this.onError(error) : this.exit(error)
    // `res.sendFile`, `res.format` and `res.render` report their errors here.
    req.next = next
    runHandler(this, () => handler(req, res, next), next)
  }

  private readonly onError: OnError = (error) => handleError(this, error, this.forward)

  /** Responds to the adapter's own request error, and passes any other error to Express. */
  private readonly forward: OnError = (error) => {
    // A timeout has responded in the meantime.
    if (this.requestError && this.hasResponded) return
    if (isRejectionError(error)) log(error)
    if (error !== this.requestError) return this.exit(error)
    const { request: req, response: res, onInvalid } = this
    const requestError = error as RouteError
    const reject = (next: Done): unknown =>
      onInvalid && !(error instanceof Unauthorized)
        ? onInvalid(requestError, req, res as EarlyResponse, next)
        : res.status(requestError.status!).json(toErrorBody(requestError))
    runHook(this, reject, 'done', () => this.exit(), this.exit)
  }
}
