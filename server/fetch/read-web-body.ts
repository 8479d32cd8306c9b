import { bodyError } from '../common/request-error.js'
import type { HeaderMap } from '../request/header-map.js'
import {
  parseBody,
  type BodySource,
  type ChunkConsumer,
  type Encoding,
} from '../request/parse-body.js'
import type { RequestReader } from '../request/request-reader.js'
import type { IncomingRequest } from './fetch-request.js'

/** A runtime may inflate a whole chunk at once, and one byte can become a thousand. */
const SLICE_BYTES = 16_384

const SHORT_BODY_BYTES = 16_384

function createInflater(route: string, encoding: Encoding): DecompressionStream {
  try {
    return new DecompressionStream((encoding === 'br' ? 'brotli' : encoding) as CompressionFormat)
  } catch {
    throw bodyError(
      route,
      415,
      `has the content encoding "${encoding}"; send gzip, deflate or none`,
    )
  }
}

function inflate(
  route: string,
  body: ReadableStream<Uint8Array>,
  { encoding, onEncodedChunk }: ChunkConsumer,
): ReadableStream<Uint8Array> {
  const inflater = createInflater(route, encoding!)
  const slicer = new TransformStream<Uint8Array, BufferSource>({
    transform(chunk, controller) {
      onEncodedChunk(chunk)
      for (let at = 0; at < chunk.length; at += SLICE_BYTES) {
        controller.enqueue(chunk.slice(at, at + SLICE_BYTES))
      }
    },
  })
  return body.pipeThrough(slicer, { preventCancel: true }).pipeThrough(inflater)
}

async function pump(request: IncomingRequest, consumer: ChunkConsumer): Promise<void> {
  const { body, headers } = request.raw
  if (!body) return
  const { encoding } = consumer
  const reader = (encoding ? inflate(request.route.name, body, consumer) : body).getReader()
  let size = 0
  try {
    for (let chunk = await reader.read(); !chunk.done; chunk = await reader.read()) {
      size += chunk.value.length
      consumer.onChunk(chunk.value)
    }
  } catch (error) {
    // Cancelling the request's own stream would close the connection before the response is sent.
    if (encoding) reader.cancel().catch(() => {})
    else await discardRest(request, reader, Number(headers.get('content-length') ?? NaN) - size)
    throw error
  }
  reader.releaseLock()
}

/** Reads and drops chunks until the stream ends, fails or has given more than `maxBytes`. */
async function drain(
  reader: ReadableStreamDefaultReader<Uint8Array>,
  maxBytes: number,
): Promise<void> {
  for (let size = 0; size <= maxBytes;) {
    const { value } = await reader.read().catch(() => ({ value: undefined }))
    if (!value) break
    size += value.length
  }
  reader.releaseLock()
}

/**
 * Deals with the rest of a rejected body. A runtime may reset a connection whose request is half
 * read, which fails the client's next request, so a short rest is read before the response.
 *
 * @param remaining how many bytes the content length leaves; `NaN` if there is none
 */
async function discardRest(
  request: IncomingRequest,
  reader: ReadableStreamDefaultReader<Uint8Array>,
  remaining: number,
): Promise<void> {
  if (remaining >= 0 && remaining <= SHORT_BODY_BYTES) await drain(reader, remaining)
  // @hono/node-server limits the draining of a body, but cannot itself drain one that is half read.
  else if (nodeRequestOf(request)) void drain(reader, Infinity)
  else reader.releaseLock()
}

interface NodeRequest {
  readonly readableDidRead: boolean
  readonly headers: HeaderMap
}

/** @hono/node-server passes Node's request after the web one. */
const nodeRequestOf = ({ platform }: IncomingRequest): NodeRequest | undefined =>
  (platform[0] as { incoming?: NodeRequest } | undefined)?.incoming

/**
 * Whether a body is guaranteed to be short. If nothing has read from Node's request yet, its parser
 * enforces the content length. Reading such a body whole is far cheaper than streaming it.
 */
function isShort(request: IncomingRequest): boolean {
  const incoming = nodeRequestOf(request)
  return (
    incoming?.readableDidRead === false &&
    Number(incoming.headers['content-length']) <= SHORT_BODY_BYTES &&
    !incoming.headers['content-encoding']
  )
}

/** Reads the body of a web `Request`, and enforces the size limit as chunks arrive. */
export async function readWebBody(
  reader: RequestReader,
  request: IncomingRequest,
): Promise<unknown> {
  const { raw } = request
  const { route, limits } = reader
  if (raw.bodyUsed) {
    throw Error(`${route.name}: other code has read the request's body; give that a clone`)
  }
  const header = (name: string): string | undefined => raw.headers.get(name) ?? undefined
  const source: BodySource = {
    headers: {
      'content-type': header('content-type'),
      'content-length': header('content-length'),
      'content-encoding': header('content-encoding'),
    },
    isOriginalStream: true,
    pump: async (consumer) =>
      isShort(request)
        ? consumer.onChunk(new Uint8Array(await raw.arrayBuffer()))
        : pump(request, consumer),
    isAborted: () => raw.signal.aborted,
  }
  return parseBody(reader, source, limits.bodyBytes)
}
