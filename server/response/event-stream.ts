import type { Fail } from './outgoing-response.js'
import { readerOf, type Stream, type StreamReader } from './streams.js'

const COMMENT = ':\n\n'

/** Clients that do not know this event type ignore it. */
const END_EVENT = 'event: end\ndata: {}\n\n'

const DONE = { done: true, value: undefined } as const

/** What an `error` event tells of a failure. */
export interface EventFailure {
  readonly status: number
  readonly body: unknown
}

const toErrorEvent = (failure?: EventFailure): string =>
  `event: error\ndata: ${JSON.stringify({ message: 'The stream failed', ...failure })}\n\n`

/** How one response's events are written. */
export interface EventFormat {
  /** Returns one line, since JSON escapes line breaks, so an event's data cannot inject another. */
  toJson(event: unknown): string
  readonly idOf: ((event: unknown) => unknown) | undefined
  /** The idle time in milliseconds after which a comment is sent; `0` for never. */
  readonly keepAlive: number
  readonly fail: Fail
  /** Returns the failure to send for a producer's error. It throws any error that is none. */
  toFailure(error: unknown): Promise<EventFailure>
  log(error: unknown): void
}

/**
 * Ids must be ASCII: they come back in a header, which browsers encode as UTF-8 and fetch as
 * Latin-1.
 */
function toIdText(id: unknown, fail: Fail): string {
  const text = Number.isFinite(id) ? `${id}` : id
  if (typeof text === 'string' && /^[!-~]([ -~]{0,998}[!-~])?$/.test(text)) return text
  return fail(
    "an event's id must be 1 to 1000 printable ASCII characters, with no space at its ends",
  )
}

/**
 * Server-sent events from an async iterable. The next event is pulled only when the consumer is
 * ready for it, and the iterator is closed when the client disconnects.
 */
export class EventStream implements AsyncIterableIterator<string> {
  private readonly reader: StreamReader
  // Start with a comment, so that the status and headers are flushed before the first event.
  private readonly queue = [COMMENT]
  private isPulling = false
  private hasEnded = false
  private wake?: () => void

  constructor(
    events: Stream,
    private readonly format: EventFormat,
  ) {
    this.reader = readerOf(events)
  }

  [Symbol.asyncIterator](): this {
    return this
  }

  async next(): Promise<IteratorResult<string>> {
    if (!this.queue.length && !this.hasEnded) await this.waitForEvent()
    const value = this.queue.shift() ?? (this.hasEnded ? undefined : COMMENT)
    return value === undefined ? DONE : { value }
  }

  async return(): Promise<IteratorResult<string>> {
    this.end()
    this.wake?.()
    return DONE
  }

  /** Stops waiting after `keepAlive` milliseconds. The pending event is queued when it arrives. */
  private async waitForEvent(): Promise<void> {
    const { keepAlive } = this.format
    let timer
    await new Promise<void>((resolve) => {
      this.wake = resolve
      if (keepAlive) timer = setTimeout(resolve, keepAlive)
      if (!this.isPulling) void this.pull()
    })
    clearTimeout(timer)
  }

  private async pull(): Promise<void> {
    this.isPulling = true
    try {
      await this.reader.next().then(
        (result) => this.hasEnded || this.add(result),
        // A producer that is aborted because the client disconnected has not failed.
        async (error) => this.hasEnded || this.endWith(await this.format.toFailure(error)),
      )
    } catch (error) {
      this.format.log(error)
      this.endWith()
    } finally {
      this.isPulling = false
      this.wake?.()
    }
  }

  private add({ done, value }: IteratorResult<unknown>): void {
    const { toJson, idOf, fail } = this.format
    this.hasEnded = !!done
    if (!done) {
      const data = `data: ${toJson(value)}\n\n`
      this.queue.push(idOf ? `id: ${toIdText(idOf(value), fail)}\n${data}` : data)
    } else if (idOf) this.queue.push(END_EVENT)
  }

  private endWith(failure?: EventFailure): void {
    this.queue.push(toErrorEvent(failure))
    this.end()
  }

  /** Does not await the producer: a generator that is waiting for an event returns only after it. */
  private end(): void {
    if (this.hasEnded) return
    this.hasEnded = true
    this.reader.close().catch(this.format.log)
  }
}
