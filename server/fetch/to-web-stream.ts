import { log } from '../common/log.js'
import { discardStream, type Stream } from '../response/outgoing-response.js'

function iteratorOf(stream: Stream): AsyncIterator<unknown> {
  if (!('getReader' in stream)) return stream[Symbol.asyncIterator]()
  // Not every runtime's streams are iterable, and an iterator's `return` would wait for a chunk.
  const reader = stream.getReader()
  return {
    next: () => reader.read() as Promise<IteratorResult<unknown>>,
    return: () => reader.cancel().then(() => ({ done: true, value: undefined })),
  }
}

function toBytes(chunk: unknown): Uint8Array {
  if (typeof chunk === 'string') return new TextEncoder().encode(chunk)
  if (ArrayBuffer.isView(chunk)) {
    return new Uint8Array(chunk.buffer, chunk.byteOffset, chunk.byteLength)
  }
  throw TypeError('A stream of a response must give bytes or text')
}

/**
 * Converts a stream to a `Response` body. It waits for the first chunk, so that an early error,
 * such as a missing file, rejects while a 500 can still be sent.
 *
 * @param onDisconnect called when the client disconnects
 */
export async function toWebStream(
  stream: Stream,
  onDisconnect: () => void,
): Promise<ReadableStream<Uint8Array>> {
  const iterator = iteratorOf(stream)
  const end = (): void => {
    onDisconnect()
    // A Node stream's iterator destroys the stream only after the next chunk arrives.
    if ('destroy' in stream) discardStream(stream)
    iterator.return?.().catch(log)
  }
  async function next(): Promise<Uint8Array | undefined> {
    try {
      const { done, value } = await iterator.next()
      return done ? undefined : toBytes(value)
    } catch (error) {
      end()
      throw error
    }
  }

  const first = [await next()]
  let hasDisconnected = false
  return new ReadableStream<Uint8Array>(
    {
      async pull(controller) {
        try {
          const chunk = first.length ? first.pop() : await next()
          if (hasDisconnected) return
          if (chunk) controller.enqueue(chunk)
          else controller.close()
        } catch (error) {
          if (!hasDisconnected) log(error)
          throw error
        }
      },
      cancel() {
        hasDisconnected = true
        end()
      },
    },
    { highWaterMark: 0 },
  )
}
