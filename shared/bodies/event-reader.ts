import type { Incoming } from '../contract/body.js'
import { mediaTypeOf } from '../media-type.js'
import { RouteError } from '../route-error.js'
import type { Schema } from '../schema/index.js'
import { discard, nonRetryableErrors, reasonOf, sleep, withJitter } from './abort-and-backoff.js'
import { decode, unexpected } from './decode.js'
import { readFailureEvent } from './failure-event.js'
import { parseEvents, type ServerSentEvent } from './parse-events.js'

/** The delay before each attempt to resume. Receiving an event resets the count. */
const RESUME_DELAYS_MS = [20, 1000, 4000]

/**
 * A connection that lasts this long also resets the count, since an idle stream may be disconnected
 * any number of times.
 */
const HEALTHY_MS = 6000

/** Whether a retry may succeed. */
const isTransient = ({ isNetworkError }: Incoming, error: Error & { status?: number }): boolean =>
  !nonRetryableErrors.has(error) &&
  (isNetworkError(error) || error.name === 'TimeoutError' || error.status! >= 500)

/** Iterates over the events of a response, and reconnects if the stream is interrupted. */
export class EventReader implements AsyncIterableIterator<unknown> {
  private reader: ReadableStreamDefaultReader<Uint8Array>
  private readonly values = this.readValues()
  /** Aborts when the caller exits its loop, or when the caller's signal aborts. */
  private readonly closing = new AbortController()
  private lastId: string | undefined
  private attempts = 0

  /**
   * @param hasIds whether events have ids. If so, a finished stream sends an `end` event, and an
   * interrupted one can be resumed.
   */
  constructor(
    private readonly incoming: Incoming,
    private readonly schema: Schema,
    private hasIds: boolean,
  ) {
    this.reader = incoming.response.body!.getReader()
  }

  [Symbol.asyncIterator](): this {
    return this
  }

  next(): Promise<IteratorResult<unknown>> {
    return this.values.next()
  }

  /**
   * Closes the stream first, because a generator's own `return` waits for the pending event, and
   * skips its cleanup if iteration has not started.
   */
  return(): Promise<IteratorResult<unknown>> {
    this.close()
    return this.values.return(undefined)
  }

  /**
   * Ends any pending read. It does not wait for `cancel`, which for a cloned response settles only
   * when the clone is cancelled too.
   */
  private close(): void {
    this.closing.abort()
    this.reader.cancel().catch(() => {})
  }

  private failed(message: string, cause?: unknown, response = this.incoming.response): RouteError {
    return new RouteError('STREAM_FAILED', message, {
      route: this.incoming.route.name,
      status: response.status,
      response,
      cause,
    })
  }

  private async *readValues(): AsyncGenerator<unknown> {
    const { signal } = this.incoming
    const onAbort = (): void => this.close()
    if (signal?.aborted) onAbort()
    signal?.addEventListener('abort', onAbort)
    try {
      for await (const event of this.readConnections()) {
        // One chunk may hold many events.
        if (signal?.aborted) throw reasonOf(signal)
        if (event.type === 'end' && this.hasIds) return
        if (event.type === 'error') {
          throw (
            (await readFailureEvent(this.incoming, event.data)) ??
            this.failed('the server failed while it was sending events; its log has the cause')
          )
        }
        if (event.type !== 'message') continue
        // Some servers send empty data as a heartbeat, or only to set the id.
        if (event.data.trim()) yield await this.decodeEvent(event)
        else this.lastId = event.id ?? this.lastId
      }
      // After an abort, the cancelled stream looks finished.
      if (signal?.aborted) throw reasonOf(signal)
    } catch (error) {
      if (signal?.aborted) throw reasonOf(signal)
      if (!this.closing.signal.aborted) throw error
    } finally {
      signal?.removeEventListener('abort', onAbort)
      this.close()
    }
  }

  private decodeEvent({ data, id }: ServerSentEvent): Promise<unknown> {
    const { route, response } = this.incoming
    // An older server may send no ids. Resuming would then replay from the first event.
    this.hasIds &&= !!id
    this.lastId = id
    this.attempts = 0
    try {
      return decode(this.incoming, this.schema, JSON.parse(data))
    } catch {
      throw unexpected(route, response, 'has an event that is not JSON', data)
    }
  }

  private async *readConnections(): AsyncGenerator<ServerSentEvent> {
    for (;;) {
      const started = Date.now()
      let cause: unknown
      try {
        yield* parseEvents(this.reader, () => this.failed('the stream ended inside an event'))
        if (!this.hasIds) return
      } catch (error) {
        if (!this.hasIds) throw error
        cause = error
      }
      if (Date.now() - started > HEALTHY_MS) this.attempts = 0
      await this.resume(cause)
    }
  }

  private async resume(reason: unknown): Promise<void> {
    const { route, reopen } = this.incoming
    const { signal } = this.closing
    if (route.method !== 'GET') {
      throw this.failed('the stream was cut, and only a GET resumes', reason)
    }
    let cause = reason
    while (this.attempts < RESUME_DELAYS_MS.length) {
      await sleep(withJitter(RESUME_DELAYS_MS[this.attempts++]), signal)
      try {
        return this.adopt(await reopen(this.lastId, signal))
      } catch (error) {
        if (!isTransient(this.incoming, error as Error)) throw error
        cause = error
      }
    }
    throw this.failed(
      `the stream was cut, and ${RESUME_DELAYS_MS.length} attempts have brought no event`,
      cause,
    )
  }

  private adopt(response: Response): void {
    const { status, headers, body } = response
    const isSame =
      status === this.incoming.response.status &&
      mediaTypeOf(headers.get('content-type')) === 'text/event-stream'
    if (!isSame || !body) {
      discard(response)
      throw this.failed(
        `the stream was cut, and resuming it has got a ${status} with no events`,
        undefined,
        response,
      )
    }
    this.reader = body.getReader()
  }
}
