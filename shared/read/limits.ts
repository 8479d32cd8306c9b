import { RouteError } from '../route-error.js'
import type { Loosely } from '../type-helpers/loosely.js'

/** How much input a reader accepts. Input past a limit is rejected at once, with the limit's name. */
export interface Limits {
  /** Pairs in a query, and fields in a form. Default 1,000. */
  queryPairs: number
  /** Items in one array of a query, a form or a header. Default 1,000. */
  arrayItems: number
  /** Levels of brackets in a query's or a form's key. Default 8. */
  queryDepth: number
  /** Levels of arrays and objects in a JSON body. Default 64. */
  jsonDepth: number
  /** Bytes in a body, not counting the files that it declares. Default 1 MiB. */
  bodyBytes: number
  /** Files in one field of a multipart body, where its schema has no `maxItems`. Default 20. */
  files: number
  /** Issues reported for one request. Default 20. */
  issues: number
}

export const DEFAULT_LIMITS: Limits = {
  queryPairs: 1000,
  arrayItems: 1000,
  queryDepth: 8,
  jsonDepth: 64,
  bodyBytes: 1024 * 1024,
  files: 20,
  issues: 20,
}

export function toLimits(given: Loosely<Limits> = {}): Limits {
  const limits = { ...DEFAULT_LIMITS }
  for (const [name, value] of Object.entries(given)) {
    if (value === undefined) continue
    if (!Object.hasOwn(limits, name) || !Number.isSafeInteger(value) || value < 1) {
      throw new RouteError(
        'INVALID_OPTION',
        `limits.${name}: each limit is a positive integer, and one of ${Object.keys(limits).join(', ')}`,
      )
    }
    limits[name as keyof Limits] = value
  }
  return limits
}

/**
 * The message for input past a limit, such as "has more than 8 levels of brackets
 * (limits.queryDepth)".
 */
export const pastLimit = (limits: Limits, name: keyof Limits, unit: string): string =>
  `has more than ${limits[name]} ${unit} (limits.${name})`
