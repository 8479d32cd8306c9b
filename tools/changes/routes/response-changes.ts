import type { SavedBody } from '../../../shared/snapshot/snapshot.js'
import { breaking, safe, type RouteChange } from '../change.js'
import { isEmpty, isReadAs, nameOfBody } from './body-types.js'
import { headersOf } from './parts.js'
import type { RoutePair } from './request-changes.js'

type Responses = Record<string, SavedBody>

const rangeOf = (status: string): string => `${status[0]}XX`

const responseFor = (responses: Responses, status: string): SavedBody | undefined =>
  responses[status] ?? responses[rangeOf(status)]

function compareBodies(
  { old, now, schemas }: RoutePair,
  status: string,
  had: SavedBody,
  has: SavedBody,
): RouteChange[] {
  const name = `responses.${status}`
  const kinds = `${name} was ${nameOfBody(had)}, and is now ${nameOfBody(has)}`
  if (old.item.method === 'HEAD') return []
  // A client ignores a body that it does not expect, unless it comes with a 2xx.
  const isIgnored = isEmpty(had) ? status[0] !== '2' : had.optional && isEmpty(has)
  if (!isReadAs(has, had)) return [(isIgnored ? safe : breaking)('BODY_CHANGED', kinds)]
  if (had.schema === undefined) {
    return had.contentType === has.contentType ? [] : [safe('BODY_CHANGED', kinds)]
  }
  const changes = schemas.inResponse({
    name,
    old: old.item.restore(had.schema),
    now: now.item.restore(has.schema!),
    medium: 'json',
    isStrict: had.strict,
  })
  if (has.optional && !had.optional) {
    changes.push(breaking('BODY_CHANGED', `${name} may now have no body`))
  }
  if (had.ids && !has.ids) {
    changes.push(
      breaking(
        'BODY_CHANGED',
        `${name} has lost its ids, by which an old client resumes it and knows its end`,
      ),
    )
  }
  if (has.ids && !had.ids) changes.push(safe('BODY_CHANGED', `${name} has gained ids`))
  return changes
}

function compareStatus(
  pair: RoutePair,
  status: string,
  had: SavedBody | undefined,
  has: SavedBody | undefined,
): RouteChange[] {
  const name = `responses.${status}`
  if (!has) return [safe('STATUS_REMOVED', `${name} has been removed`)]
  const { old, now, schemas, isUnchanged } = pair
  if (isUnchanged(had, has)) return []
  // The client of a route that declares no responses accepts any 2xx.
  if (!had) {
    return [
      (!old.item.saved.responses && status[0] === '2' ? safe : breaking)(
        'STATUS_ADDED',
        `${name} has been added`,
      ),
    ]
  }
  return [
    ...compareBodies(pair, status, had, has),
    ...schemas.inResponse({
      name: `${name}.headers`,
      old: headersOf(old.item, had.headers),
      now: headersOf(now.item, has.headers),
      medium: 'headers',
    }),
  ]
}

/** What has changed in a route's responses. */
export function compareResponses(pair: RoutePair): RouteChange[] {
  const [{ responses: had = {} }, { responses: has }] = [pair.old.item.saved, pair.now.item.saved]
  const statuses = [...new Set(Object.keys({ ...had, ...has }))]
  if (!has) {
    return statuses.length
      ? [breaking('BODY_CHANGED', 'responses are no longer declared, so any may be sent')]
      : []
  }
  return statuses.flatMap((status) =>
    compareStatus(pair, status, responseFor(had, status), responseFor(has, status)),
  )
}
