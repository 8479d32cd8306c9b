import { shapeOf } from '../../shared/schema/libraries/shape-of.js'
import { listParts } from '../../shared/schema/list-parts.js'
import type { Shape } from '../../shared/schema/shape.js'
import type { RequestReader } from './request-reader.js'

/** The limits on one file field. */
export interface FileField {
  maxBytes: number
  maxCount: number
  many: boolean
  types: string[]
}

/** The fields of a multipart body that hold files, by name. */
export function listFileFields(
  { body, limits }: RequestReader,
  maxBytes: number,
): Map<string, FileField> {
  const fields = new Map<string, FileField>()
  const lists = new Map<string, Shape>()
  for (const { shape, path } of listParts(shapeOf(body.schema!), 3)) {
    if (shape.type === 'array' && path.length === 1) lists.set(`${path[0]}`, shape)
    if (shape.type !== 'file') continue
    const name = `${path[0]}`
    const list = path.length > 1 ? lists.get(name) : undefined
    // Members of a union may share a field. Which member applies is known only once the whole body
    // is read, so use the loosest limits.
    const other = fields.get(name)
    fields.set(name, {
      // Zod reports a file's maximum size as `maxLength`.
      maxBytes: Math.max(
        other?.maxBytes ?? 0,
        Number(shape.maxBytes ?? shape.maxLength ?? maxBytes),
      ),
      maxCount: Math.max(other?.maxCount ?? 0, list ? Number(list.maxItems ?? limits.files) : 1),
      many: !!list || !!other?.many,
      types: [...(other?.types ?? []), ...((shape.types as string[] | undefined) ?? ['*/*'])],
    })
  }
  return fields
}
