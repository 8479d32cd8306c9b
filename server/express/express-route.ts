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
import { RouteError } from '../../shared/route-error.js'
import { namedAs } from '../handlers/named-as.js'
import type { RawInput } from '../request/request-reader.js'
import {
  callCatching,
  RequestContext,
  type ExpressBinding,
  type OnInvalid,
} from './request-context.js'

/**
 * The key under which a request holds its visit. A `WeakMap` would keep both until a full
 * collection.
 */
const CONTEXT = Symbol('route-contract.context')

type RequestWithContext = Request & { [CONTEXT]?: RequestContext }

const contextOf = (req: RequestWithContext): RequestContext => req[CONTEXT]!

function wrapMiddleware(
  middleware: RequestHandler | ErrorRequestHandler,
): RequestHandler | ErrorRequestHandler {
  const run = (
    req: Request,
    next: NextFunction,
    call: (wrappedNext: NextFunction) => unknown,
  ): void => {
    const wrappedNext = contextOf(req).wrapNext(next)
    callCatching(() => call(wrappedNext), wrappedNext)
  }
  if (middleware.length === 4) {
    return namedAs<ErrorRequestHandler>(middleware, (error, req, res, next) =>
      run(req, next, (wrappedNext) =>
        (middleware as ErrorRequestHandler)(error, req, res, wrappedNext),
      ),
    )
  }
  return namedAs<RequestHandler>(middleware, (req, res, next) =>
    run(req, next, (wrappedNext) => (middleware as RequestHandler)(req, res, wrappedNext)),
  )
}

const readContractHead: RequestHandler = (req, _res, next) => contextOf(req).readHead(next)
const readContractBody: RequestHandler = (req, _res, next) => contextOf(req).readBody(next)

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
    private readonly onInvalid: OnInvalid | undefined,
  ) {
    this.middleware = middlewareOf(binding)
    this.isPortable = PORTABLE.test(binding.route.path)
  }

  /** @param isCanonical whether Express's own matching would take the path as it is spelled */
  run(
    input: RawInput,
    isCanonical: boolean,
    req: RequestWithContext,
    res: Response,
    next: NextFunction,
  ): void {
    const { path } = this.binding.route
    const router =
      this.isPortable && isCanonical
        ? (this.byPattern ??= this.createRouter(path))
        : (this.byAnyPath ??= this.createRouter(new AnyPath(path)))
    const context = new RequestContext(this.binding, this.onInvalid, input, req, res, next)
    req[CONTEXT] = context
    router(req, res, context.exit)
  }

  private createRouter(path: string | RegExp): Router {
    const { route: contractRoute, reader, handler } = this.binding
    const router = express.Router()
    const route = Object.assign(router.route(path), { path: contractRoute.path, contractRoute })
    route[contractRoute.method.toLowerCase() as Lowercase<Method>](
      readContractHead,
      ...(this.middleware.map(wrapMiddleware) as RequestHandler[]),
      ...(reader.body.contentType ? [readContractBody] : []),
      namedAs<RequestHandler>(handler, (req) => contextOf(req).handle()),
    )
    return router
  }
}
