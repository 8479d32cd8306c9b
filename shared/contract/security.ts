import { RouteError } from '../route-error.js'

/** Where a credential is sent. A verifier receives the scheme that its credential came from. */
export type Scheme =
  | { readonly type: 'bearer'; readonly scheme: string; readonly format?: string | undefined }
  | { readonly type: 'basic' }
  | { readonly type: 'apiKey'; readonly header?: string; readonly cookie?: string }

export interface BasicCredential {
  username: string
  password: string
}

/**
 * The schemes by which a caller may authenticate as one identity. `Identity` is only a type, and is
 * never sent. Without type arguments it is any `Security`.
 */
export interface Security<Identity = unknown, Credential = unknown, Optional = boolean> {
  readonly schemes: readonly Scheme[]
  readonly isOptional: Optional
  /** Exists only in the types. */
  readonly '~types'?: { identity: Identity; credential: Credential }
  /** Accepts either scheme. Only the first credential found in a request is verified. */
  or<Other, OtherCredential>(
    other: Security<Other, OtherCredential>,
  ): Security<
    unknown extends Other ? Identity : Identity | Other,
    Credential | OtherCredential,
    Optional
  >
  /**
   * Allows a request with no credential, with the identity `undefined`. An invalid credential still
   * returns 401.
   */
  optional(): Security<Identity, Credential, true>
}

// `Identity` and `Credential` exist only in the types, so they are whatever the caller names.
function createSecurity<Identity, Credential, Optional extends boolean>(
  schemes: readonly Scheme[],
  isOptional: Optional,
): Security<Identity, Credential, Optional> {
  return Object.freeze<Security<Identity, Credential, Optional>>({
    schemes,
    isOptional,
    or: (other) => createSecurity([...schemes, ...other.schemes], isOptional),
    optional: () => createSecurity(schemes, true),
  })
}

/** RFC 9110, 5.6.2. */
function checkToken(what: string, name: unknown): void {
  if (typeof name === 'string' && /^[\w!#$%&'*+.^`|~-]+$/.test(name)) return
  throw new RouteError(
    'INVALID_CONTRACT',
    `${what} must be a name with no space or separator, not ${JSON.stringify(name)}`,
  )
}

/**
 * A token in `Authorization: Bearer <token>`.
 *
 * @param options `scheme` is the prefix before the token, by default `Bearer`. `format`, such as
 * `JWT`, is for OpenAPI.
 * @throws RouteError `INVALID_CONTRACT` for a scheme that is not one word.
 * @example
 * const user = bearer<User>({ format: 'JWT' })
 */
export function bearer<Identity = unknown>(
  options: { scheme?: string | undefined; format?: string | undefined } = {},
): Security<Identity, string, false> {
  const { scheme = 'Bearer', format } = options
  checkToken('bearer(): scheme', scheme)
  return createSecurity([{ type: 'bearer', scheme, ...(format && { format }) }], false)
}

/**
 * A user's name and password in `Authorization: Basic`.
 *
 * @example
 * const admin = basic<Admin>()
 */
export const basic = <Identity = unknown>(): Security<Identity, BasicCredential, false> =>
  createSecurity([{ type: 'basic' }], false)

/**
 * A key in a header or in a cookie.
 *
 * @throws RouteError `INVALID_CONTRACT` unless exactly one of `header` and `cookie` is set.
 * @example
 * const user = bearer<User>().or(apiKey({ cookie: 'sid' }))
 */
export function apiKey<Identity = unknown>(
  location: { header: string; cookie?: never } | { cookie: string; header?: never },
): Security<Identity, string, false> {
  const { header, cookie } = location ?? {}
  if ((header === undefined) === (cookie === undefined)) {
    throw new RouteError('INVALID_CONTRACT', 'apiKey() takes either { header } or { cookie }')
  }
  checkToken('apiKey(): its header or cookie', header ?? cookie)
  return createSecurity([{ type: 'apiKey', ...(header ? { header } : { cookie }) }], false)
}
