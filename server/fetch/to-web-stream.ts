import { log } from '../common/log.js'
import { nextChunk, readerOf, type Stream } from '../response/streams.js'
import type { IncomingRequest } from './fetch-request.js'

/**
 * Converts a stream to a `Response` body. It waits for the first chunk, so that an early error,
 * such as a missing file, rejects while an error response can still be sent.
 */
export async function toWebStream(
  stream: Stream,
  request: IncomingRequest,
): Promise<ReadableStream<Uint8Array>> {
  const reader = readerOf(stream)
  const { signal } = request
  function close(): void {
    signal.removeEventListener('abort', close)
    reader.close().catch(log)
  }
  // A runtime never cancels a body that it has not begun to read.
  if (signal.aborted) close()
  else signal.addEventListener('abort', close)

  /** Once the client has left, neither an end nor an error says anything about the stream. */
  async function next(): Promise<Uint8Array | undefined> {
    try {
      return signal.aborted ? undefined : await nextChunk(reader)
    } catch (error) {
      if (signal.aborted) return undefined
      close()
      throw error
    }
  }

  function fail(error: unknown): never {
    log(error)
    request.markDisconnected()
    throw error
  }

  const first = [await next()]
  return new ReadableStream<Uint8Array>(
    {
      async pull(controller) {
        const chunk = first.length ? first.pop() : await next().catch(fail)
        if (signal.aborted) controller.error(signal.reason)
        else if (chunk) controller.enqueue(chunk)
        else {
          signal.removeEventListener('abort', close)
          controller.close()
        }
      },
      cancel: () => request.markDisconnected(),
    },
    { highWaterMark: 0 },
  )
}
