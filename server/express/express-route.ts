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
import { attempt, Visit, type ExpressBinding, type OnInvalid } from './visit.js'

/**
 * The key under which a request holds its visit. A `WeakMap` would keep both until a full
 * collection.
 */
const VISIT = Symbol('route-contract.visit')

type Visited = Request & { [VISIT]?: Visit }

const visitOf = (req: Visited): Visit => req[VISIT]!

function toStep(
  middleware: RequestHandler | ErrorRequestHandler,
): RequestHandler | ErrorRequestHandler {
  const run = (req: Request, next: NextFunction, call: (goOn: NextFunction) => unknown): void => {
    const goOn = visitOf(req).goOn(next)
    attempt(() => call(goOn), goOn)
  }
  if (middleware.length === 4) {
    return namedAs<ErrorRequestHandler>(middleware, (error, req, res, next) =>
      run(req, next, (goOn) => (middleware as ErrorRequestHandler)(error, req, res, goOn)),
    )
  }
  return namedAs<RequestHandler>(middleware, (req, res, next) =>
    run(req, next, (goOn) => (middleware as RequestHandler)(req, res, goOn)),
  )
}

const readContractHead: RequestHandler = (req, _res, next) => visitOf(req).readHead(next)
const readContractBody: RequestHandler = (req, _res, next) => visitOf(req).readBody(next)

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

  /** @param isUsual whether Express's own matching would take the path as it is spelled */
  run(incoming: RawInput, isUsual: boolean, req: Visited, res: Response, next: NextFunction): void {
    const { path } = this.binding.route
    const router =
      this.isPortable && isUsual
        ? (this.byPattern ??= this.createRouter(path))
        : (this.byAnyPath ??= this.createRouter(new AnyPath(path)))
    const visit = new Visit(this.binding, this.onInvalid, incoming, req, res, next)
    req[VISIT] = visit
    router(req, res, visit.leave)
  }

  private createRouter(path: string | RegExp): Router {
    const { route: contractRoute, reader, handler } = this.binding
    const router = express.Router()
    const route = Object.assign(router.route(path), { path: contractRoute.path, contractRoute })
    route[contractRoute.method.toLowerCase() as Lowercase<Method>](
      readContractHead,
      ...(this.middleware.map(toStep) as RequestHandler[]),
      ...(reader.body.contentType ? [readContractBody] : []),
      namedAs<RequestHandler>(handler, (req) => visitOf(req).handle()),
    )
    return router
  }
}
