// The contract's tree finds a route, and a router of Express's that holds only that route runs it.
// So `req.route`, the flow of middleware and tracing are Express's own.

import express, {
  type ErrorRequestHandler,
  type NextFunction,
  type Request,
  type RequestHandler,
  type Response,
  type Router,
} from 'express'
import type { Method } from '../../shared/contract/route.js'
import { DOTS_MESSAGE } from '../../shared/pattern/dot-segments.js'
import { RouteError } from '../../shared/route-error.js'
import { isRefusal } from '../common/refusal.js'
import type { Binding } from '../handlers/bind-handlers.js'
import { namedAs } from '../handlers/named-as.js'
import { readNodeBody } from '../node/read-node-body.js'
import { whenRead, type Arrival } from '../request/request-reader.js'
import { applyHead } from './express-head.js'
import { checkSending } from './express-response.js'
import type { EarlyResponse } from './express-types.js'

export type ExpressBinding = Binding<RequestHandler>

export type OnInvalid = (
  error: RouteError,
  req: Request,
  res: EarlyResponse,
  next: NextFunction,
) => unknown

/** One request's way through a route. */
export interface Visit {
  readonly arrival: Arrival
  /** The params of the mount. */
  readonly outer: Request['params']
  /** `req.body` before the route's own middleware has run. */
  readonly body: unknown
  /** What the adapter passes to its own `next`, where that must skip the rest of the route. */
  exit?: unknown
  undo?(): void
}

const visits = new WeakMap<Request, Visit>()

/**
 * Calls a handler, and passes what it throws or rejects with to `next`, which Express 4 does not.
 */
function attempt(run: () => unknown, next: NextFunction): void {
  const fail = (error: unknown): void => next(error || Error('A handler failed with no error'))
  try {
    const result = run() as Promise<unknown> | undefined
    if (typeof result?.then === 'function') result.then(undefined, fail)
  } catch (error) {
    fail(error)
  }
}

/** A `next` that leaves the route, past any error middleware in it that could resume it. */
const leaving =
  (req: Request, next: NextFunction): NextFunction =>
  (error?: unknown) => {
    visits.get(req)!.exit = error === 'route' ? undefined : error
    next('route')
  }

/** A `next` for which `'router'` is the router that holds the adapter. */
const goingOn =
  (req: Request, next: NextFunction): NextFunction =>
  (error?: unknown) =>
    error === 'router' ? leaving(req, next)(error) : next(error)

function toStep(
  middleware: RequestHandler | ErrorRequestHandler,
): RequestHandler | ErrorRequestHandler {
  if (middleware.length === 4) {
    return namedAs<ErrorRequestHandler>(middleware, (error, req, res, next) =>
      attempt(() => (middleware as ErrorRequestHandler)(error, req, res, goingOn(req, next)), next),
    )
  }
  return namedAs<RequestHandler>(middleware, (req, res, next) =>
    attempt(() => (middleware as RequestHandler)(req, res, goingOn(req, next)), next),
  )
}

function middlewareOf({ options, name }: ExpressBinding): RequestHandler[] {
  const list = options.flatMap(({ middleware }) => [middleware ?? []].flat(8))
  if (list.every((item) => typeof item === 'function')) return list as RequestHandler[]
  throw new RouteError('INVALID_HANDLERS', 'has middleware that is not a function', { route: name })
}

/** A pattern that Express 4 and 5 both read as a contract does. */
const PORTABLE = /^(\/([\w.~-]+|:[a-z_]\w*))+$|^\/$/i

/** Matches any path, and reads as a pattern where tracing shows it. */
class AnyPath extends RegExp {
  constructor(private readonly pattern: string) {
    super('')
  }

  override toString(): string {
    return this.pattern
  }
}

/** Runs one route of a contract. */
export class ExpressRoute {
  private readonly middleware: RequestHandler[]
  private readonly isPortable: boolean
  private byPattern?: Router
  private byAnyPath?: Router

  constructor(
    private readonly binding: ExpressBinding,
    private readonly onInvalid: OnInvalid,
  ) {
    this.middleware = middlewareOf(binding)
    this.isPortable = PORTABLE.test(binding.route.path)
  }

  /** @param isUsual whether Express's own matching would take the path as it is spelled */
  run(arrival: Arrival, isUsual: boolean, req: Request, res: Response, next: NextFunction): void {
    const { path } = this.binding.route
    const router =
      this.isPortable && isUsual
        ? (this.byPattern ??= this.createRouter(path))
        : (this.byAnyPath ??= this.createRouter(new AnyPath(path)))
    const visit: Visit = { arrival, outer: req.params, body: req.body }
    visits.set(req, visit)
    router(req, res, (thrown?: unknown) => {
      const error = thrown ?? visit.exit
      if (!error || error === 'router') visit.undo?.()
      next(error)
    })
  }

  private createRouter(path: string | RegExp): Router {
    const { route: contractRoute, reader, handler } = this.binding
    const router = express.Router()
    const route = Object.assign(router.route(path), { path: contractRoute.path, contractRoute })
    const readContractHead: RequestHandler = (req, res, next) => this.readHead(req, res, next)
    const readContractBody: RequestHandler = (req, res, next) => this.readBody(req, res, next)
    route[contractRoute.method.toLowerCase() as Lowercase<Method>](
      readContractHead,
      ...(this.middleware.map(toStep) as RequestHandler[]),
      ...(reader.body.contentType ? [readContractBody] : []),
      namedAs<RequestHandler>(handler, (req, res, next) => this.handle(req, res, next)),
    )
    return router
  }

  private refuse(error: RouteError, req: Request, res: Response, next: NextFunction): void {
    const leave = leaving(req, next)
    attempt(() => this.onInvalid(error, req, res as EarlyResponse, leave), leave)
  }

  private readHead(req: Request, res: Response, next: NextFunction): void {
    const visit = visits.get(req)!
    req.params = visit.outer
    const head = this.binding.reader.readHead(visit.arrival)
    // A client would resolve a redirect under such a mount to another place.
    if (/\/(\.|%2e){1,2}(\/|$)/i.test(req.baseUrl)) head.add('params', [], DOTS_MESSAGE)
    whenRead(head, (error) => {
      if (error) return this.refuse(error, req, res, next)
      visit.undo = applyHead(req, head, visit.outer)
      next()
    })
  }

  private readBody(req: Request, res: Response, next: NextFunction): void {
    const { reader } = this.binding
    const check = (parsed: unknown): void => {
      const reading = reader.readBody(parsed)
      whenRead(reading, (error) => {
        if (error) return this.refuse(error, req, res, next)
        // `_body` tells a later body-parser 1.x that the body has been read.
        Object.assign(req, { body: reading.body, _body: true })
        next()
      })
    }
    readNodeBody(reader, req, reader.limits.bodyBytes)
      .then(check)
      .catch((error) => (isRefusal(error) ? this.refuse(error, req, res, next) : next(error)))
  }

  private handle(req: Request, res: Response, next: NextFunction): void {
    const { reader, writer, handler } = this.binding
    const { body, next: routerNext } = req
    // Nothing has checked a body that is not declared. One that the route's own middleware has made
    // stays.
    const hidesBody =
      !reader.body.contentType && body !== undefined && body === visits.get(req)!.body
    if (hidesBody) req.body = undefined
    const leave: NextFunction = (error?: unknown) => {
      restore?.()
      req.next = routerNext
      if (hidesBody) req.body = body
      goingOn(req, next)(error)
    }
    const restore = writer.declares ? checkSending(req, res, writer, leave) : undefined
    // `res.sendFile`, `res.format` and `res.render` report their errors here.
    req.next = leave
    attempt(() => handler(req, res, leave), leave)
  }
}
