// A key holds the input in serialized form. With raw values, TanStack Query's filters would treat
// all dates as equal and match arrays by prefix, and it cannot hash a bigint. The keys of
// each object are sorted, because their order is irrelevant.

import { declaredAs } from '../../shared/contract/body.js'
import { internalsOf, schemasOf, securityOf, type Route } from '../../shared/contract/route.js'
import { fieldKeysOf } from '../../shared/schema/index.js'
import { isObject } from '../../shared/values.js'
import { rejectValue } from '../../shared/write/encode.js'
import { writePath } from '../../shared/write/write-path.js'
import { writeSearch } from '../../shared/write/write-url.js'
import type { Input } from '../fetch/create-client.js'
import { writeRequest } from '../fetch/write-request.js'

const CREDENTIALS = /^((proxy-)?authorization|cookie|(x-)?api-?key)$/

/** An undeclared header is treated as a credential if its name contains one of these words. */
const SUSPECT_WORDS = `
  auth authorization cookie token authtoken accesstoken key apikey secret password session jwt
  csrf csrftoken xsrf xsrftoken signature`

function isCredential(route: Route, name: string): boolean {
  const schemes = securityOf(route).flatMap(([, security]) => security.schemes)
  if (schemes.some((scheme) => scheme.type === 'apiKey' && scheme.header?.toLowerCase() === name)) {
    return true
  }
  const declared = schemasOf(route, 'headers').flatMap(fieldKeysOf)
  if (declared.some((key) => key.toLowerCase() === name)) return CREDENTIALS.test(name)
  const suspects = SUSPECT_WORDS.trim().split(/\s+/)
  return name.split(/[^a-z\d]/).some((word) => suspects.includes(word))
}

/** The pairs of a query or a form, sorted by name. An array's items keep their order. */
function sortedPairs(text: string): string[] {
  const nameOf = (pair: string): string => pair.split('=', 1)[0]
  return [...(text.match(/[^?&]+/g) ?? [])].sort(
    (a, b) => +(nameOf(a) > nameOf(b)) - +(nameOf(a) < nameOf(b)),
  )
}

/** A replacer for `JSON.stringify`. */
const withSortedKeys = (_key: string, value: unknown): unknown =>
  isObject(value) && !Array.isArray(value)
    ? Object.fromEntries(Object.entries(value).sort(([a], [b]) => (a < b ? -1 : 1)))
    : value

/** Groups a query's pairs by top-level key, so that a filter can name only some of the keys. */
function queryPart(route: Route, query: unknown): [string, string][] {
  const byKey = new Map<string, string>()
  for (const pair of sortedPairs(writeSearch(route, query))) {
    const [key] = pair.split(/=|\[|%5B/, 1)
    byKey.set(key, byKey.has(key) ? `${byKey.get(key)}&${pair}` : pair)
  }
  return [...byKey]
}

/** The call's own headers, without credentials and those that the client generates. */
function headersPart(route: Route, given: Input['headers']): [string, string][] {
  if (!given) return []
  const own = writeRequest(route, {}).headers
  return [...writeRequest(route, { headers: given }).headers].filter(
    ([name, text]) => own.get(name) !== text && !isCredential(route, name),
  )
}

function bodyPart(route: Route, value: unknown): string | undefined {
  if (value === undefined) return undefined
  const { body } = writeRequest(route, { body: value })
  if (body === undefined) return undefined
  if (typeof body !== 'string') {
    return rejectValue(route.name, 'body', [], 'has bytes, which a key cannot hold; use a mutation')
  }
  const { kind } = declaredAs(route.spec.body)
  if (kind === 'form') return sortedPairs(body).join('&')
  return kind ? body : JSON.stringify(JSON.parse(body), withSortedKeys)
}

/**
 * What an input adds to its route's key: one object, or nothing for an empty input.
 *
 * @throws RouteError `INVALID_VALUE`
 */
export function inputKey(route: Route, { params, query, headers, body }: Input = {}): object[] {
  const hasParams = internalsOf(route).segments.some(({ names }) => names.length)
  const named = (pairs: [string, string][]): object | undefined =>
    pairs.length ? Object.fromEntries(pairs) : undefined
  const parts = Object.entries({
    path: hasParams && params ? writePath(route, params) : undefined,
    query: named(queryPart(route, query)),
    headers: named(headersPart(route, headers)),
    body: bodyPart(route, body),
  }).filter(([, part]) => part !== undefined)
  return parts.length ? [Object.fromEntries(parts)] : []
}
