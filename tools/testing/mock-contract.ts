import { toSettings } from '../../server/common/options.js'
import { createServe } from '../../server/fetch/create-serve.js'
import type { OutgoingReply } from '../../server/fetch/fetch-reply.js'
import type {
  ContractReply,
  ContractRequest,
  FetchOptions,
  FetchServe,
  FetchVerifiers,
  HandlerResult,
  WithHooks,
} from '../../server/fetch/fetch-types.js'
import type { DefaultBody, EachRoute } from '../../server/handlers/handler-types.js'
import type { SecurityOn } from '../../server/handlers/verifier-types.js'
import { declaredAs } from '../../shared/contract/body.js'
import { asContract, type Group } from '../../shared/contract/define-contract.js'
import type { RouteLike } from '../../shared/contract/route-types.js'
import {
  inheritsOnlyErrors,
  isRoute,
  responsesOf,
  type Route,
} from '../../shared/contract/route.js'
import { isObject, propertyOf } from '../../shared/values.js'
import { sampleValue } from './sample-value.js'
import { sampleBody, seedKeyOf, type SampleOptions } from './sample.js'

/** A mock authenticates only if it is given `security`, so an identity may be absent. */
interface MockHandler<Target extends RouteLike> {
  (
    request: Omit<ContractRequest<Target>, 'security'> & {
      security: Partial<SecurityOn<Target, {}>>
    },
    reply: ContractReply<Target>,
  ): HandlerResult<DefaultBody<Target>>
}

/**
 * Handlers for any of a contract's routes.
 *
 * @example
 * const handlers: MockHandlers<typeof contract> = { books: { show: () => emma } }
 */
export type MockHandlers<Routes> = [Routes] extends [RouteLike]
  ? ForRoute<Routes>
  : [Routes] extends [string]
    ? ForRoute<Route<'GET', Routes, {}, []>>
    : | SomeByKey<Routes>
      | MockHandler<EachRoute<Routes>>
      | (WithHooks<Routes, unknown[]> & { handlers: SomeByKey<Routes> })

type ForRoute<Target extends RouteLike> =
  MockHandler<Target> | (WithHooks<Target, unknown[]> & { handler: MockHandler<Target> })

type SomeByKey<Routes> = { [Key in keyof Routes]?: MockHandlers<Routes[Key]> | undefined }

export interface MockOptions extends FetchOptions, SampleOptions {}

/** A handler that responds with a sample for a route's lowest 2xx, or else its lowest status. */
const samplerFor =
  (route: Route, options: SampleOptions) =>
  (_request: unknown, reply: OutgoingReply): unknown => {
    const responses = inheritsOnlyErrors(route) ? [] : responsesOf(route)
    const [status = '200', given] = responses.find(([key]) => +key) ?? []
    const declared = declaredAs(given)
    const key = seedKeyOf(route, options)
    if (declared.headers) {
      reply.headers(sampleValue(route.name, declared.headers, key) as Record<string, unknown>)
    }
    // Sampled values for these headers would not match the body.
    for (const name of ['content-type', 'content-length', 'content-encoding']) {
      reply.removeHeader(name)
    }
    return reply.code(+status).send(sampleBody(route, declared, key))
  }

/** Adds a sampling handler for each route that has no handler. */
function fillIn(node: Route | Group, given: unknown, options: SampleOptions): unknown {
  if (isRoute(node)) return given ?? samplerFor(node, options)
  if (given !== undefined && !isObject(given)) return given
  if (given && 'handlers' in given) {
    return { ...given, handlers: fillIn(node, given.handlers, options) }
  }
  const filled = Object.entries(node).map(([key, child]) => [
    key,
    fillIn(child as Route | Group, given && propertyOf(given, key), options),
  ])
  return { ...given, ...Object.fromEntries(filled) }
}

/**
 * Makes a fetch handler from a contract alone. A route that has no handler validates its request,
 * and responds with a sample of its lowest 2xx. No credential is verified unless `security` is
 * given.
 *
 * @throws RouteError as `fetchContract` does.
 * @example
 * const mock = mockContract(contract, { books: { show: () => emma } })
 * const api = createClient(contract, { fetch: mock })
 */
export function mockContract<const Routes extends Group>(
  contract: Routes,
  handlers?: NoInfer<MockHandlers<Routes>>,
  options?: NoInfer<MockOptions & { security?: FetchVerifiers<Routes> }>,
): FetchServe
export function mockContract(
  group: Group,
  handlers?: unknown,
  options: MockOptions & { security?: unknown } = {},
): FetchServe {
  const contract = asContract(group)
  const settings = toSettings(options, 'prefix', 'seed')
  const verifiers = options.security ? settings.verifiers : undefined
  return createServe(
    contract,
    fillIn(contract, handlers, options),
    { ...settings, verifiers },
    options.prefix,
  )
}
