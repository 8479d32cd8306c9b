import type { Route } from '../contract/route.js'
import { withoutMark } from '../pattern/fragment.js'
import { RouteError } from '../route-error.js'
import { rejectValue, toText } from './encode.js'
import { writeQuery } from './write-fields.js'
import { writePath } from './write-path.js'

/** A URL's input, without the route's types. */
export interface UrlParts {
  params?: Record<string, unknown>
  query?: unknown
  hash?: string
}

/** `?a=1`, or nothing. */
export function writeSearch({ name, spec }: Route, query: unknown): string {
  const text = query == null ? '' : writeQuery(name, 'query', spec.query, query)
  return text && `?${text}`
}

/** `#top`, or nothing. */
export function writeHash({ name, spec }: Route, hash: unknown): string {
  const text = hash == null ? '' : withoutMark(toText(name, 'hash', [], hash))
  if (text && spec.hash?.map(withoutMark).includes(text) === false) {
    rejectValue(name, 'hash', [], `must be one of ${spec.hash.join(', ')}`)
  }
  return text && `#${encodeURI(text).replace(/#/g, '%23')}`
}

/** A route's path, query and fragment. */
export const writeUrl = (
  route: Route,
  input?: UrlParts,
  preset?: Record<string, unknown>,
): string =>
  writePath(route, input?.params ?? undefined, preset) +
  writeSearch(route, input?.query) +
  writeHash(route, input?.hash)

/**
 * Strips a base URL's trailing slash, so that a path can be appended. `myapp://` keeps one slash,
 * and gets the other from the path.
 */
export function toBase(baseUrl: string | URL = ''): string {
  if (/^[^#]*\?/.test(`${baseUrl}`)) {
    throw new RouteError(
      'INVALID_OPTION',
      'baseUrl cannot have a query, since each path goes after it',
    )
  }
  return `${baseUrl}`.replace(/\/$/, '')
}
