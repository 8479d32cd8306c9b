import type { Scheme, Security } from '../../shared/contract/security.js'
import { summarise } from '../../shared/read/validation.js'
import { RouteError, type Issue } from '../../shared/route-error.js'
import type { Verifier, VerifierMap } from '../common/options.js'
import { credentialFor, lacksSchemeName, MALFORMED } from './credentials.js'
import type { HeaderMap } from './header-map.js'

/** The error for a request with no valid credential. Its message never echoes the credential. */
export class Unauthorized extends RouteError {
  /** The `WWW-Authenticate` header, if any of the schemes has a challenge. */
  readonly headers: Record<string, string>

  constructor(route: string, name: string, { schemes }: Security, scheme: Scheme, message: string) {
    const path =
      scheme.type === 'apiKey' ? (scheme.header?.toLowerCase() ?? 'cookie') : 'authorization'
    const issues: Issue[] = [{ in: 'headers', path: [path], message }]
    super('UNAUTHORIZED', summarise(issues), { route, status: 401, issues })
    const challenges = new Set(schemes.flatMap((each) => challengeOf(name, each) ?? []))
    this.headers = challenges.size ? { 'www-authenticate': [...challenges].join(', ') } : {}
  }
}

function challengeOf(name: string, scheme: Scheme): string | undefined {
  if (scheme.type === 'bearer') return scheme.scheme
  return scheme.type === 'basic'
    ? `Basic realm="${encodeURIComponent(name)}", charset="UTF-8"`
    : undefined
}

function describe(scheme: Scheme): string {
  if (scheme.type === 'apiKey') {
    return scheme.cookie ? `the cookie ${scheme.cookie}` : `a key in ${scheme.header}`
  }
  return scheme.type === 'basic' ? 'a Basic name and password' : `a ${scheme.scheme} token`
}

async function authenticateOne(
  route: string,
  name: string,
  security: Security,
  verify: Verifier,
  request: { readonly headers: HeaderMap },
): Promise<unknown> {
  const { schemes, isOptional } = security
  for (const scheme of schemes) {
    const credential = credentialFor(scheme, request.headers)
    if (credential === undefined) continue
    const identity = credential !== MALFORMED && (await verify(credential, request, scheme))
    // An error that a verifier returns instead of throwing must not count as an identity.
    if (identity instanceof Error) throw identity
    if (identity) return identity
    const reason = credential === MALFORMED ? 'is empty or malformed' : 'is not accepted'
    throw new Unauthorized(route, name, security, scheme, `has ${describe(scheme)} that ${reason}`)
  }
  // A token sent without its scheme prefix must not be treated as an anonymous request.
  const isMalformed =
    schemes.some(({ type }) => type !== 'apiKey') && lacksSchemeName(request.headers)
  if (isOptional && !isMalformed) return undefined
  throw new Unauthorized(
    route,
    name,
    security,
    schemes[0],
    `is required: send ${schemes.map(describe).join(', or ')}`,
  )
}

/** Runs the verifier for each of a route's security names in order, and returns the identities. */
export async function authenticate(
  route: string,
  named: readonly [string, Security][],
  verifiers: VerifierMap,
  request: { readonly headers: HeaderMap },
): Promise<Record<string, unknown>> {
  const identities: [string, unknown][] = []
  for (const [name, security] of named) {
    identities.push([name, await authenticateOne(route, name, security, verifiers[name], request)])
  }
  return Object.fromEntries(identities)
}
