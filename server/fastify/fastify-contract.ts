import type {
  FastifyInstance,
  FastifyPluginCallback,
  RouteHandlerMethod,
  RouteOptions,
} from 'fastify'
import type { Group } from '../../shared/contract/define-contract.js'
import { PathFinder } from '../../shared/read/path-finder.js'
import { RouteError } from '../../shared/route-error.js'
import { toSettings, type ServerOptions } from '../common/options.js'
import { bindHandlers } from '../handlers/bind-handlers.js'
import { Mounts } from '../response/mounts.js'
import { FastifyMount, PLACE } from './fastify-mount.js'
import { decorateRedirects } from './fastify-redirects.js'
import { wrapHandler } from './fastify-reply.js'
import { createBodyHook, createHeadHook, useContractParser, withIssues } from './fastify-request.js'
import type { FastifyHandlers } from './fastify-types.js'
import { toFastifyUrl } from './fastify-url.js'
import { refuseLongParams } from './long-params.js'
import { isRouteOption, mergeOptions } from './route-options.js'
import { createSteeringTest, Steering } from './steering.js'
import { swaggerTransform } from './swagger.js'

/** What all the contracts of one app share. */
interface App {
  readonly mounts: Mounts<FastifyMount>
  readonly steering: Steering
}

const apps = new WeakMap<FastifyInstance, App>()

function appOf(scope: FastifyInstance): App {
  // A scope inherits from the one that it was registered in.
  let root = scope
  while (Object.getPrototypeOf(root)?.addHook) root = Object.getPrototypeOf(root)
  let app = apps.get(root)
  if (!app) {
    apps.set(root, (app = { mounts: new Mounts(), steering: new Steering() }))
    root.addHook('onRequest', refuseLongParams(app.mounts.all))
  }
  return app
}

function addRoutes(
  scope: FastifyInstance,
  mount: FastifyMount,
  { steering }: App,
  bodyLimit: number | undefined,
): void {
  const { variants } = mount.finder
  const needsSteering = createSteeringTest(variants)
  // HEAD routes go first, so that Fastify does not make its own in their place.
  for (const variant of [...variants].sort(
    (a, b) => +(b.item.method === 'HEAD') - +(a.item.method === 'HEAD'),
  )) {
    const { item: binding, segments, names } = variant
    const { route } = binding
    const repeated = names.find((name) => mount.paramNames.includes(name))
    if (repeated) {
      throw new RouteError(
        'INVALID_CONTRACT',
        `params.${repeated} is in the prefix "${mount.prefix}" too`,
        { route: route.name },
      )
    }

    const options = mergeOptions([
      { bodyLimit, onRequest: createHeadHook(mount, variant), config: { swaggerTransform } },
      ...binding.options,
      { config: { contractRoute: route, [PLACE]: { mount, variant } } },
      route.spec.body != null ? { preValidation: createBodyHook(binding) } : {},
    ])
    if (needsSteering(variant)) {
      const constraint = steering.constraintFor(
        scope,
        route.name,
        ({ method, url }) => mount.find(method!, url!) === variant,
      )
      options.constraints = { ...options.constraints, ...constraint }
    }
    scope.route({
      ...options,
      ...withIssues(options.schema),
      method: route.method,
      url: toFastifyUrl(segments),
      handler: wrapHandler(binding),
    } as RouteOptions)
  }
}

/**
 * Makes a Fastify plugin with a real route for each route of a contract. It adds `reply.redirectTo`
 * and `reply.href` to the scope that registers it.
 *
 * @throws RouteError `INVALID_HANDLERS`, `INVALID_SCHEMA`, `INVALID_CONTRACT` or `INVALID_OPTION`.
 * @example
 * app.register(fastifyContract(contract, { books: { show: async (request) => shelf.get(request.params.id) } }), { prefix: '/api' })
 */
export function fastifyContract<const Routes extends Group>(
  contract: Routes,
  handlers: NoInfer<FastifyHandlers<Routes>>,
  options?: ServerOptions,
): FastifyPluginCallback
export function fastifyContract(
  contract: Group,
  handlers: unknown,
  options: ServerOptions = {},
): FastifyPluginCallback {
  const bindings = bindHandlers<RouteHandlerMethod>(
    contract,
    handlers,
    toSettings(options),
    isRouteOption,
  )
  const finder = new PathFinder(bindings)

  const plugin: FastifyPluginCallback = (outer, registration, done) => {
    const app = appOf(outer)
    decorateRedirects(outer, app.mounts)
    outer.register(async function contractRoutes(scope) {
      const mount = new FastifyMount(scope, bindings, finder)
      app.mounts.add(mount)
      useContractParser(scope)
      addRoutes(scope, mount, app, options.limits?.bodyBytes)
    }, registration)
    done()
  }
  // The decorators belong to the registering scope; the routes get a scope of their own.
  return Object.assign(plugin, {
    [Symbol.for('skip-override')]: true,
    [Symbol.for('plugin-meta')]: { name: 'route-contract', fastify: '5.x' },
  })
}
