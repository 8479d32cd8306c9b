const FAILED = 'event: error\ndata: {"message":"The stream failed"}\n\n'
const DONE = { done: true, value: undefined } as const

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
): AsyncIterableIterator<string> {
  const iterator = events[Symbol.asyncIterator]()
  let started = false
  let ended = false
  const end = async (): Promise<void> => {
    if (ended) return
    ended = true
    await iterator.return?.()
  }

  async function next(): Promise<IteratorResult<string>> {
    if (ended) return DONE
    if (!started) {
      started = true
      // A comment, so that the status and headers leave before the first event.
      return { value: ':\n\n' }
    }
    try {
      const { done, value } = await iterator.next()
      ended ||= !!done
      return ended ? DONE : { value: `data: ${toJson(value)}\n\n` }
    } catch (error) {
      // A producer that is aborted because its reader left has not failed.
      if (ended) return DONE
      log(error)
      end().catch(log)
      return { value: FAILED }
    }
  }

  return {
    next,
    async return() {
      // Not awaited: a generator that is waiting for its next event returns only when that comes.
      end().catch(log)
      return DONE
    },
    [Symbol.asyncIterator]() {
      return this
    },
  }
}
