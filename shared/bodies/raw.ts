import type { Body, Declared } from '../contract/body.js'
import { mediaTypeOf } from '../media-type.js'
import { rejectValue, toText } from '../write/encode.js'

/**
 * A body that is a string, sent as UTF-8.
 *
 * @param contentType default `text/plain`
 * @example
 * route.get('/books.csv', { responses: { 200: text('text/csv') } })
 */
export function text(contentType?: string): Body<'text', undefined>
export function text(contentType = 'text/plain'): Declared {
  return {
    '~body': 'text',
    kind: 'text',
    contentType,
    write(value, route, headers) {
      const given = headers.get('content-type')!
      headers.set(
        'content-type',
        `${given.includes('*') ? 'text/plain' : mediaTypeOf(given)}; charset=utf-8`,
      )
      return withMarkKept(
        typeof value === 'string'
          ? toText(route.name, 'body', [], value)
          : rejectValue(route.name, 'body', [], 'must be a string'),
      )
    },
    read: async ({ response }) =>
      (response.headers.has(BOM_HEADER) ? '\ufeff' : '') + (await response.text()),
  }
}

/**
 * Marks a response whose text starts with U+FEFF, which `text()` strips as a byte-order mark. It is
 * sent once, since other programs, such as Excel, read responses too.
 */
export const BOM_HEADER = 'x-text-has-bom'

/** A server strips one byte-order mark, so a request that starts with U+FEFF gets a second one. */
const withMarkKept = (value: string): string => (value[0] === '\ufeff' ? `\ufeff${value}` : value)

/**
 * A body of bytes. A handler receives a request body as a `Uint8Array`; the client receives a
 * response body as a `ReadableStream`.
 *
 * @param contentType such as `image/png` or `image/*`. By default any type is accepted, and
 * `application/octet-stream` is sent.
 * @example
 * route.get('/books/:id/cover', { responses: { 200: binary('image/*') } })
 */
export function binary(contentType?: string): Body<'binary', undefined>
export function binary(contentType = '*/*'): Declared {
  return {
    '~body': 'binary',
    kind: 'binary',
    contentType,
    write(value, route, headers) {
      const bytes =
        ArrayBuffer.isView(value) ||
        value instanceof ArrayBuffer ||
        value instanceof Blob ||
        (value as ReadableStream | undefined)?.getReader
      if (!bytes) {
        rejectValue(
          route.name,
          'body',
          [],
          'must be a Uint8Array, an ArrayBuffer, a Blob or a ReadableStream',
        )
      }
      if (headers.get('content-type')!.includes('*')) {
        headers.set('content-type', (value as Blob).type || 'application/octet-stream')
      }
      return value as BodyInit
    },
    read: ({ response }) => response.body,
  }
}
