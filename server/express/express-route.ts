// The contract's route tree finds the route, and an Express router holding only that route runs it.
// So `req.route`, middleware flow and tracing work as usual in Express.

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
import { ExpressContext, type ExpressBinding, type OnInvalid } from './express-context.js'

/**
 * The key for the context on a request. A `WeakMap` would keep both alive until a full garbage
 * collection.
 */
const CONTEXT = Symbol('route-contract.context')

type RequestWithContext = Request & { [CONTEXT]?: ExpressContext }

const contextOf = (req: RequestWithContext): ExpressContext => req[CONTEXT]!

function wrapMiddleware(
  middleware: RequestHandler | ErrorRequestHandler,
): RequestHandler | ErrorRequestHandler {
  if (middleware.length === 4) {
    const onError = middleware as ErrorRequestHandler
    return namedAs<ErrorRequestHandler>(middleware, (error, req, res, next) =>
      contextOf(req).runMiddleware((done) => onError(error, req, res, done), next),
    )
  }
  return namedAs<RequestHandler>(middleware, (req, res, next) =>
    contextOf(req).runMiddleware((done) => (middleware as RequestHandler)(req, res, done), next),
  )
}

const readContractHead: RequestHandler = (req, _res, next) => contextOf(req).readHead(next)
const readContractBody: RequestHandler = (req, _res, next) => contextOf(req).readBody(next)

function middlewareOf({ options, name }: ExpressBinding): RequestHandler[] {
  const list = options.flatMap(({ middleware }) => [middleware ?? []].flat(8))
  if (list.every((item) => typeof item === 'function')) return list as RequestHandler[]
  throw new RouteError('INVALID_HANDLERS', 'has middleware that is not a function', { route: name })
}

/** Matches the patterns that mean the same to Express 4, Express 5 and a contract. */
const PORTABLE = /^(\/([\w.~-]+|:[a-z_]\w*))+$|^\/$/i

/** Matches any path, but prints as the route's pattern in traces. */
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

  /** @param isCanonical whether the path is canonical, so that Express's own router matches it */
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
    const context = new ExpressContext(this.binding, this.onInvalid, input, req, res, next)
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
