import type { SavedSchema } from '../../shared/snapshot/snapshot.js'

/** What has changed. `docs/snapshots.md` says when each is breaking. */
export type ChangeCode =
  | 'ROUTE_ADDED'
  | 'ROUTE_REMOVED'
  | 'ROUTE_RENAMED'
  | 'URL_TAKEN'
  | 'PARAMS_MOVED'
  | 'HASH_CHANGED'
  | 'SECURITY_CHANGED'
  | 'STATUS_ADDED'
  | 'STATUS_REMOVED'
  | 'BODY_CHANGED'
  | 'FIELD_ADDED'
  | 'FIELD_REMOVED'
  | 'FIELD_RENAMED'
  | 'FIELD_REQUIRED'
  | 'FIELD_OPTIONAL'
  | 'DEFAULT_CHANGED'
  | 'VALUES_CHANGED'
  | 'RULE_CHANGED'

/** One difference between two contracts. */
export interface Change {
  /** Whether a client or a URL of the old contract fails, or changes its meaning, with the new. */
  level: 'breaking' | 'unsure' | 'safe'
  code: ChangeCode
  /** Its name in the old contract, or else in the new. */
  route: string
  message: string
  /** A URL or a serialized value that demonstrates the break. */
  example?: unknown
}

/** Where a change lies in the schema of one part of a route. */
export interface Origin {
  readonly saved: Record<'old' | 'now', SavedSchema | undefined>
  readonly path: string[]
  /** The change's message, less the part's name and the path. */
  readonly text: string
}

/** A change within one route. The caller adds the route's name. */
export interface RouteChange extends Omit<Change, 'route'> {
  origin?: Origin
}

export const breaking = (code: ChangeCode, message: string, example?: unknown): RouteChange => ({
  level: 'breaking',
  code,
  message,
  ...(example !== undefined && { example }),
})

export const unsure = (code: ChangeCode, message: string): RouteChange => ({
  level: 'unsure',
  code,
  message,
})

export const safe = (code: ChangeCode, message: string): RouteChange => ({
  level: 'safe',
  code,
  message,
})
