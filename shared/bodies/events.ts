import type { Body, Declared } from '../contract/body.js'
import type { Route } from '../contract/route.js'
import { RouteError } from '../route-error.js'
import type { Schema } from '../schema/index.js'
import type { ValueOf } from '../schema/types/schema-types.js'
import { EventReader } from './event-reader.js'

const lacksStreams = ({ name }: Route): RouteError =>
  new RouteError(
    'STREAM_FAILED',
    'events need a fetch with streams, and a TextDecoder; in React Native, give createClient the fetch of "expo/fetch"',
    { route: name },
  )

/**
 * A response of server-sent events, each a JSON value. It is an async iterable on both sides.
 *
 * @param options `id` returns an event's id, in printable ASCII. The client then resumes an
 * interrupted GET, and the handler reads the last id received from the `last-event-id` header.
 * @example
 * route.get('/books/feed', { responses: { 200: events(Book, { id: (book) => String(book.id) }) } })
 */
export function events<Event extends Schema>(
  schema: Event,
  options?: { id?: ((event: NoInfer<ValueOf<Event, 'reply'>>) => string | number) | undefined },
): Body<'events', Event>
export function events(schema: Schema, options?: { id?: Declared['idOf'] }): Declared {
  const idOf = options?.id
  return {
    '~body': 'events',
    kind: 'events',
    contentType: 'text/event-stream',
    schema,
    idOf,
    read(incoming) {
      if (!incoming.response.body || typeof TextDecoder === 'undefined') {
        throw lacksStreams(incoming.route)
      }
      return new EventReader(incoming, schema, !!idOf)
    },
    checkFetch(send, route) {
      // React Native's fetch polyfill buffers the body until the stream ends.
      if ('polyfill' in send) throw lacksStreams(route)
    },
  }
}
