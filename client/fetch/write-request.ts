import { declaredAs } from '../../shared/contract/body.js'
import { responsesOf, schemasOf, type Route } from '../../shared/contract/route.js'
import { isJsonType, isOfType, mediaTypeOf } from '../../shared/media-type.js'
import { isPlain } from '../../shared/values.js'
import { encode, rejectValue } from '../../shared/write/encode.js'
import { encodeHeaders, toHeaderText } from '../../shared/write/write-headers.js'
import type { SharedHeaders } from './client-types.js'

/**
 * The `Accept` header: the media types that a route's responses declare. If no 2xx declares one,
 * any other type is accepted too, at a lower priority.
 */
function acceptedBy(route: Route): string {
  const declared = responsesOf(route).filter(([, given]) => declaredAs(given).contentType)
  const types = new Set(declared.map(([, given]) => mediaTypeOf(declaredAs(given).contentType)))
  if (declared.length && !declared.some(([status]) => status[0] === '2')) types.add('*/*;q=0.1')
  return [...types].join(', ')
}

/** Headers by their names in lower case. */
function byName(headers: SharedHeaders | undefined): Record<string, unknown> {
  const entries =
    headers && Symbol.iterator in headers
      ? [...(headers as Iterable<[string, unknown]>)]
      : Object.entries(headers ?? {})
  return Object.fromEntries(entries.map(([key, value]) => [key.toLowerCase(), value]))
}

/** Generic callers pass `null` or `{}` where there is nothing to send. */
const isEmptyBody = (value: unknown): boolean =>
  value == null || (isPlain(value) && !Array.isArray(value) && !Object.keys(value).length)

/** The method, headers and body of a call. Its own headers win over the client's shared ones. */
export function writeRequest(
  route: Route,
  input: { headers?: SharedHeaders; body?: unknown },
  shared?: SharedHeaders,
): RequestInit & { headers: Headers } {
  const { name, method } = route
  const value = input.body
  const own = byName(input.headers)
  const values = { ...byName(shared), ...own }
  const headers = new Headers()
  // Each schema encodes the original values, not another schema's output. The innermost wins.
  Object.assign(
    values,
    ...schemasOf(route, 'headers')
      .map((schema) => encodeHeaders(name, schema, values))
      .reverse(),
  )
  for (const key in values) {
    if (values[key] !== undefined) headers.set(key, toHeaderText(name, key, values[key]))
  }

  const accepted = acceptedBy(route)
  if (accepted && !('accept' in values)) headers.set('accept', accepted)

  const { contentType, schema, write, kind } = declaredAs(route.spec.body)
  if (!contentType && !isEmptyBody(value)) rejectValue(name, 'body', [], 'is not declared')
  if (!contentType || value === undefined) {
    headers.delete('content-type')
    return { method, headers }
  }
  // A client-wide `application/json` must not mislabel a form or a file.
  const given = mediaTypeOf(headers.get('content-type'))
  const isMislabelled = kind ? isJsonType(given) : !isJsonType(given)
  const isChosen = own['content-type'] && isOfType(given, contentType)
  if (!given || (isMislabelled && !isChosen)) headers.set('content-type', contentType)
  const body = write
    ? write(value, route, headers)
    : JSON.stringify(encode(name, 'body', schema!, value, { filter: 'request' }))
  // fetch needs `duplex` for a stream, and its types do not have it yet.
  return { method, headers, body, duplex: 'half' } as RequestInit & { headers: Headers }
}
