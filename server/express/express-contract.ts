import type { Request, RequestHandler } from 'express'
import type { Group } from '../../shared/contract/define-contract.js'
import { isBroken } from '../../shared/pattern/percent.js'
import type { Variant } from '../../shared/pattern/route-tree.js'
import { PathFinder } from '../../shared/read/path-finder.js'
import { RouteError } from '../../shared/route-error.js'
import type { InferredAs } from '../../shared/type-helpers/inferred-as.js'
import { toSettings, type HostOptions } from '../common/options.js'
import { escapeBytes, splitTarget } from '../common/target.js'
import { bindHandlers } from '../handlers/bind-handlers.js'
import type { CheckedHandlers, IsComplete } from '../handlers/handler-diagnostics.js'
import type { Unverified, WithVerifiers } from '../handlers/verifier-types.js'
import { Mounts, type Mount } from '../response/mounts.js'
import {
  canonicalPathOf,
  choosePathAction,
  redirectToPath,
  restart,
  type FoundRoute,
} from './canonical-path.js'
import { hostQueryOf } from './express-head.js'
import { addRedirects } from './express-redirects.js'
import { ExpressRoute } from './express-route.js'
import type { ExpressHandlers, OnExpress } from './express-types.js'
import type { ExpressBinding, OnInvalid } from './express-context.js'

export interface ExpressOptions extends HostOptions<Request> {
  /**
   * Handles an invalid request instead of the default 400, 413 or 415 response. The error has
   * `status` and `issues`.
   */
  onInvalid?: OnInvalid | undefined
  /**
   * How to handle a non-canonical path, such as `/Books` or `/%62ooks`, which path-based middleware
   * may have missed. `redirect` responds with a 308 to the canonical path. `restart`, the default,
   * sends the request through the app again, so earlier middleware runs twice.
   */
  respell?: 'restart' | 'redirect' | undefined
}

function findRoute(
  finder: PathFinder<ExpressBinding>,
  req: Request,
): (FoundRoute & Variant<ExpressBinding>) | undefined {
  const path = escapeBytes(req.path)
  if (path[0] !== '/') return undefined
  const texts: string[] = []
  const exact = finder.find(req.method, path, texts)
  const variant =
    exact ??
    finder.forgive(req.method, path, texts, {
      slash: !req.app.enabled('strict routing'),
      letterCase: !req.app.enabled('case sensitive routing'),
    })
  if (!variant) return undefined
  const { item, segments, names } = variant
  return { item, segments, names, path, texts, isExact: !!exact }
}

/**
 * Makes Express 4 or 5 middleware that serves a contract's routes, and passes any other request on.
 *
 * @throws RouteError `INVALID_HANDLERS`, `INVALID_SCHEMA`, `INVALID_CONTRACT` or `INVALID_OPTION`.
 * @example
 * app.use('/api', expressContract(contract, {
 *   books: { show: (req, res) => res.json(shelf.get(req.params.id)) },
 * }))
 */
export function expressContract<
  const Routes extends Group,
  Given = unknown,
  Inferring = never,
  Passed extends PropertyKey = never,
>(
  this: NoInfer<IsComplete<Routes, Given, Unverified<Routes, Passed, Inferring>>>,
  contract: Routes | InferredAs<Inferring, never>,
  handlers: CheckedHandlers<OnExpress, Routes, ExpressHandlers<Routes>, Given, Inferring>,
  options?: WithVerifiers<ExpressOptions, Routes, Request, Passed>,
): RequestHandler
export function expressContract(
  contract: Group,
  handlers: unknown,
  options: ExpressOptions = {},
): RequestHandler {
  const { onInvalid, respell = 'restart' } = options
  if (respell !== 'restart' && respell !== 'redirect') {
    throw new RouteError('INVALID_OPTION', `respell is "restart" or "redirect", not "${respell}"`)
  }
  const settings = toSettings(options, 'onInvalid', 'respell')
  const bindings = bindHandlers<RequestHandler>(
    contract,
    handlers,
    settings,
    (key) => key === 'middleware',
  )
  const routes = new Map(bindings.map((binding) => [binding, new ExpressRoute(binding, onInvalid)]))
  const finder = new PathFinder(bindings)
  const mounts = new Mounts<Mount>()
  mounts.add({
    prefix: '',
    basePath: settings.basePath,
    routes: bindings.map(({ route }) => route),
  })

  return function contractRoutes(req, res, next) {
    const found = findRoute(finder, req)
    if (!found) return next()
    const canonical = canonicalPathOf(found)
    const action = choosePathAction(req, canonical, respell === 'restart')
    if (action === 'pass') return next()
    if (action !== 'serve') {
      return (respell === 'restart' ? restart : redirectToPath)(req, res, action.path)
    }

    const { item: binding, names, texts } = found
    const { query } = splitTarget(req.url)
    addRedirects(req, res, mounts, binding.route, names, texts)
    const input = { names, texts, query, request: req, hostQuery: hostQueryOf(req) }
    routes.get(binding)!.run(input, canonical === req.path && !texts.some(isBroken), req, res, next)
  }
}
