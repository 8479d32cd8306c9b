import { withoutMark } from '../../../shared/pattern/fragment.js'
import type { SavedRoute } from '../../../shared/snapshot/snapshot.js'
import { breaking, safe, type Origin, type RouteChange } from '../change.js'
import { isEmpty, isReadAs, nameOfBody } from './body-types.js'
import type { ContractVersion, RouteVariant } from './contract-version.js'
import { fillPath, ifValid, sampleTexts, sampleUrl, tryUrl, withQuery } from './example-urls.js'
import { headersOf, NO_FIELDS, paramsOf, queryOf } from './parts.js'
import type { SchemaChanges } from './schema-changes.js'

/** A route variant in the old version, with the one that serves its URLs in the new. */
export interface RoutePair {
  readonly before: ContractVersion
  readonly after: ContractVersion
  readonly old: RouteVariant
  readonly now: RouteVariant
  readonly schemas: SchemaChanges
  /** Whether two saved parts are equal, including the named schemas that they refer to. */
  isUnchanged(a: unknown, b: unknown): boolean
}

/** Returns the URL if the old version accepts it and the new one rejects it. */
const ifBroken = ({ before, after, old }: RoutePair, url: string): string | undefined =>
  tryUrl(after, old.item.method, url).issues.length ? ifValid(before, old, url) : undefined

const savedPartOf = (
  { old, now }: RoutePair,
  part: 'params' | 'query' | 'headers',
): Origin['saved'] => ({ old: old.item.saved[part], now: now.item.saved[part] })

function compareParams(pair: RoutePair): RouteChange[] {
  const { old, now, schemas } = pair
  const moved = old.names.find(
    (name, index) => name !== now.names[index] && now.names.includes(name),
  )
  const pathFor = (wire: unknown): string =>
    fillPath(
      old,
      now.names.map((name) => (wire as Record<string, unknown>)[name]),
    )
  return [
    ...(moved
      ? [
          breaking(
            'PARAMS_MOVED',
            `params.${moved} has moved, from ${old.item.route.path} to ${now.item.route.path}`,
          ),
        ]
      : []),
    ...schemas.inRequest({
      name: 'params',
      old: paramsOf(old, now.names),
      now: paramsOf(now),
      saved: savedPartOf(pair, 'params'),
      medium: 'params',
      toExample: (wire) => ifBroken(pair, withQuery(old, pathFor(wire))),
    }),
  ]
}

function compareQueries(pair: RoutePair): RouteChange[] {
  const { old, now, schemas } = pair
  return schemas.inRequest({
    name: 'query',
    old: queryOf(old.item),
    now: queryOf(now.item),
    saved: savedPartOf(pair, 'query'),
    medium: 'query',
    toExample: (wire) => ifBroken(pair, withQuery(old, fillPath(old, sampleTexts(old)), wire)),
  })
}

function compareHeaders(pair: RoutePair): RouteChange[] {
  const [old, now] = [pair.old, pair.now].map(({ item }) => headersOf(item, item.saved.headers))
  const saved = savedPartOf(pair, 'headers')
  return pair.schemas.inRequest({ name: 'headers', old, now, saved, medium: 'headers' })
}

function compareHashes({ before, old, now }: RoutePair): RouteChange[] {
  const [had, has] = [old, now].map(({ item }) => item.saved.hash?.map(withoutMark))
  if (`${had}` === `${has}`) return []
  const lost = has && (had ?? [`not-${has.join('-')}`]).find((hash) => !has.includes(hash))
  if (!lost) return [safe('HASH_CHANGED', 'hash takes all that it did')]
  const url = ifValid(before, old, sampleUrl(old))
  return [
    breaking(
      'HASH_CHANGED',
      `hash no longer takes ${had ? `"${lost}"` : 'any fragment'}`,
      url && `${url}#${encodeURI(lost)}`,
    ),
  ]
}

function compareBodies({ old, now, schemas }: RoutePair): RouteChange[] {
  const [{ body: had = {} }, { body: has = {} }] = [old.item.saved, now.item.saved]
  if (isEmpty(has)) {
    return isEmpty(had)
      ? []
      : [safe('BODY_CHANGED', 'body has been removed, so one that is sent is ignored')]
  }
  const required = breaking('BODY_CHANGED', 'body is now required')
  // A missing body is read as a form with no fields, or as empty text or bytes.
  if (isEmpty(had) && !(has.kind && has.schema)) {
    return [
      has.optional || has.kind
        ? safe('BODY_CHANGED', 'body has been added, and may be left out')
        : required,
    ]
  }
  if (!isEmpty(had) && !isReadAs(had, has)) {
    return [breaking('BODY_CHANGED', `body was ${nameOfBody(had)}, and is now ${nameOfBody(has)}`)]
  }
  if (has.schema === undefined) {
    return had.contentType === has.contentType
      ? []
      : [safe('BODY_CHANGED', `body now takes ${has.contentType}`)]
  }
  return [
    ...(had.optional && !has.optional ? [required] : []),
    ...schemas.inRequest({
      name: 'body',
      old: had.schema === undefined ? NO_FIELDS : old.item.restore(had.schema),
      now: now.item.restore(has.schema),
      saved: { old: had.schema, now: has.schema },
      medium: has.kind ? 'form' : 'json',
    }),
  ]
}

/** What has changed in the requests that a route accepts. */
export function compareRequests(pair: RoutePair): RouteChange[] {
  const { old, now, isUnchanged } = pair
  const differs = (part: keyof SavedRoute): boolean =>
    !isUnchanged(old.item.saved[part], now.item.saved[part])
  return [
    ...(differs('path') || differs('params') ? compareParams(pair) : []),
    ...(differs('query') ? compareQueries(pair) : []),
    ...(differs('hash') ? compareHashes(pair) : []),
    ...(differs('headers') ? compareHeaders(pair) : []),
    ...(differs('body') ? compareBodies(pair) : []),
  ]
}
