import { allowsType, planOf } from '../../shared/schema/index.js'
import { isObject } from '../../shared/values.js'
import type { HeaderMap } from './header-map.js'
import { checkType, createSink, parseText } from './parse-body.js'
import { checkDepth } from './parse-json.js'
import type { RequestReader } from './request-reader.js'

/** A request whose stream was already read by the platform or by the app's own body parser. */
export interface ConsumedRequest {
  readonly headers: HeaderMap
  readonly body?: unknown
  /** The raw bytes, on platforms that keep them, such as Cloud Functions. */
  readonly rawBody?: unknown
}

/** Whether a string is unparsed JSON text, as opposed to a string value parsed from JSON. */
function isJsonText(reader: RequestReader, text: string, headers: HeaderMap): boolean {
  const length = headers['content-encoding'] ? NaN : Number(headers['content-length'])
  // A parsed string was sent with quotes, so its body was at least as long as its JSON.
  if (length) return length < new TextEncoder().encode(JSON.stringify(text)).length
  return !allowsType(planOf(reader.body.schema!), 'string')
}

function parseBytes(
  reader: RequestReader,
  bytes: Uint8Array,
  headers: HeaderMap,
  maxBytes: number,
): unknown {
  const sink = createSink(reader, headers, maxBytes)
  sink.add(bytes)
  return sink.finish()
}

/**
 * Like `parseBody`, for a body that was already read. The code that read it sets the size limit.
 */
export function adoptBody(
  reader: RequestReader,
  { headers, body, rawBody }: ConsumedRequest,
): unknown {
  const { route, limits } = reader
  const { contentType, kind } = reader.body
  const length = Number(headers['content-length'])
  const declaresBody = length > 0 || !!headers['transfer-encoding']
  if (!contentType || length === 0 || !(declaresBody || headers['content-type'])) return undefined
  checkType(reader, headers)

  const isParsed = isObject(body) && !(body instanceof Uint8Array) && (!kind || kind === 'form')
  const bytes = isParsed ? undefined : [body, rawBody].find((given) => given instanceof Uint8Array)
  if (bytes) return parseBytes(reader, bytes, headers, Math.max(bytes.length, limits.bodyBytes))
  if (typeof body === 'string' && kind !== 'binary' && kind !== 'multipart') {
    if (kind || isJsonText(reader, body, headers)) return parseText(reader, body)
  }
  if (body === undefined || (kind && kind !== 'form')) {
    if (!declaresBody) return undefined
    throw Error(
      `${route.name}: other middleware has consumed the ${kind ?? 'JSON'} body; keep it off this route`,
    )
  }
  checkDepth(route.name, body, limits)
  return body
}
