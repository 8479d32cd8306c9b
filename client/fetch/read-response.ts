import { decode, unexpected } from '../../shared/bodies/decode.js'
import { declaredAs } from '../../shared/contract/body.js'
import { responsesOf, type Route } from '../../shared/contract/route.js'
import { isJsonType, isOfType, mediaTypeOf } from '../../shared/media-type.js'
import { RouteError } from '../../shared/route-error.js'

interface Result {
  status: number
  ok: boolean
  body: unknown
  headers: unknown
  response: Response
}

const REFUSALS: Record<number, RouteError['code']> = {
  400: 'INVALID_REQUEST',
  413: 'BODY_TOO_LARGE',
  415: 'UNSUPPORTED_MEDIA_TYPE',
}

/**
 * The result for an answer that the route declares. Any other throws, so that the result's type is
 * true.
 */
export async function readResponse(route: Route, response: Response): Promise<Result> {
  const { status, ok } = response
  const responses = responsesOf(route)
  const { contentType, schema, read, readHeaders } = declaredAs(responses[status])
  const type = mediaTypeOf(response.headers.get('content-type'))
  const head = route.method === 'HEAD'
  const wanted = !!contentType && isOfType(type, contentType)
  let body: unknown

  if (read && wanted && !head && !(REFUSALS[status] && isJsonType(type))) {
    body = await read(response, route)
  } else {
    const text = await response.text()
    let parsed = false
    body = text || undefined
    try {
      if (isJsonType(type)) [body, parsed] = [JSON.parse(text), true]
    } catch {
      // The text stands in the error below.
    }
    const { code, issues, message } = (body ?? {}) as RouteError
    const refusal = (reason: string): RouteError =>
      unexpected(route, response, `${reason}${text && `: ${text.slice(0, 200)}`}`, body)
    if (issues && code && code === REFUSALS[status]) {
      throw Object.assign(new RouteError(code, message, { issues, status, body, response }), {
        route: route.name,
      })
    }
    if (status in responses) {
      if (!head && (contentType ? !(wanted && parsed && schema) : text)) {
        throw refusal(
          wanted ? 'is not valid JSON' : `is ${type || 'untyped'}, not ${contentType ?? 'empty'}`,
        )
      }
      body = schema && !head ? await decode(route, response, schema, body) : undefined
    } else if (!ok || Object.keys(responses).length) throw refusal('is not declared')
    else if (text && !parsed && isJsonType(type)) throw refusal('is not valid JSON')
  }
  return { status, ok, body, headers: (await readHeaders?.(response, route)) ?? {}, response }
}
