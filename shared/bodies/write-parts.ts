import type { NativeFile } from '../contract/body.js'
import type { Route } from '../contract/route.js'
import type { Issue } from '../route-error.js'
import { fileFieldsOf, planOf, type Schema } from '../schema/index.js'
import { isObject } from '../values.js'
import { rejectValue } from '../write/encode.js'
import { writeFields } from '../write/write-fields.js'

/** The content type that marks a part as a key with no value, which `FormData` cannot express. */
export const BARE_PART = 'application/x-empty'

type Part = string | null | Blob | NativeFile

/**
 * Whether a parser would read a name back differently. Browsers percent-encode quotes and line
 * breaks in names, but not `%` itself. Parsers also treat a backslash as an escape before another
 * backslash or the closing quote.
 */
const isMisread = (name: string): boolean => /%(22|0D|0A)|\\(\\|$)/.test(name)

/** Converts a value so that standard `FormData` sends it unchanged; `undefined` if it cannot. */
function toWebPart(value: Part): string | Blob | undefined {
  if (value === null) return new Blob([], { type: BARE_PART })
  if (typeof value !== 'string') return value instanceof Blob ? value : undefined
  // `FormData` converts line breaks to CRLF in a text field, but not in a blob.
  return /[\r\n\0]/.test(value) ? new Blob([value], { type: 'text/plain' }) : value
}

/**
 * As `toWebPart`, for React Native's `FormData`, which sends an object's `string` or `uri` and does
 * not alter text.
 */
function toNativePart(value: Part): unknown {
  if (value === null) return { string: '', type: BARE_PART }
  if (typeof value === 'string') {
    return value.includes('\0') ? { string: value, name: 'blob', type: 'text/plain' } : value
  }
  if (!('uri' in value)) return value
  const { uri, name, type } = value
  return {
    uri,
    name: name || uri.split('/').pop() || 'file',
    type: type || 'application/octet-stream',
  }
}

/** A multipart body's fields. */
export function writeParts(route: Route, schema: Schema, input: unknown): FormData {
  const data = new FormData()
  const toPart = 'getParts' in data ? toNativePart : toWebPart
  const fileFields = fileFieldsOf(planOf(schema))
  const isUpload = (value: unknown, [field]: Issue['path']): value is Blob | NativeFile =>
    value instanceof Blob ||
    (isObject(value) && typeof value.uri === 'string' && fileFields.has(`${field}`))

  const write = (keys: Issue['path'], value: Part): void => {
    const fail = (message: string): never => rejectValue(route.name, 'body', keys, message)
    const name = keys.map((key, index) => (index ? `[${key}]` : key)).join('')
    if (isMisread(name) || /[\r\n]/.test(name) || isMisread((value as File | null)?.name ?? '')) {
      fail(
        'has a name that multipart cannot carry: with %22, %0D, %0A, two backslashes or a last one',
      )
    }
    const part =
      toPart(value) ?? fail("has a uri, which only React Native's FormData can send; give a File")
    data.append(name, part as string | Blob)
  }
  writeFields(route.name, 'body', schema, input, write, isUpload)
  return data
}
