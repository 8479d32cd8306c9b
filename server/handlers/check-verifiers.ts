import { securityOf, type Route } from '../../shared/contract/route.js'
import { RouteError } from '../../shared/route-error.js'
import type { VerifierMap } from '../common/options.js'

/** Throws unless the verifiers match the routes' security names exactly. */
export function checkVerifiers(routes: readonly Route[], verifiers: VerifierMap): void {
  const unused = new Set(Object.keys(verifiers))
  for (const route of routes) {
    for (const [name] of securityOf(route)) {
      unused.delete(name)
      if (Object.hasOwn(verifiers, name) && typeof verifiers[name] === 'function') continue
      const message = `needs a verifier; give the adapter the option { security: { ${name}: verify } }`
      throw new RouteError('INVALID_OPTION', `security.${name} ${message}`, { route: route.name })
    }
  }
  for (const name of unused) {
    throw new RouteError(
      'INVALID_OPTION',
      `security.${name} has a verifier, but no route that is served names it; an inner group does not know an outer one's security, so take it from the whole contract`,
    )
  }
}
