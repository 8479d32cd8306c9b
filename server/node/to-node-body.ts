import type { ServerResponse } from 'node:http'
import { Readable } from 'node:stream'
import { toHandlerBytes } from '../request/byte-blocks.js'
import type { OutgoingResponse } from '../response/outgoing-response.js'
import { nextChunk, readerOf, type Stream } from '../response/streams.js'
import { onClose } from './connection.js'

/** Converts a body that is not a stream to a form that Fastify and Express accept. */
export const toNodeBody = ({ json, body }: OutgoingResponse): unknown =>
  !json && body instanceof Uint8Array ? toHandlerBytes(body) : body

function toReadable(stream: Stream, log: (error: unknown) => void): Readable {
  const reader = readerOf(stream)
  return new Readable({
    // The next chunk is asked for only when the last one has been taken.
    highWaterMark: 1,
    read() {
      nextChunk(reader)
        .then((chunk) => this.push(chunk ?? null))
        .catch((error) => this.destroy(error))
    },
    destroy(error, done) {
      reader.close().catch(log)
      done(error)
    },
  })
}

/**
 * Converts a response's stream to a Node stream of bytes. It is destroyed when the response closes,
 * whether or not it was ever sent.
 */
export function toNodeStream(
  stream: Stream,
  response: ServerResponse,
  log: (error: unknown) => void,
): Readable {
  const isBytes = stream instanceof Readable && !stream.readableObjectMode
  const body = isBytes ? stream : toReadable(stream, log)
  onClose(response, () => body.destroy())
  // Until it is sent, an error with no listener would end the process.
  return body.on('error', () => {})
}
