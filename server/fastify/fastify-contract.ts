import type {
  FastifyInstance,
  FastifyPluginCallback,
  FastifyRequest,
  RouteHandlerMethod,
} from 'fastify'
import type { Group } from '../../shared/contract/define-contract.js'
import { PathFinder } from '../../shared/read/path-finder.js'
import type { InferredAs } from '../../shared/type-helpers/inferred-as.js'
import { toSettings } from '../common/options.js'
import { bindHandlers } from '../handlers/bind-handlers.js'
import type { CheckedHandlers, IsComplete } from '../handlers/handler-diagnostics.js'
import type { Unverified, WithVerifiers } from '../handlers/verifier-types.js'
import { Mounts } from '../response/mounts.js'
import { FastifyMount } from './fastify-mount.js'
import { decorateRedirects } from './fastify-redirects.js'
import { addRoutes } from './fastify-routes.js'
import type { FastifyHandlers, FastifyOptions, OnFastify } from './fastify-types.js'
import { rejectLongParams } from './long-params.js'
import { RouteConstraints } from './route-constraints.js'
import { isRouteOption } from './route-options.js'

/** What all the contracts of one app share. */
interface App {
  readonly mounts: Mounts<FastifyMount>
  readonly routeConstraints: RouteConstraints
}

const apps = new WeakMap<FastifyInstance, App>()

function appOf(scope: FastifyInstance): App {
  // A scope inherits from the one that it was registered in.
  let root = scope
  while (Object.getPrototypeOf(root)?.addHook) root = Object.getPrototypeOf(root)
  let app = apps.get(root)
  if (!app) {
    apps.set(root, (app = { mounts: new Mounts(), routeConstraints: new RouteConstraints() }))
    root.addHook('onRequest', rejectLongParams(app.mounts.all))
  }
  return app
}

/** Sets the symbols that fastify-plugin would set on a plugin. */
const asPlugin = (plugin: FastifyPluginCallback, meta: object): FastifyPluginCallback =>
  Object.assign(plugin, {
    [Symbol.for('skip-override')]: true,
    [Symbol.for('plugin-meta')]: { fastify: '5.x', ...meta },
  })

/**
 * An empty plugin with the name that `hasPlugin` and `dependencies` look for. The contracts'
 * plugins are unnamed, since @fastify/autoload loads only one plugin per name.
 */
const namedPlugin = asPlugin((_scope, _options, done) => done(), { name: 'route-contract' })

/**
 * Makes a Fastify plugin with a real route for each route of a contract. It adds `reply.redirectTo`
 * and `reply.href` to the scope that registers it.
 *
 * @throws RouteError `INVALID_HANDLERS`, `INVALID_SCHEMA`, `INVALID_CONTRACT` or `INVALID_OPTION`.
 * @example
 * const routes = fastifyContract(contract, {
 *   books: { show: async (request) => shelf.get(request.params.id) },
 * })
 * app.register(routes, { prefix: '/api' })
 */
export function fastifyContract<
  const Routes extends Group,
  Given = unknown,
  Inferring = never,
  Passed extends PropertyKey = never,
>(
  this: NoInfer<IsComplete<Routes, Given, Unverified<Routes, Passed, Inferring>>>,
  contract: Routes | InferredAs<Inferring, never>,
  handlers: CheckedHandlers<OnFastify, Routes, FastifyHandlers<Routes>, Given, Inferring>,
  options?: WithVerifiers<FastifyOptions, Routes, FastifyRequest, Passed>,
): FastifyPluginCallback
export function fastifyContract(
  contract: Group,
  handlers: unknown,
  options: FastifyOptions = {},
): FastifyPluginCallback {
  const bindings = bindHandlers<RouteHandlerMethod>(
    contract,
    handlers,
    toSettings(options, 'swagger'),
    isRouteOption,
  )
  const finder = new PathFinder(bindings)

  const routeContract: FastifyPluginCallback = (outer, registration, done) => {
    const app = appOf(outer)
    decorateRedirects(outer, app.mounts)
    outer.register(namedPlugin)
    outer.register(async function contractRoutes(scope) {
      const mount = new FastifyMount(scope, bindings, finder, options.swagger?.refusals)
      app.mounts.add(mount)
      await addRoutes(scope, {
        mount,
        routeConstraints: app.routeConstraints,
        bodyLimit: options.limits?.bodyBytes,
      })
    }, registration)
    done()
  }
  // The decorators belong to the registering scope; the routes get a scope of their own.
  return asPlugin(routeContract, {})
}
