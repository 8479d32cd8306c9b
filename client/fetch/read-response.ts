import { decode, mayBeEmpty, unexpected } from '../../shared/bodies/decode.js'
import { declaredAs, type Declared, type Incoming } from '../../shared/contract/body.js'
import {
  inheritsOnlyErrors,
  responseFor,
  responsesOf,
  securityOf,
  type Route,
} from '../../shared/contract/route.js'
import { isJsonType, isOfType, mediaTypeOf } from '../../shared/media-type.js'
import { RouteError } from '../../shared/route-error.js'

export interface Result {
  status: number
  ok: boolean
  body: unknown
  headers: unknown
  response: Response
}

const REQUEST_ERROR_CODES: Record<number, RouteError['code']> = {
  400: 'INVALID_REQUEST',
  401: 'UNAUTHORIZED',
  413: 'BODY_TOO_LARGE',
  415: 'UNSUPPORTED_MEDIA_TYPE',
}

/** A response body as text, and parsed if it is JSON. */
interface Content {
  readonly text: string
  readonly body: unknown
  readonly isJson: boolean
}

async function readContent(response: Response, type: string): Promise<Content> {
  const text = await response.text()
  try {
    if (isJsonType(type)) return { text, body: JSON.parse(text), isJson: true }
  } catch {
    // Invalid JSON is returned as text, for the error message.
  }
  return { text, body: text || undefined, isJson: false }
}

/** Reads an undeclared body as text, or as bytes if it is not text. */
async function readUndeclared(response: Response): Promise<unknown> {
  // Read a clone, so that the caller can still consume the response.
  const text = await response.clone().text()
  if (!text.includes('\ufffd') || /^text\//i.test(response.headers.get('content-type')!)) {
    return text || undefined
  }
  const bytes = new Uint8Array(await response.clone().arrayBuffer())
  try {
    return new TextDecoder('utf-8', { fatal: true }).decode(bytes)
  } catch {
    return bytes
  }
}

/** If the server rejected the request with one of this package's errors, rethrows that error. */
function throwIfRequestError(route: Route, response: Response, body: unknown): void {
  const { status } = response
  const { code, issues, message } = (body ?? {}) as RouteError
  if (!issues || !code || code !== REQUEST_ERROR_CODES[status]) return
  if (status === 401 && !securityOf(route).length) return
  throw Object.assign(new RouteError(code, message, { issues, status, body, response }), {
    route: route.name,
  })
}

async function readBody(incoming: Incoming, declared: Declared | undefined): Promise<unknown> {
  const { route, response } = incoming
  const { contentType, schema, read } = declared ?? {}
  const type = mediaTypeOf(response.headers.get('content-type'))
  const isHead = route.method === 'HEAD'
  const isDeclaredType = !!contentType && isOfType(type, contentType)
  const mayBeRequestError = REQUEST_ERROR_CODES[response.status] && isJsonType(type)
  if (read && isDeclaredType && !isHead && !mayBeRequestError) return read(incoming)

  const isUndeclared = !declared && response.ok && !responsesOf(route).length
  if (isUndeclared && !isJsonType(type)) return readUndeclared(response)

  const { text, body, isJson } = await readContent(response, type)
  const reject = (reason: string): never => {
    throw unexpected(route, response, `${reason}${text && `: ${text.slice(0, 200)}`}`, body)
  }
  throwIfRequestError(route, response, body)
  if (!declared) {
    if (!isUndeclared) reject('is not declared')
    return text && !isJson ? reject('is not valid JSON') : body
  }
  // Where no body is declared, ignore one on a non-2xx: middleware may add its own to a 401, and a
  // framework to a redirect. An unexpected body on a 2xx is an error, as it may be a login page.
  if (isHead || (!contentType && !(text && response.ok))) return undefined
  if (schema && !read && (isJson || (!text && mayBeEmpty(schema)))) {
    return decode(incoming, schema, body)
  }
  return reject(
    isDeclaredType ? 'is not valid JSON' : `is ${type || 'untyped'}, not ${contentType ?? 'empty'}`,
  )
}

/**
 * Returns the result for a response that the route declares. Any other response throws, so that the
 * result always matches its type.
 */
export async function readResponse(incoming: Incoming): Promise<Result> {
  const { route, response } = incoming
  const { status, ok } = response
  const given = ok && inheritsOnlyErrors(route) ? null : responseFor(route, status)
  const declared = given === undefined ? undefined : declaredAs(given)
  const body = await readBody(incoming, declared)
  const headers = (await declared?.readHeaders?.(incoming)) ?? {}
  return { status, ok, body, headers, response }
}
