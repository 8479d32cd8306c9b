import type { NextFunction, Request, RequestHandler, Response } from 'express'
import type { Group } from '../../shared/contract/define-contract.js'
import { DOTS_MESSAGE } from '../../shared/pattern/dot-segments.js'
import { isBroken } from '../../shared/pattern/percent.js'
import type { Variant } from '../../shared/pattern/route-tree.js'
import { PathFinder } from '../../shared/read/path-finder.js'
import { RouteError } from '../../shared/route-error.js'
import { toSettings, type ServerOptions } from '../common/options.js'
import { isRefusal, toErrorBody } from '../common/refusal.js'
import { escapeBytes, splitTarget } from '../common/target.js'
import { bindHandlers, type Binding } from '../handlers/bind-handlers.js'
import { adoptBody, parseBody } from '../request/parse-body.js'
import { whenRead, type Head } from '../request/request-reader.js'
import { Mounts, type Mount } from '../response/mounts.js'
import { makeCheapToExtend } from './cheap-to-extend.js'
import { addRedirects, checkSending } from './express-response.js'
import type { EarlyResponse, ExpressHandlers } from './express-types.js'
import { isOdd, lostSlash, restart, usualSpelling, wasRestarted } from './respell.js'
import { attempt, runMiddleware } from './run-middleware.js'

export interface ExpressOptions extends ServerOptions {
  /**
   * Answers an invalid request in place of the 400, 413 or 415. The error has `status` and
   * `issues`.
   */
  onInvalid?: (error: RouteError, req: Request, res: EarlyResponse, next: NextFunction) => unknown
}

type ExpressBinding = Binding<RequestHandler>

const sendRefusal: NonNullable<ExpressOptions['onInvalid']> = (error, _req, res) =>
  res.status(error.status!).json(toErrorBody(error))

function middlewareOf({ options, name }: ExpressBinding): RequestHandler[] {
  const list = options.flatMap(({ middleware }) => [middleware ?? []].flat(8))
  if (list.some((item) => typeof item !== 'function')) {
    throw new RouteError('INVALID_HANDLERS', 'has middleware that is not a function', {
      route: name,
    })
  }
  return list as RequestHandler[]
}

/**
 * Puts decoded values on a request, and gives the function that takes them off for whatever the
 * request falls through to.
 */
function applyHead(req: Request, head: Head): () => void {
  const { params, headers } = req
  const query = Object.getOwnPropertyDescriptor(req, 'query')
  req.params = { ...params, ...head.params } as Request['params']
  // On Express 5 `query` is a getter.
  Object.defineProperty(req, 'query', {
    value: head.query,
    writable: true,
    enumerable: true,
    configurable: true,
  })
  if (head.headers) req.headers = head.headers as Request['headers']
  return () => {
    Object.assign(req, { params, headers })
    if (query) Object.defineProperty(req, 'query', query)
    else Reflect.deleteProperty(req, 'query')
  }
}

/** Reads and checks the body, and then calls the handler. */
function serve(
  { reader, writer, handler }: ExpressBinding,
  req: Request,
  res: Response,
  refuse: (error: RouteError) => void,
  next: NextFunction,
): void {
  const { body, next: outerNext } = req
  const handle = (): void => {
    const restore = writer.declares ? checkSending(req, res, writer, next) : undefined
    const leave = (error?: unknown): void => {
      restore?.()
      Object.assign(req, { next: outerNext }, !reader.body.contentType && { body })
      next(error)
    }
    // `res.sendFile`, `res.format` and `res.render` report their errors here.
    req.next = leave
    attempt(() => handler(req, res, leave), leave)
  }
  if (!reader.body.contentType) {
    req.body = undefined
    return handle()
  }
  const parsing = req.readableEnded
    ? (async () => adoptBody(reader, req, req.body))()
    : parseBody(reader, req, reader.limits.bodyBytes)
  parsing
    .then((parsed) => {
      const reading = reader.readBody(parsed)
      whenRead(reading, (error) => {
        if (error) return refuse(error)
        // `_body` tells a later body-parser 1.x that the body has been read.
        Object.assign(req, { body: reading.body, _body: true })
        handle()
      })
    })
    .catch((error) => (isRefusal(error) ? refuse(error) : next(error)))
}

/**
 * Makes Express 4 or 5 middleware that serves a contract's routes, and passes any other request on.
 *
 * @throws RouteError `INVALID_HANDLERS`, `INVALID_SCHEMA`, `INVALID_CONTRACT` or `INVALID_OPTION`.
 * @example
 * app.use('/api', expressContract(contract, { books: { show: (req, res) => { res.json(shelf.get(req.params.id)) } } }))
 */
export function expressContract<const Routes extends Group>(
  contract: Routes,
  handlers: NoInfer<ExpressHandlers<Routes>>,
  options?: ExpressOptions,
): RequestHandler
export function expressContract(
  contract: Group,
  handlers: unknown,
  options: ExpressOptions = {},
): RequestHandler {
  const { onInvalid = sendRefusal } = options
  const bindings = bindHandlers<RequestHandler>(
    contract,
    handlers,
    toSettings(options, 'onInvalid'),
    (key) => key === 'middleware',
  )
  const middleware = new Map(bindings.map((binding) => [binding, middlewareOf(binding)]))
  const finder = new PathFinder(bindings)
  const mounts = new Mounts<Mount>()
  mounts.add({ prefix: '', routes: bindings.map(({ route }) => route) })

  function dispatch(
    { item: binding, names }: Variant<ExpressBinding>,
    texts: string[],
    query: string,
    req: Request,
    res: Response,
    next: NextFunction,
  ): void {
    const { route } = binding
    const refuse = (error: RouteError): void =>
      attempt(() => onInvalid(error, req, res as EarlyResponse, next), next)
    makeCheapToExtend(req)
    makeCheapToExtend(res)
    req.route = {
      path: route.path,
      methods: { [route.method.toLowerCase()]: true },
      stack: [],
      contractRoute: route,
    }
    addRedirects(req, res, mounts, route, names, texts)
    const head = binding.reader.readHead(names, texts, query, req)
    // A client would resolve a redirect under such a mount to another place.
    if (/\/(\.|%2e){1,2}(\/|$)/i.test(req.baseUrl)) head.add('params', [], DOTS_MESSAGE)

    whenRead(head, (invalid) => {
      if (invalid) return refuse(invalid)
      const undo = applyHead(req, head)
      const leave = (error?: unknown): void => {
        if (!error || error === 'route' || error === 'router') undo()
        next(error === 'route' ? undefined : error)
      }
      runMiddleware(middleware.get(binding)!, req, res, (error?: unknown) =>
        error ? leave(error) : serve(binding, req, res, refuse, leave),
      )
    })
  }

  return function contractRoutes(req, res, next) {
    const path = escapeBytes(req.path)
    if (path[0] !== '/' || lostSlash(req)) return next()
    const texts: string[] = []
    const exact = finder.find(req.method, path, texts)
    const variant =
      exact ??
      finder.forgive(req.method, path, texts, {
        slash: !req.app.enabled('strict routing'),
        letterCase: !req.app.enabled('case sensitive routing'),
      })
    if (!variant) return next()

    const { query } = splitTarget(req.url)
    // Broken escapes have no spelling, and are about to be refused.
    const usual =
      (exact && !path.includes('%')) || texts.some(isBroken)
        ? path
        : usualSpelling(path, variant.segments, texts)
    if (wasRestarted(req)) {
      return usual === path ? dispatch(variant, texts, query, req, res, next) : next()
    }
    if (usual !== req.path || isOdd(req)) return restart(req, res, usual)
    dispatch(variant, texts, query, req, res, next)
  }
}
