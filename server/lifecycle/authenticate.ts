import type { Scheme } from '../../shared/contract/security.js'
import { summarise } from '../../shared/read/validation.js'
import { RouteError, type Issue } from '../../shared/route-error.js'
import { isObject } from '../../shared/values.js'
import { isError, toErrorObject } from '../common/request-error.js'
import { challengeOf, type NamedSecurity } from '../request/challenge.js'
import { credentialFor, lacksSchemeName, MALFORMED } from '../request/credentials.js'
import { discardValue } from '../response/streams.js'
import { isWebResponse } from '../response/web-response.js'
import { whenSettled } from './call-app.js'
import type { OnError, RequestContext } from './request-context.js'

/** The error for a request with no valid credential. Its message never echoes the credential. */
export class Unauthorized extends RouteError {
  readonly headers: { 'www-authenticate': string }

  constructor(route: string, scheme: Scheme, message: string, challenge: string) {
    const path =
      scheme.type === 'apiKey' ? (scheme.header?.toLowerCase() ?? 'cookie') : 'authorization'
    const issues: Issue[] = [{ in: 'headers', path: [path], message }]
    super('UNAUTHORIZED', summarise(issues), { route, status: 401, issues })
    this.headers = { 'www-authenticate': challenge }
  }
}

function describe(scheme: Scheme): string {
  if (scheme.type === 'apiKey') {
    return scheme.cookie ? `the cookie ${scheme.cookie}` : `a key in ${scheme.header}`
  }
  return scheme.type === 'basic' ? 'a Basic name and password' : `a ${scheme.scheme} token`
}

function reject(
  context: RequestContext,
  scheme: Scheme,
  message: string,
  challenge: string,
): never {
  context.requestError = new Unauthorized(context.binding.name, scheme, message, challenge)
  throw context.requestError
}

/** Whether a value is a web `Response`, or the host's own, or Node's inside that. */
const isResponse = ({ response }: RequestContext, value: unknown): boolean =>
  isObject(value) &&
  (isWebResponse(value) || [response, (response as { raw?: unknown }).raw].includes(value))

/** Returns the identity for a credential, or a falsy value if it is not accepted. */
async function verify(
  context: RequestContext,
  named: NamedSecurity,
  scheme: Scheme,
  credential: unknown,
): Promise<unknown> {
  const verifier = context.binding.settings.verifiers![named[0]]
  try {
    const result = verifier(credential, context.request, scheme)
    // Fastify's reply is a thenable, which never settles unless it is sent.
    const identity = isResponse(context, result) ? result : await result
    // A verifier may return an error or a response to reject the caller. Neither is an identity.
    if (isError(identity)) throw identity
    if (!isResponse(context, identity)) return identity
    if (isWebResponse(identity)) discardValue(identity)
  } catch (error) {
    context.challenge = challengeOf([named], scheme)
    throw toErrorObject(error)
  }
}

async function identityFor(context: RequestContext, named: NamedSecurity): Promise<unknown> {
  const [, { schemes, isOptional }] = named
  const { headers } = context.request
  for (const scheme of schemes) {
    const credential = credentialFor(scheme, headers)
    if (credential === undefined) continue
    const has = `has ${describe(scheme)}`
    if (credential === MALFORMED) {
      reject(context, scheme, `${has} that is empty or malformed`, challengeOf([named]))
    }
    return (
      (await verify(context, named, scheme, credential)) ||
      reject(context, scheme, `${has} that is not accepted`, challengeOf([named], scheme))
    )
  }
  // A token sent without its scheme prefix must not be treated as an anonymous request.
  const isMalformed = schemes.some(({ type }) => type !== 'apiKey') && lacksSchemeName(headers)
  if (isOptional && !isMalformed) return undefined
  const message = `is required: send ${schemes.map(describe).join(', or ')}`
  reject(context, schemes[0], message, challengeOf([named]))
}

async function verifyAll(context: RequestContext): Promise<void> {
  const identities: [string, unknown][] = []
  for (const named of context.binding.security) {
    identities.push([named[0], await identityFor(context, named)])
    if (context.hasResponded) return
  }
  context.request.security = Object.fromEntries(identities)
}

/**
 * Runs the route's verifiers in order, and sets `request.security`. It is synchronous for a route
 * with none. If a verifier or a timeout has responded, the request ends here.
 */
export function authenticate(context: RequestContext, next: () => void, onError: OnError): void {
  const { security, settings } = context.binding
  const { verifiers } = settings
  if (!security.length || !verifiers) {
    // A group's hook may read `request.security` on a route that has no security.
    if (!verifiers || Object.keys(verifiers).length) context.request.security = {}
    return next()
  }
  whenSettled(
    context,
    verifyAll(context),
    () => context.hasResponded || next(),
    (error) => {
      if (!context.hasResponded) onError(error)
      else if (error !== context.requestError) context.log(error)
    },
  )
}
