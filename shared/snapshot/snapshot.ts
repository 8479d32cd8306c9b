// The format of a snapshot. Users commit these, so a later release must still read version 1.

import type { BodyKind } from '../contract/body.js'
import type { Method } from '../contract/route.js'
import type { Scheme } from '../contract/security.js'
import { RouteError } from '../route-error.js'
import { INNER_KEYWORDS, NAMING_KEYWORDS } from '../schema/index.js'
import { isObject } from '../values.js'

export const VERSION = 1

/** A contract as plain JSON. */
export interface Snapshot {
  version: number
  /** By name. */
  routes: Record<string, SavedRoute>
  /** The schemas that are shared, named or recursive. */
  schemas: Record<string, SavedSchema>
}

/**
 * A shape, or the name of one in `schemas`. A `$ref` holds such a name too, and a bigint is `{
 * "x-bigint": "7" }`. Keywords that start with `x-` mark code that could not be saved.
 */
export type SavedSchema = string | boolean | { [keyword: string]: unknown }

/** A route, with its groups' options merged in. */
export interface SavedRoute {
  method: Method
  path: string
  params?: SavedSchema
  query?: SavedSchema
  headers?: SavedSchema
  body?: SavedBody
  responses?: Record<string, SavedBody>
  security?: Record<string, { schemes: Scheme[]; optional?: boolean }>
  hash?: string[]
  state?: SavedSchema
  /** The fields that have a codec. */
  codecs?: string[]
}

/** With no `kind` it is JSON, and with no `schema` either there is no body. */
export interface SavedBody {
  kind?: BodyKind
  /** Only for `text` and `binary`. */
  contentType?: string
  schema?: SavedSchema
  headers?: SavedSchema
  /** There may be no body at all. */
  optional?: boolean
  /** Its events have ids. */
  ids?: boolean
  /**
   * The client validates with the schema's own library, which rejects undeclared properties of a
   * closed object.
   */
  strict?: boolean
}

export const brokenSnapshot = (reason: string): RouteError =>
  new RouteError('INVALID_SNAPSHOT', `The snapshot ${reason}`)

/** Throws unless a value is a snapshot of a version that this release reads. */
export function checkVersion(value: unknown): asserts value is Snapshot {
  const { version, routes, schemas } = (value ?? {}) as Snapshot
  if (version > VERSION) {
    throw brokenSnapshot(
      `has the format version ${version}, and this release reads ${VERSION}; upgrade route-contract`,
    )
  }
  if (version !== VERSION || !isObject(routes) || !isObject(schemas)) {
    throw brokenSnapshot(
      'lacks its version, routes or schemas; make it with "route-contract snapshot"',
    )
  }
}

export const mapValues = <From, To>(
  object: Record<string, From>,
  change: (value: From, key: string) => To,
): Record<string, To> =>
  Object.fromEntries(Object.entries(object).map(([key, value]) => [key, change(value, key)]))

/** Copies a shape's keywords, and maps each nested shape through `change`. */
export function mapInner(
  shape: Record<string, unknown>,
  change: (inner: unknown) => unknown,
): Record<string, unknown> {
  const copy = { ...shape }
  for (const keyword in copy) {
    const held = copy[keyword]
    if (INNER_KEYWORDS.includes(keyword)) {
      copy[keyword] = Array.isArray(held) ? held.map((inner) => change(inner)) : change(held)
    }
    if (!NAMING_KEYWORDS.includes(keyword)) continue
    // `dependencies` may hold a list of keys.
    copy[keyword] = mapValues(held as Record<string, unknown>, (inner) =>
      Array.isArray(inner) ? inner : change(inner),
    )
  }
  return copy
}
