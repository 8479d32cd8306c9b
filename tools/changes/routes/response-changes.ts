import { hasOnlyErrors } from '../../../shared/contract/route.js'
import type { SavedBody } from '../../../shared/snapshot/snapshot.js'
import { breaking, safe, type RouteChange } from '../change.js'
import { isEmpty, isReadAs, nameOfBody } from './body-types.js'
import { headersOf } from './parts.js'
import type { RoutePair } from './request-changes.js'

type Responses = Record<string, SavedBody>

const rangeOf = (status: string): string => `${status[0]}XX`

const responseFor = (responses: Responses, status: string): SavedBody | undefined =>
  responses[status] ?? responses[rangeOf(status)]

const hasClass = (responses: Responses, digit: string): boolean =>
  Object.keys(responses).some((status) => status[0] === digit)

/** Whether a status was how a call succeeded, and nothing of its kind is left. */
function wasLastSuccess(status: string, had: Responses, has: Responses): boolean {
  if (hasClass(has, '2')) return false
  return status[0] === '2' || (status[0] === '3' && !hasClass(had, '2') && !hasClass(has, '3'))
}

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
    saved: { old: had.schema, now: has.schema },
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
  has: SavedBody,
): RouteChange[] {
  const name = `responses.${status}`
  const { old, now, schemas, isUnchanged } = pair
  if (isUnchanged(had, has)) return []
  if (!had) {
    // A client accepts any 2xx where no response is declared, and an empty one where only errors are.
    const { responses } = old.item.saved
    const isAccepted =
      status[0] === '2' && (!responses || (hasOnlyErrors(Object.keys(responses)) && isEmpty(has)))
    return [(isAccepted ? safe : breaking)('STATUS_ADDED', `${name} has been added`)]
  }
  return [
    ...compareBodies(pair, status, had, has),
    ...schemas.inResponse({
      name: `${name}.headers`,
      old: headersOf(old.item, had.headers),
      now: headersOf(now.item, has.headers),
      saved: { old: had.headers, now: has.headers },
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
  const isEmptySuccess = pair.after.hasEmptySuccess(pair.now.item.name)
  const sent: Responses = isEmptySuccess ? { 200: {}, ...has } : has
  return statuses.flatMap((status) => {
    const now = responseFor(sent, status)
    if (now) return compareStatus(pair, status, responseFor(had, status), now)
    const removed = `responses.${status} has been removed`
    if (!wasLastSuccess(status, had, has)) return [safe('STATUS_REMOVED', removed)]
    const result = isEmptySuccess ? 'a success is now an empty 200' : 'no success is left'
    return [breaking('STATUS_REMOVED', `${removed}, and ${result}`)]
  })
}
