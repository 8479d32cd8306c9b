import type { Group } from '../../shared/contract/define-contract.js'
import type { InferredAs } from '../../shared/type-helpers/inferred-as.js'
import { toSettings } from '../common/options.js'
import type { CheckedHandlers, IsComplete } from '../handlers/handler-diagnostics.js'
import type { Unverified, WithVerifiers } from '../handlers/verifier-types.js'
import { createServe } from './create-serve.js'
import type {
  ArrivingRequest,
  FetchHandlers,
  FetchOptions,
  FetchServe,
  OnFetch,
} from './fetch-types.js'

/**
 * Makes a function from a web `Request` to a `Response` that serves a contract, for Next.js,
 * Workers, Bun, Deno or any other runtime with fetch.
 *
 * @typeParam Platform the further arguments that the runtime passes, which become
 * `request.platform`
 * @throws RouteError `INVALID_HANDLERS`, `INVALID_SCHEMA`, `INVALID_CONTRACT` or `INVALID_OPTION`.
 * @example
 * const serve = fetchContract(contract, { show: async (request) => shelf.get(request.params.id) })
 * export default { fetch: serve }
 */
export function fetchContract<
  const Routes extends Group,
  Platform extends unknown[] = unknown[],
  Given = unknown,
  Inferring = never,
  Passed extends PropertyKey = never,
>(
  this: NoInfer<IsComplete<Routes, Given, Unverified<Routes, Passed, Inferring>>>,
  contract: Routes | InferredAs<Inferring, never>,
  handlers: CheckedHandlers<
    OnFetch<NoInfer<Platform>>,
    Routes,
    FetchHandlers<Routes, NoInfer<Platform>>,
    Given,
    Inferring
  >,
  options?: WithVerifiers<FetchOptions<Platform>, Routes, ArrivingRequest<Platform>, Passed>,
): FetchServe<NoInfer<Platform>>
export function fetchContract(
  contract: Group,
  handlers: unknown,
  options: FetchOptions = {},
): FetchServe {
  return createServe(contract, handlers, toSettings(options, 'prefix'), options.prefix)
}
