import type { OutgoingResponse } from '../response/outgoing-response.js'
import { discardStream, type Stream } from '../response/streams.js'
import { headersToForward, isFetched, isWebResponse } from '../response/web-response.js'
import { toContent } from '../response/write-raw.js'
import type { HeaderFields, OutgoingReply } from './fetch-reply.js'
import type { IncomingRequest } from './fetch-request.js'
import { toWebStream } from './to-web-stream.js'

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

function toInit(status: number, fields: HeaderFields): ResponseInit {
  // workerd would otherwise compress the body again to match its `content-encoding`.
  const encoding = 'content-encoding' in fields && { encodeBody: 'manual' }
  return { status, headers: toHeadersInit(fields), ...encoding }
}

/**
 * A `Response` to send with nothing added. It is copied only if it has another connection's
 * headers, since some cannot be, such as a WebSocket upgrade.
 */
export const passOn = (response: Response): Response =>
  isFetched(response) && response.status >= 200
    ? new Response(response.body, toInit(response.status, headersToForward(response)))
    : response

/** The response to a HEAD, which has the length that GET's would have (RFC 9110, 9.3.2). */
function toHeadResponse(
  status: number,
  fields: HeaderFields,
  body?: string | Uint8Array,
): Response {
  const bytes = typeof body === 'string' ? new TextEncoder().encode(body) : body
  const length = bytes && { 'content-length': `${bytes.length}` }
  return new Response(null, toInit(status, { ...fields, ...length }))
}

function toStreamResponse(
  stream: Stream,
  init: ResponseInit,
  request: IncomingRequest,
): Promise<Response> {
  try {
    // An invalid header must throw before the stream is read.
    const headers = new Headers(init.headers)
    return toWebStream(stream, request).then((web) => new Response(web, { ...init, headers }))
  } catch (error) {
    discardStream(stream)
    throw error
  }
}

/** It returns a promise for a stream, which rejects if that fails before its first chunk. */
export function toResponse(
  response: OutgoingResponse,
  request: IncomingRequest,
  reply: OutgoingReply,
): Response | Promise<Response> {
  const { json, stream, status = reply.statusCode } = response
  const fields = { ...reply.fields, ...response.headers }
  if (json) fields['content-type'] ??= JSON_TYPE
  const cookies = response.headers?.['set-cookie']
  if (cookies) fields['set-cookie'] = [reply.fields['set-cookie'] ?? [], cookies].flat()
  const mayHaveBody = !NULL_BODY_STATUSES.includes(status)
  const body = json ? JSON.stringify(response.body) : (response.body as string | Uint8Array)
  if (!mayHaveBody || request.method === 'HEAD') {
    if (stream) discardStream(stream)
    return toHeadResponse(status, fields, mayHaveBody ? body : undefined)
  }
  const init = toInit(status, fields)
  if (!stream) return new Response(body as BodyInit | undefined, init)
  return toStreamResponse(stream, init, request)
}

/** An error response from the adapter itself, shaped like a request error. */
export function errorResponse(
  status: number,
  error: string,
  isHead: boolean,
  headers?: HeaderFields,
): Response {
  const body = JSON.stringify({ statusCode: status, error, message: error })
  const fields = { 'content-type': JSON_TYPE, ...headers }
  return isHead ? toHeadResponse(status, fields, body) : new Response(body, toInit(status, fields))
}
