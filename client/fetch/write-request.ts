import { declaredAs } from '../../shared/contract/body.js'
import { responsesOf, schemasOf, type Route } from '../../shared/contract/route.js'
import { isJsonType, mediaTypeOf } from '../../shared/media-type.js'
import { encode } from '../../shared/write/encode.js'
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

const entriesOf = (headers: SharedHeaders): Iterable<[string, unknown]> =>
  Symbol.iterator in headers ? (headers as Iterable<[string, unknown]>) : Object.entries(headers)

/**
 * The method, headers and body of a call. If two sources set the same header, the later one wins.
 * Names are compared case-insensitively.
 */
export function writeRequest(
  route: Route,
  sources: (SharedHeaders | undefined)[],
  value: unknown,
): RequestInit & { headers: Headers } {
  const { name, method } = route
  const values: Record<string, unknown> = {}
  const headers = new Headers()
  for (const source of sources) {
    for (const [key, item] of entriesOf(source ?? {})) values[key.toLowerCase()] = item
  }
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
  if (!contentType || value === undefined) {
    headers.delete('content-type')
    return { method, headers }
  }
  // A client-wide `application/json` must not mislabel a form or a file.
  const given = mediaTypeOf(headers.get('content-type'))
  const isMislabelled = kind ? isJsonType(given) : !isJsonType(given)
  if (!given || isMislabelled) headers.set('content-type', contentType)
  const body = write
    ? write(value, route, headers)
    : JSON.stringify(encode(name, 'body', schema!, value, { filter: 'request' }))
  // fetch needs `duplex` for a stream, and its types do not have it yet.
  return { method, headers, body, duplex: 'half' } as RequestInit & { headers: Headers }
}
