import { Readable } from 'node:stream'
import type { ReadableStream as WebStream } from 'node:stream/web'
import { toHandlerBytes } from '../request/byte-blocks.js'
import type { OutgoingResponse } from '../response/outgoing-response.js'

/** Converts a response's body to a form that Fastify and Express accept. */
export function toNodeBody({ json, body, stream }: OutgoingResponse): unknown {
  if (!stream) return !json && body instanceof Uint8Array ? toHandlerBytes(body) : body
  // A chunk that is not bytes must fail the stream. In a socket's `write` it would crash the
  // process.
  if (stream instanceof Readable && !stream.readableObjectMode) return stream
  if (stream instanceof ReadableStream) return Readable.fromWeb(stream as WebStream)
  return Readable.from(stream, { objectMode: false })
}
