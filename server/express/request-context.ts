import type { NextFunction, Request, RequestHandler, Response } from 'express'
import { DOTS_MESSAGE } from '../../shared/pattern/dot-segments.js'
import { RouteError } from '../../shared/route-error.js'
import { log } from '../common/log.js'
import {
  isFailure,
  isRejectionError,
  isRequestError,
  isUpstreamError,
  toErrorBody,
} from '../common/request-error.js'
import type { Binding } from '../handlers/bind-handlers.js'
import { isThenable } from '../handlers/is-thenable.js'
import { addDisconnectSignal } from '../node/disconnect-signal.js'
import { readNodeBody } from '../node/read-node-body.js'
import { Unauthorized } from '../request/authenticate.js'
import { whenValidated, type RawInput } from '../request/request-reader.js'
import { BODY_HEADERS } from '../response/outgoing-response.js'
import { applyHead } from './express-head.js'
import { sendResponse } from './express-response.js'
import type { EarlyResponse } from './express-types.js'
import { ResponseGuard } from './response-guard.js'

export type ExpressBinding = Binding<RequestHandler>

export type OnInvalid = (
  error: RouteError,
  req: Request,
  res: EarlyResponse,
  next: NextFunction,
) => unknown

/**
 * Calls a handler, and passes what it throws or rejects with to `next`, which Express 4 does not.
 */
export function callCatching(run: () => unknown, next: NextFunction): void {
  const fail = (error: unknown): void => next(error || Error('A handler failed with no error'))
  try {
    const result = run()
    if (isThenable(result)) result.then(undefined, fail)
  } catch (error) {
    fail(error)
  }
}

/** Express responds with an error's `status`, so an upstream response's is replaced with 500. */
function toExpressError(error: unknown): unknown {
  if (!isUpstreamError(error)) return error
  const copy = new RouteError(error.code, error.message)
  return Object.assign(copy, error, { status: 500, cause: error, stack: error.stack })
}

/** The state of one request as it passes through a route. */
export class RequestContext {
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
    private readonly binding: ExpressBinding,
    private readonly onInvalid: OnInvalid | undefined,
    private readonly input: RawInput,
    private readonly req: Request,
    private readonly res: Response,
    private readonly next: NextFunction,
  ) {
    this.outerParams = req.params
    this.outerNext = req.next
    this.body = req.body
  }

  /** Exits the route at once, skipping any error middleware in it that could resume it. */
  readonly exit: NextFunction = (given?: unknown) => {
    const { req, guard } = this
    const error = given === 'route' ? undefined : given
    const hasFailed = !!error && error !== 'router'
    if (!hasFailed) this.undoHead?.()
    if (this.hidesBody) req.body = this.body
    req.params = this.outerParams
    req.next = this.outerNext
    if (guard) guard.handOver(hasFailed, () => this.next(toExpressError(error)))
    else this.next(toExpressError(error))
  }

  /**
   * Wraps `next` for the route's middleware. `'router'` exits the router that holds the adapter.
   */
  wrapNext(next: NextFunction): NextFunction {
    return (error?: unknown) =>
      error === 'router' || isFailure(error) ? this.sendOrExit(error) : next(error)
  }

  readHead(next: NextFunction): void {
    const { req, input } = this
    // Verifiers see the raw params.
    req.params = { ...this.outerParams, ...req.params }
    this.binding.reader.validateHead(input, (error, head) => {
      if (error) return this.handleError(error, !!head)
      // Under a mount path with dot segments, a client would resolve redirects to the wrong URL.
      if (/\/(\.|%2e){1,2}(\/|$)/i.test(req.baseUrl)) {
        head!.add('params', [], DOTS_MESSAGE)
        return this.handleError(head!.error(), true)
      }
      if (!Object.hasOwn(req, 'signal')) addDisconnectSignal(req, this.res)
      this.undoHead = applyHead(req, head!, this.outerParams)
      next()
    })
  }

  readBody(next: NextFunction): void {
    const { req } = this
    const { reader } = this.binding
    const check = (parsed: unknown): void => {
      const validation = reader.readBody(parsed)
      whenValidated(validation, (error) => {
        if (error) return this.handleError(error, isRequestError(error))
        // `_body` tells a later body-parser 1.x that the body has been read.
        Object.assign(req, { body: validation.body, _body: true })
        next()
      })
    }
    readNodeBody(reader, req, reader.limits.bodyBytes)
      .then(check)
      .catch((error) => (isRequestError(error) ? this.handleError(error, true) : next(error)))
  }

  handle(): void {
    const { req, res } = this
    const { reader, writer, handler } = this.binding
    // Hide an undeclared body, since nothing has validated it. Keep one that the route's own
    // middleware has set.
    this.hidesBody = !reader.body.contentType && req.body !== undefined && req.body === this.body
    if (this.hidesBody) req.body = undefined
    if (writer.declaresResponses) this.guard = new ResponseGuard(req, res, writer, this.exit)
    const next: NextFunction = (error?: unknown) =>
      error && error !== 'route' && error !== 'router'
        ? this.handleError(error, false)
        : this.exit(error)
    // `res.sendFile`, `res.format` and `res.render` report their errors here.
    req.next = next
    callCatching(() => handler(req, res, next), next)
  }

  /** @param isInvalid whether the error is the adapter's own, for invalid input */
  private handleError(error: unknown, isInvalid: boolean): void {
    const { req, res, onInvalid } = this
    const isRejected = isInvalid || error instanceof Unauthorized
    this.binding.mapError(error, req, (outcome) => {
      // A timeout, or the verifier itself, has responded in the meantime.
      if (isRejected && res.headersSent) return
      if (error instanceof Unauthorized) res.set(error.headers)
      if (isRejectionError(outcome)) log(outcome)
      if (outcome !== error || !isRejected) return this.sendOrExit(outcome)
      const requestError = error as RouteError
      if (isInvalid && onInvalid) {
        callCatching(() => onInvalid(requestError, req, res as EarlyResponse, this.exit), this.exit)
      } else {
        callCatching(
          () => res.status(requestError.status!).json(toErrorBody(requestError)),
          this.exit,
        )
      }
    })
  }

  private sendOrExit(error: unknown): void {
    const { req, res } = this
    if (!isFailure(error) || res.headersSent) return this.exit(error)
    this.guard?.release()
    for (const name of BODY_HEADERS) res.removeHeader(name)
    try {
      const response = this.binding.writer.writeFailure(res, error, {
        head: req.method === 'HEAD',
        log,
      })
      sendResponse(res, response, res, this.exit)
    } catch (writeError) {
      log(writeError)
      res.statusCode = 500
      this.exit(writeError)
    }
  }
}
