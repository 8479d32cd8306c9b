import { Readable } from 'node:stream'

/**
 * Server-sent events from an async iterable. An event is asked for only when there is room for it,
 * and the iterator is ended when the reader leaves.
 *
 * @param toJson gives one line, since JSON escapes line breaks: an event's text cannot start
 * another
 */
export function toEventStream(
  events: AsyncIterable<unknown>,
  toJson: (event: unknown) => string,
  log: (error: unknown) => void,
): Readable {
  const iterator = events[Symbol.asyncIterator]()
  let ended = false
  const end = async (): Promise<void> => {
    if (ended) return
    ended = true
    await iterator.return?.()
  }

  const stream = new Readable({
    async read() {
      try {
        const { done, value } = await iterator.next()
        ended ||= !!done
        this.push(done ? null : `data: ${toJson(value)}\n\n`)
      } catch (error) {
        // A producer that is aborted because its reader left has not failed.
        if (this.destroyed) return
        log(error)
        this.push('event: error\ndata: {"message":"The stream failed"}\n\n')
        this.push(null)
        end().catch(log)
      }
    },
    destroy(error, callback) {
      // Not awaited: a generator that is waiting for its next event returns only when that comes.
      end().catch(log)
      callback(error)
    },
  })
  // A comment, so that the status and headers leave before the first event.
  stream.push(':\n\n')
  return stream
}
