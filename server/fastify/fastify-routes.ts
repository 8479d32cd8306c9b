import type { IncomingMessage } from 'node:http'
import type { FastifyInstance, onRequestHookHandler, RouteOptions } from 'fastify'
import type { Variant } from '../../shared/pattern/route-tree.js'
import { RouteError } from '../../shared/route-error.js'
import { readContractBody, useContractParser } from './fastify-body.js'
import { CONTEXT } from './fastify-context.js'
import { createErrorHandler, leaveToErrorHandlers } from './fastify-errors.js'
import { createHeadHook, reportHeadError } from './fastify-head.js'
import { ROUTE_INFO, routeInfoOf, type FastifyBinding, type FastifyMount } from './fastify-mount.js'
import { sendIssues, withRequestErrors } from './fastify-request-error.js'
import { toFastifyUrl } from './fastify-url.js'
import { createConstraintTest, type RouteConstraints } from './route-constraints.js'
import { mergeOptions } from './route-options.js'
import { swaggerTransform } from './swagger.js'
import { wrapHandler } from './wrap-handler.js'
import { EARLY_HOOKS, wrapHook, type EarlyHook } from './wrap-hook.js'

/** What is needed to register the routes of one mount. */
export interface RouteSetup {
  readonly mount: FastifyMount
  readonly routeConstraints: RouteConstraints
  readonly bodyLimit: number | undefined
}

function checkNames({ item, names }: Variant<FastifyBinding>, mount: FastifyMount): void {
  const repeated = names.find((name) => mount.paramNames.includes(name))
  if (!repeated) return
  const message = `params.${repeated} is in the prefix "${mount.prefix}" too`
  throw new RouteError('INVALID_CONTRACT', message, { route: item.route.name })
}

function toRouteOptions(
  variant: Variant<FastifyBinding>,
  { mount, bodyLimit }: RouteSetup,
  constraint: object | undefined,
): RouteOptions {
  const { item: binding, segments } = variant
  const { route } = binding
  const options = mergeOptions([
    { bodyLimit, config: { swaggerTransform } },
    ...binding.options,
    { config: { contractRoute: route, [ROUTE_INFO]: { mount, variant } } },
    constraint ? { constraints: constraint } : {},
  ])
  for (const name of EARLY_HOOKS) {
    const hooks = options[name] as EarlyHook[] | undefined
    if (hooks) Object.assign(options, { [name]: hooks.map(wrapHook) })
  }
  const own = (options.onRequest ?? []) as onRequestHookHandler[]
  return {
    ...options,
    onRequest: [createHeadHook(mount, variant, options.constraints), ...own],
    schema: withRequestErrors(options.schema),
    method: route.method,
    url: toFastifyUrl(segments),
    // @fastify/websocket calls the handler with a socket and a request, and no reply.
    handler: 'websocket' in options && options.websocket ? binding.handler : wrapHandler(binding),
  }
}

/** An `onRoute` hook that puts the contract's last hooks after those that plugins have added. */
function addLastHooks(options: RouteOptions): void {
  const binding = routeInfoOf(options.config)!.variant.item
  const last = {
    onRequest: reportHeadError,
    ...(binding.route.spec.body != null && { preValidation: readContractBody }),
  }
  const { onRequest, preValidation } = options
  Object.assign(options, mergeOptions([{ onRequest, preValidation }, last]))
  options.schema = withRequestErrors(options.schema)
  options.errorHandler = createErrorHandler(binding, options.errorHandler)
}

/** Adds a mount's routes to a scope of their own. */
export async function addRoutes(scope: FastifyInstance, setup: RouteSetup): Promise<void> {
  const { mount, routeConstraints } = setup
  const added: RouteOptions[] = []
  scope.decorateRequest(CONTEXT, null)
  scope.addHook('onError', leaveToErrorHandlers)
  scope.addHook('onRoute', (options) => {
    addLastHooks(options)
    added.push(options)
  })
  // A route that declares no body may stream an upload with the app's own multipart plugin.
  const hasUploads = scope.hasContentTypeParser('multipart/form-data')
  useContractParser(scope, hasUploads)

  await scope.register(async function contractBodies(inner) {
    useContractParser(inner, false)
    const { variants } = mount.finder
    const needsConstraint = createConstraintTest(variants)
    const isHead = ({ item }: Variant<FastifyBinding>): number => +(item.method === 'HEAD')
    // HEAD routes go first, so that Fastify does not make its own in their place.
    for (const variant of [...variants].sort((a, b) => isHead(b) - isHead(a))) {
      const { route } = variant.item
      checkNames(variant, mount)
      const isBestMatch = ({ method, url }: IncomingMessage): boolean =>
        mount.find(method!, url!) === variant
      const constraint = needsConstraint(variant)
        ? routeConstraints.constraintFor(scope, route.name, isBestMatch)
        : undefined
      const routeScope = hasUploads && route.spec.body === undefined ? scope : inner
      routeScope.route(toRouteOptions(variant, setup, constraint))
    }
    added.forEach(sendIssues)
  })
}
