import type { Body, Declared } from '../contract/body.js'
import type { Route } from '../contract/route.js'
import { RouteError } from '../route-error.js'
import type { Schema } from '../schema/shape.js'
import { decode, unexpected } from './decode.js'

const lacksStreams = ({ name }: Route): RouteError =>
  new RouteError(
    'STREAM_FAILED',
    'events need a fetch with streams, and a TextDecoder; in React Native, give createClient the fetch of "expo/fetch"',
    { route: name },
  )

/** The lines of a stream, whichever line ends it uses. */
async function* readLines(reader: ReadableStreamDefaultReader<Uint8Array>): AsyncGenerator<string> {
  const decoder = new TextDecoder()
  let head = ''
  let afterReturn = false
  for (let chunk = await reader.read(); !chunk.done; chunk = await reader.read()) {
    const text = decoder.decode(chunk.value, { stream: true })
    const lines = (afterReturn ? text.replace(/^\n/, '') : text).split(/\r\n?|\n/)
    if (text) afterReturn = text.endsWith('\r')
    lines[0] = head + lines[0]
    head = lines.pop()!
    yield* lines
  }
  if (head) yield head
}

/**
 * Reads an event stream as https://html.spec.whatwg.org/multipage/server-sent-events.html describes
 * it.
 */
function readEvents(
  response: Response,
  route: Route,
  schema: Schema,
): AsyncIterableIterator<unknown> {
  if (!response.body || typeof TextDecoder === 'undefined') throw lacksStreams(route)
  const reader = response.body.getReader()
  const failed = (message: string): RouteError =>
    new RouteError('STREAM_FAILED', message, { route: route.name, status: response.status })
  const leave = (): Promise<void> => reader.cancel().catch(() => {})

  async function* read(): AsyncGenerator<unknown> {
    let data: string[] = []
    let type = ''
    try {
      for await (const line of readLines(reader)) {
        const [, field, value] = /^([^:]*):? ?(.*)$/s.exec(line)!
        if (field === 'data') data.push(value)
        if (field === 'event') type = value
        if (line) continue
        if (data.length && type === 'error') {
          throw failed('the server failed while it was sending events; its log has the cause')
        }
        if (data.length && (!type || type === 'message')) {
          let wire: unknown
          try {
            wire = JSON.parse(data.join('\n'))
          } catch {
            throw unexpected(route, response, 'has an event that is not JSON', data.join('\n'))
          }
          yield await decode(route, response, schema, wire)
        }
        data = []
        type = ''
      }
      if (data.length && !left) throw failed('the stream ended inside an event')
    } finally {
      await leave()
    }
  }

  let left = false
  const generator = read()
  return {
    next: () => generator.next(),
    // A generator's own `return` waits for the next event, and does nothing before the first
    // `next`.
    async return() {
      left = true
      await leave()
      return generator.return(undefined)
    },
    [Symbol.asyncIterator]() {
      return this
    },
  }
}

/**
 * A response of server-sent events, each a JSON value. It is an async iterable on both sides.
 *
 * @example
 * route.get('/books/feed', { responses: { 200: events(Book) } })
 */
export function events<Event extends Schema>(schema: Event): Body<'events', Event>
export function events(schema: Schema): Declared {
  return {
    '~body': 'events',
    kind: 'events',
    contentType: 'text/event-stream',
    schema,
    read: (response, route) => readEvents(response, route, schema),
    checkFetch(send, route) {
      // React Native's would wait for the stream's end.
      if ('polyfill' in send) throw lacksStreams(route)
    },
  }
}
