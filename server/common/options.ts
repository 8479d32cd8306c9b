import { Compile } from 'typebox/schema'
import { toLimits, type Limits } from '../../shared/read/limits.js'
import { RouteError } from '../../shared/route-error.js'
import { createCheckers } from '../../shared/schema/check/checker.js'
import type { Loosely } from '../../shared/type-helpers/loosely.js'

/** What both adapters take. */
export interface ServerOptions {
  /**
   * Whether a response that breaks its schema is a 500. Filtering and encoding run either way.
   * Default `true`.
   */
  checkResponses?: boolean | undefined
  limits?: Loosely<Limits> | undefined
}

export interface Settings {
  readonly checkResponses: boolean
  readonly limits: Limits
}

/** @param others the names of an adapter's own options */
export function toSettings(options: ServerOptions, ...others: string[]): Settings {
  const known = ['checkResponses', 'limits', ...others]
  const unknown = Object.keys(options).find((key) => !known.includes(key))
  if (unknown) {
    throw new RouteError(
      'INVALID_OPTION',
      `"${unknown}" is not an option; the options are ${known.join(', ')}`,
    )
  }
  return { checkResponses: options.checkResponses ?? true, limits: toLimits(options.limits) }
}

/** Compiled checks. Where `eval` is forbidden the validator interprets them instead. */
export const checkerOf = /* @__PURE__ */ createCheckers((schema) => {
  const validator = Compile(schema)
  return (value) => validator.Check(value)
})
