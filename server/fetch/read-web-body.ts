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

async function pump(
  route: string,
  body: ReadableStream<Uint8Array> | null,
  consumer: ChunkConsumer,
): Promise<void> {
  if (!body) return
  const reader = (consumer.encoding ? inflate(route, body, consumer) : body).getReader()
  try {
    for (let chunk = await reader.read(); !chunk.done; chunk = await reader.read()) {
      consumer.onChunk(chunk.value)
    }
  } catch (error) {
    // Cancelling the request's own stream would close the connection before the response is sent.
    if (consumer.encoding) reader.cancel().catch(() => {})
    throw error
  } finally {
    reader.releaseLock()
  }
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

/**
 * Reads the rest of a rejected body. @hono/node-server cannot drain one that is half read, and would
 * reset the connection under its next request. It still closes that if the body is too long.
 */
function drain(request: IncomingRequest): void {
  if (nodeRequestOf(request)) request.raw.body!.pipeTo(new WritableStream()).catch(() => {})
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
        : pump(route.name, raw.body, consumer).catch((error) => {
            drain(request)
            throw error
          }),
    isAborted: () => raw.signal.aborted,
  }
  return parseBody(reader, source, limits.bodyBytes)
}
