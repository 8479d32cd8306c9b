import type { Scheme } from '../../shared/contract/security.js'
import { toLimits, type Limits } from '../../shared/read/limits.js'
import { RouteError } from '../../shared/route-error.js'
import type { Loosely } from '../../shared/type-helpers/loosely.js'

/** What every adapter takes. */
export interface ServerOptions {
  /**
   * Whether a response that breaks its schema is a 500. Filtering and encoding run either way.
   * Default `true`.
   */
  checkResponses?: boolean | undefined
  limits?: Loosely<Limits> | undefined
  /**
   * The milliseconds of quiet after which an event stream sends a comment, so that no proxy cuts
   * it. `0` or `false` sends none. Default 5,000.
   */
  keepAlive?: number | false | undefined
}

type MappedError = RouteError | undefined | void

/** The options that are given a host's request. */
export interface HostOptions<Request> extends ServerOptions {
  /**
   * Hears what a handler or a verifier throws, and the adapter's own refusals. It returns a
   * `failure` to send in its place, or nothing to let the error go the host's way.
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
  /** `undefined` for a mock that verifies nothing. */
  readonly verifiers: VerifierMap | undefined
  readonly mapError: ((error: unknown, request: unknown) => unknown) | undefined
}

/** @param adapterOptions the names of an adapter's own options */
export function toSettings(
  options: HostOptions<never> & { security?: unknown },
  ...adapterOptions: string[]
): Settings {
  const known = ['checkResponses', 'limits', 'keepAlive', 'security', 'mapError', ...adapterOptions]
  const unknown = Object.keys(options).find((key) => !known.includes(key))
  if (unknown) {
    throw new RouteError(
      'INVALID_OPTION',
      `"${unknown}" is not an option; the options are ${known.join(', ')}`,
    )
  }
  const { checkResponses, limits, keepAlive = 5000, security, mapError } = options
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
  // Each adapter gives these functions the kind of request that its types promise.
  return {
    checkResponses: checkResponses ?? true,
    limits: toLimits(limits),
    keepAlive: keepAlive || 0,
    verifiers: security ?? {},
    mapError,
  } as Settings
}
