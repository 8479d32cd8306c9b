import { discardStream, type OutgoingResponse } from '../response/outgoing-response.js'
import { headersToForward, isWebResponse } from '../response/web-response.js'
import { toContent } from '../response/write-raw.js'
import { toWebStream } from './to-web-stream.js'

export type HeaderFields = Record<string, unknown>

const JSON_TYPE = 'application/json; charset=utf-8'
const NULL_BODY_STATUSES = [204, 205, 304]

/** The response for a value that no schema describes, as Fastify would send it. */
export function toUnfilteredResponse(value: unknown, hasType: boolean): OutgoingResponse {
  if (isWebResponse(value)) {
    return {
      status: value.status,
      headers: headersToForward(value),
      stream: value.body ?? undefined,
    }
  }
  if (value === undefined) return {}
  const response = typeof value === 'string' ? { body: value } : toContent(value)
  if (!response) return { json: true, body: value }
  const defaultType =
    typeof value === 'string'
      ? 'text/plain; charset=utf-8'
      : (value as Blob).type || 'application/octet-stream'
  return hasType
    ? response
    : { ...response, headers: { ...response.headers, 'content-type': defaultType } }
}

/** A plain object is the cheapest, but only a list can repeat a name. */
function toHeadersInit(fields: HeaderFields): HeadersInit {
  if (Object.values(fields).every((value) => typeof value === 'string')) {
    return fields as Record<string, string>
  }
  return Object.entries(fields).flatMap(([name, value]) =>
    [value].flat().map((item): [string, string] => [name, `${item}`]),
  )
}

/** The reply's state, and the request's, at the time a response is sent. */
export interface ResponseOptions {
  readonly status: number
  readonly headers: HeaderFields
  readonly isHead: boolean
  onDisconnect(): void
}

export function toResponse(
  response: OutgoingResponse,
  options: ResponseOptions,
): Response | Promise<Response> {
  const { json, body, stream, status = options.status } = response
  const fields = { ...options.headers, ...response.headers }
  if (json) fields['content-type'] ??= JSON_TYPE
  const cookies = response.headers?.['set-cookie']
  if (cookies) fields['set-cookie'] = [options.headers['set-cookie'] ?? [], cookies].flat()
  // workerd would otherwise compress the body again to match its `content-encoding`.
  const init = {
    status,
    headers: toHeadersInit(fields),
    ...('content-encoding' in fields && { encodeBody: 'manual' }),
  }
  if (options.isHead || NULL_BODY_STATUSES.includes(status)) {
    if (stream) discardStream(stream)
    return new Response(null, init)
  }
  if (stream) {
    return toWebStream(stream, options.onDisconnect).then((web) => new Response(web, init))
  }
  return new Response((json ? JSON.stringify(body) : body) as BodyInit | undefined, init)
}

/** An error response from the adapter itself, shaped like a request error. */
export const errorResponse = (
  status: number,
  error: string,
  isHead: boolean,
  headers?: HeaderFields,
): Response =>
  new Response(isHead ? null : JSON.stringify({ statusCode: status, error, message: error }), {
    status,
    headers: { 'content-type': JSON_TYPE, ...headers },
  })
