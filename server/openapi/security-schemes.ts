import { securityOf, type Route } from '../../shared/contract/route.js'
import type { Scheme } from '../../shared/contract/security.js'

/** One way to satisfy an operation: the schemes that must all be used. */
export type Requirement = Record<string, string[]>

/**
 * Swagger 2 has fewer scheme types than OpenAPI 3. In neither do tools understand a token prefix
 * other than `Bearer`, so such a token is described as an API key.
 */
function describe(scheme: Scheme, isSwagger2: boolean): object {
  if (scheme.type === 'basic') {
    return isSwagger2 ? { type: 'basic' } : { type: 'http', scheme: 'basic' }
  }
  if (scheme.type === 'bearer') {
    const { scheme: prefix, format } = scheme
    if (prefix.toLowerCase() === 'bearer' && !isSwagger2) {
      return { type: 'http', scheme: 'bearer', ...(format && { bearerFormat: format }) }
    }
    return {
      type: 'apiKey',
      in: 'header',
      name: 'Authorization',
      description: `"${prefix}", a space and the token.`,
    }
  }
  if (scheme.header) return { type: 'apiKey', in: 'header', name: scheme.header }
  return isSwagger2
    ? {
        type: 'apiKey',
        in: 'header',
        name: 'Cookie',
        description: `"${scheme.cookie}=" and its value.`,
      }
    : { type: 'apiKey', in: 'cookie', name: scheme.cookie }
}

/** A document's security schemes. */
export class SecuritySchemes {
  /** @param schemes receives each scheme, and may already hold the app's own */
  constructor(
    readonly schemes: Record<string, unknown>,
    private readonly isSwagger2 = false,
  ) {}

  /** A route's `security`; `undefined` if neither the route nor its groups declare any. */
  requirementsOf(route: Route): Requirement[] | undefined {
    const named = securityOf(route)
    if (!named.length) {
      return [route.spec, ...route.groups].some(({ security }) => security) ? [] : undefined
    }
    let requirements: Requirement[] = [{}]
    for (const [name, { schemes, isOptional }] of named) {
      const own: Requirement[] = schemes.map((scheme) => ({ [this.define(name, scheme)]: [] }))
      requirements = requirements.flatMap((requirement) =>
        [...own, ...(isOptional ? [{}] : [])].map((more) => ({ ...requirement, ...more })),
      )
    }
    return requirements
  }

  /** Adds a scheme once, under its security name, with a numeric suffix if that is taken. */
  private define(identity: string, scheme: Scheme): string {
    const described = describe(scheme, this.isSwagger2)
    const base = identity.replace(/[^\w.-]/g, '_')
    for (let count = 1; ; count++) {
      const name = count > 1 ? `${base}_${count}` : base
      if (!Object.hasOwn(this.schemes, name)) this.schemes[name] = described
      if (JSON.stringify(this.schemes[name]) === JSON.stringify(described)) return name
    }
  }
}
