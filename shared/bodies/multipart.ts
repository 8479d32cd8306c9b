import type { Body, Declared } from '../contract/body.js'
import type { Route } from '../contract/route.js'
import { RouteError } from '../route-error.js'
import type { Schema } from '../schema/shape.js'
import type { TypeBoxKind } from '../schema/types/schema-types.js'
import { refuse } from '../write/encode.js'
import { writeFields } from '../write/write-fields.js'

export interface FileOptions {
  /** The most bytes in one file. Default: the limit on a body, 1 MiB. */
  maxBytes?: number
  /** The allowed content types, such as `image/png` or `image/*`. Default: any. */
  types?: readonly string[]
  description?: string
}

/** The schema of an uploaded file. It fits inside the objects and arrays of both TypeBox lines. */
export type FileSchema = TypeBoxKind & { type: 'file'; static: File; params: unknown[] }

/** The content type of a part that stands for a bare key, which `FormData` has no way to write. */
export const BARE_PART = 'application/x-empty'

/**
 * A file field of a `multipart` body. Wrap it in `Type.Optional` or `Type.Array` for none or many.
 *
 * @throws RouteError `INVALID_SCHEMA` for a size or a type that is not one.
 * @example
 * const cover = file({ maxBytes: 2_000_000, types: ['image/png', 'image/jpeg'] })
 */
export function file(options: FileOptions = {}): FileSchema {
  const { maxBytes = 1, types = [] } = options
  if (!(maxBytes >= 1) || !types.every((type) => /^[^/\s]+\/[^/\s]+$/.test(type))) {
    throw new RouteError(
      'INVALID_SCHEMA',
      'file(): maxBytes is a positive number, and each of types is like "image/png" or "image/*"',
    )
  }
  // `static` and `params` exist only in the types, as they do in TypeBox.
  return {
    ...options,
    type: 'file',
    [Symbol.for('TypeBox.Kind')]: 'Unsafe',
    '~unsafe': null,
  } as unknown as FileSchema
}

const isBlob = (value: unknown): value is Blob => value instanceof Blob

function writeParts(route: Route, schema: Schema, input: unknown): FormData {
  const data = new FormData()
  writeFields(
    route.name,
    'body',
    schema,
    input,
    (keys, value) => {
      const name = keys.map((key, index) => (index ? `[${key}]` : key)).join('')
      // A browser writes a quote or a line break in a name as one of these escapes, and leaves `%`
      // alone. Parsers also take a backslash before another, or before the closing quote, for an
      // escape.
      if (
        [name, (value as File | null)?.name ?? ''].some((text) =>
          /%(22|0D|0A)|\\(\\|$)/.test(text),
        ) ||
        /[\r\n]/.test(name)
      ) {
        refuse(
          route.name,
          'body',
          keys,
          'has a name that multipart cannot carry: with %22, %0D, %0A, two backslashes or a last one',
        )
      }
      // FormData would turn each line break of a text field into CRLF, but leaves a blob's alone.
      if (typeof value === 'string' && /[\r\n\0]/.test(value)) {
        data.append(name, new Blob([value], { type: 'text/plain' }))
      } else data.append(name, value ?? new Blob([], { type: BARE_PART }))
    },
    isBlob,
  )
  return data
}

/**
 * A request body of `multipart/form-data`: fields that are read like a query's, and `file` fields.
 *
 * @example
 * route.put('/books/:id/cover', { body: multipart(Type.Object({ cover: file({ types: ['image/*'] }), caption: Type.String() })) })
 */
export function multipart<Fields extends Schema>(schema: Fields): Body<'multipart', Fields>
export function multipart(schema: Schema): Declared {
  return {
    '~body': 'multipart',
    kind: 'multipart',
    contentType: 'multipart/form-data',
    schema,
    write(value, route, headers) {
      // Only fetch knows the boundary.
      headers.delete('content-type')
      return writeParts(route, schema, value)
    },
  }
}
