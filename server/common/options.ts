import type { Scheme } from '../../shared/contract/security.js'
import { toLimits, type Limits } from '../../shared/read/limits.js'
import { RouteError } from '../../shared/route-error.js'
import type { Loosely } from '../../shared/type-helpers/loosely.js'

/** The options that every adapter accepts. */
export interface ServerOptions {
  /**
   * Whether a response that does not match its schema becomes a 500. Filtering and encoding run
   * either way. Default `true`.
   */
  checkResponses?: boolean | undefined
  limits?: Loosely<Limits> | undefined
  /**
   * The idle time in milliseconds after which an event stream sends a comment, so that proxies keep
   * the connection open. `0` or `false` sends none. Default 5,000.
   */
  keepAlive?: number | false | undefined
  /**
   * A public path, such as `/shop`, that Next.js or a proxy removes from each request. `redirectTo`
   * and `href` put it back. Default: none.
   */
  basePath?: string | undefined
}

type MappedError = RouteError | undefined | void

/** Adds the options whose callbacks receive the host's request. */
export interface HostOptions<Request> extends ServerOptions {
  /**
   * Receives errors thrown by handlers and verifiers, and the adapter's own request errors. Return
   * a `failure` to send instead, or nothing to keep the default error handling.
   */
  mapError?: ((error: unknown, request: Request) => MappedError | Promise<MappedError>) | undefined
}

export type Verifier = (credential: unknown, request: unknown, scheme: Scheme) => unknown

export type VerifierMap = Readonly<Record<string, Verifier>>

export interface Settings {
  readonly checkResponses: boolean
  readonly limits: Limits
  /** `0` for none. */
  readonly keepAlive: number
  readonly basePath: string
  /** `undefined` for a mock that verifies nothing. */
  readonly verifiers: VerifierMap | undefined
  readonly mapError: ((error: unknown, request: unknown) => unknown) | undefined
}

/** Checks an option that holds a path with no params, and returns it as a URL has it. */
export function toPlainPath(option: string, given: unknown = ''): string {
  const path = typeof given === 'string' && given.replace(/\/$/, '')
  if (path !== false && /^(\/[^/:*?#\\]+)*$/.test(path)) return path.replace(/[^!-~]+/g, encodeURI)
  throw new RouteError(
    'INVALID_OPTION',
    `${option} must be a plain path such as "/api", not "${given}"; give a prefix with params to defineContract`,
  )
}

/** @param adapterOptions the names of an adapter's own options */
export function toSettings(
  options: HostOptions<never> & { security?: unknown },
  ...adapterOptions: string[]
): Settings {
  const known = [
    'checkResponses',
    'limits',
    'keepAlive',
    'basePath',
    'security',
    'mapError',
    ...adapterOptions,
  ]
  const unknown = Object.keys(options).find((key) => !known.includes(key))
  if (unknown) {
    throw new RouteError(
      'INVALID_OPTION',
      `"${unknown}" is not an option; the options are ${known.join(', ')}`,
    )
  }
  const { checkResponses, limits, keepAlive = 5000, basePath, security, mapError } = options
  if (
    keepAlive !== false &&
    !(typeof keepAlive === 'number' && keepAlive >= 0 && keepAlive < 2 ** 31)
  ) {
    throw new RouteError(
      'INVALID_OPTION',
      `keepAlive is a number of milliseconds or false, not ${keepAlive}`,
    )
  }
  if (mapError !== undefined && typeof mapError !== 'function') {
    throw new RouteError('INVALID_OPTION', 'mapError must be a function')
  }
  // The cast is safe: each adapter calls these functions with the request type that it declares.
  return {
    checkResponses: checkResponses ?? true,
    limits: toLimits(limits),
    keepAlive: keepAlive || 0,
    basePath: toPlainPath('basePath', basePath),
    verifiers: security ?? {},
    mapError,
  } as Settings
}
