import type { Body, Declared } from '../contract/body.js'
import { RouteError } from '../route-error.js'
import type { Schema } from '../schema/index.js'
import type { TypeBoxKind } from '../schema/types/schema-types.js'
import { writeParts } from './write-parts.js'

export interface FileOptions {
  /** The maximum size of one file, in bytes. Default: the body limit, 1 MiB. */
  maxBytes?: number
  /** The allowed content types, such as `image/png` or `image/*`. Default: any. */
  types?: readonly string[]
  description?: string
}

/** The schema of an uploaded file. It works in the objects and arrays of both TypeBox packages. */
export type FileSchema = TypeBoxKind & { type: 'file'; static: File; params: unknown[] }

/**
 * A file field of a `multipart` body. Wrap it in `Type.Optional` for an optional file, or in
 * `Type.Array` for several.
 *
 * @throws RouteError `INVALID_SCHEMA` for an invalid `maxBytes` or `types`.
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

/**
 * A request body of `multipart/form-data`: fields that are read like a query's, and `file` fields.
 *
 * @example
 * const Cover = Type.Object({ cover: file({ types: ['image/*'] }), caption: Type.String() })
 * route.put('/books/:id/cover', { body: multipart(Cover) })
 */
export function multipart<Fields extends Schema>(schema: Fields): Body<'multipart', Fields>
export function multipart(schema: Schema): Declared {
  return {
    '~body': 'multipart',
    kind: 'multipart',
    contentType: 'multipart/form-data',
    schema,
    write(value, route, headers) {
      // fetch sets the content type itself, because it generates the boundary.
      headers.delete('content-type')
      return writeParts(route, schema, value)
    },
  }
}
