import type { Scheme, Security } from '../../shared/contract/security.js'

export type NamedSecurity = readonly [name: string, security: Security]

function challengeFor(name: string, scheme: Scheme, isRejected: boolean): string | undefined {
  // RFC 6750, 3.1
  if (scheme.type === 'bearer') {
    return isRejected ? `${scheme.scheme} error="invalid_token"` : scheme.scheme
  }
  return scheme.type === 'basic'
    ? `Basic realm="${encodeURIComponent(name)}", charset="UTF-8"`
    : undefined
}

/**
 * The `WWW-Authenticate` header, which every 401 needs (RFC 9110, 15.5.2). API keys have no
 * registered scheme, so `ApiKey` is named only where there is no other.
 *
 * @param rejected the scheme whose credential was present, but was not accepted
 */
export function challengeOf(named: readonly NamedSecurity[], rejected?: Scheme): string {
  const challenges = named.flatMap(([name, { schemes }]) =>
    schemes.flatMap((scheme) => challengeFor(name, scheme, scheme === rejected) ?? []),
  )
  return [...new Set(challenges)].join(', ') || 'ApiKey'
}
