import { checkRoute } from '../../shared/contract/check-route.js'
import { asContract, type Group } from '../../shared/contract/define-contract.js'
import { isRoute, securityOf, type Route } from '../../shared/contract/route.js'
import type { Entry } from '../../shared/read/path-finder.js'
import { RouteError } from '../../shared/route-error.js'
import { isObject } from '../../shared/values.js'
import type { Settings } from '../common/options.js'
import { validatorOf } from '../common/validator-of.js'
import type { NamedSecurity } from '../request/challenge.js'
import { RequestReader } from '../request/request-reader.js'
import { ResponseWriter } from '../response/response-writer.js'
import { checkVerifiers } from './check-verifiers.js'

type Options = Record<string, unknown>

/** A route with its handler. Its reader and writer are created on the first request. */
export class Binding<Handler> implements Entry {
  readonly method: string
  readonly name: string
  readonly security: readonly NamedSecurity[]
  private cachedReader?: RequestReader
  private cachedWriter?: ResponseWriter

  /** @param options the options of its groups, outermost first, and then its own */
  constructor(
    readonly route: Route,
    readonly handler: Handler,
    readonly options: readonly Options[],
    readonly settings: Settings,
  ) {
    this.method = route.method
    this.name = route.name
    this.security = securityOf(route)
  }

  get reader(): RequestReader {
    return (this.cachedReader ??= new RequestReader(this.route, this.settings.limits))
  }

  get writer(): ResponseWriter {
    return (this.cachedWriter ??= new ResponseWriter(
      this.route,
      this.settings.checkResponses,
      this.settings.keepAlive,
    ))
  }
}

/**
 * Pairs each route of a contract with its handler, and checks that the route can be served.
 *
 * @param isOption whether a key is allowed next to `handler` or `handlers`
 */
export function bindHandlers<Handler>(
  contract: Group,
  handlers: unknown,
  settings: Settings,
  isOption: (key: string) => boolean,
): Binding<Handler>[] {
  const bindings: Binding<Handler>[] = []

  function visit(node: Route | Group, given: unknown, keys: string[], outer: Options[]): void {
    const reject = (message: string, ...key: string[]): never => {
      throw new RouteError('INVALID_HANDLERS', message, {
        route: [...keys, ...key].join('.') || undefined,
      })
    }
    const inner = isRoute(node) ? 'handler' : 'handlers'
    let options = outer
    while (isObject(given) && inner in given) {
      const { [inner]: _inner, ...own } = given
      const unknown = Object.keys(own).find((key) => !isOption(key))
      if (unknown) reject(`"${unknown}" is not an option that can stand beside "${inner}"`)
      options = [...options, own]
      given = given[inner]
    }

    if (isRoute(node)) {
      if (typeof given !== 'function') {
        reject('has no handler; give a function, or an object with "handler"')
      }
      checkRoute(node, validatorOf)
      bindings.push(new Binding(node, given as Handler, options, settings))
      return
    }
    if (given !== undefined && typeof given !== 'function' && !isObject(given)) {
      reject('needs an object of handlers, or one function for all its routes')
    }
    const byKey = isObject(given) ? given : {}
    const unknownKey = Object.keys(byKey).find((key) => !Object.hasOwn(node, key))
    if (unknownKey) reject('has a handler, but the contract has no such route', unknownKey)
    for (const [key, child] of Object.entries(node)) {
      const own = key in {} && !Object.hasOwn(byKey, key) ? undefined : byKey[key]
      visit(
        child as Route | Group,
        typeof given === 'function' ? given : own,
        [...keys, key],
        options,
      )
    }
  }

  visit(asContract(contract), handlers, [], [])
  if (settings.verifiers) {
    checkVerifiers(
      bindings.map(({ route }) => route),
      settings.verifiers,
    )
  }
  return bindings
}
