import { fileFieldsOf, planOf } from '../../../shared/schema/index.js'
import type { RequestReader } from '../request-reader.js'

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
  // Members of a union may share a field. Which member applies is known only once the whole body is
  // read, so use the loosest limits.
  for (const [name, all] of fileFieldsOf(planOf(body.schema!))) {
    fields.set(name, {
      maxBytes: Math.max(...all.map((files) => files.maxBytes ?? maxBytes)),
      maxCount: Math.max(...all.map((files) => files.maxCount ?? limits.files)),
      many: all.some((files) => files.isList),
      types: all.flatMap((files) => files.contentTypes ?? '*/*'),
    })
  }
  return fields
}
