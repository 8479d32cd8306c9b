import type { Route } from '../contract/route.js'
import type { Issue } from '../route-error.js'
import { fileFieldsOf, planOf, type Schema } from '../schema/index.js'
import { isObject } from '../values.js'
import { rejectValue } from '../write/encode.js'
import { writeFields } from '../write/write-fields.js'
import { nativeFilePart, nativeTextPart, type Fail, type Upload } from './native-part.js'

/** The content type that marks a part as a key with no value, which `FormData` cannot express. */
export const BARE_PART = 'application/x-empty'

type Part = string | null | Upload

/**
 * Whether a parser would read a name back differently. Browsers percent-encode quotes and line
 * breaks in names, but not `%` itself. Parsers also treat a backslash as an escape before another
 * backslash or the closing quote.
 */
const isMisread = (name: string): boolean => /%(22|0D|0A)|\\(\\|$)/.test(name)

/** Names a part, since servers take one with no file name for text, and Bun gives a blob none. */
const namedBlob = (content: BlobPart, type: string): File => new File([content], 'blob', { type })

/** Converts a value so that standard `FormData` sends it unchanged. */
function toWebPart(value: Part, fail: Fail): string | Blob {
  if (value === null) return namedBlob('', BARE_PART)
  // `FormData` converts line breaks to CRLF in a text field, but not in a blob.
  if (typeof value === 'string') {
    return /[\r\n\0]/.test(value) ? namedBlob(value, 'text/plain') : value
  }
  if (!(value instanceof Blob)) {
    return fail("has a uri or bytes(), which only React Native's FormData can send; give a File")
  }
  const { name, size, type } = value as File
  // This is what a file input gives when nothing is selected, and the server takes it for no file.
  const isNoSelection = name === '' && !size
  return name || isNoSelection ? value : namedBlob(value, type)
}

/** As `toWebPart`, for React Native's `FormData`, which does not alter text. */
function toNativePart(value: Part, fail: Fail): unknown {
  if (value === null) return nativeTextPart('', BARE_PART)
  if (typeof value !== 'string') return nativeFilePart(value, fail)
  return value.includes('\0') ? nativeTextPart(value, 'text/plain') : value
}

/** A multipart body's fields. */
export function writeParts(route: Route, schema: Schema, input: unknown): FormData {
  const data = new FormData()
  const isNative = 'getParts' in data
  const fileFields = fileFieldsOf(planOf(schema))
  const isUpload = (value: unknown, [field]: Issue['path']): value is Upload =>
    value instanceof Blob ||
    (isObject(value) &&
      (typeof value.uri === 'string' || typeof value.bytes === 'function') &&
      fileFields.has(`${field}`))

  const write = (keys: Issue['path'], value: Part): void => {
    const fail: Fail = (message) => rejectValue(route.name, 'body', keys, message)
    const name = keys.map((key, index) => (index ? `[${key}]` : key)).join('')
    if (isMisread(name) || /[\r\n]/.test(name) || isMisread((value as File | null)?.name ?? '')) {
      fail(
        'has a name that multipart cannot carry: with %22, %0D, %0A, two backslashes or a last one',
      )
    }
    // React Native and Expo do not escape a quote in a field's name.
    if (isNative) data.append(name.replaceAll('"', '%22'), toNativePart(value, fail) as Blob)
    else data.append(name, toWebPart(value, fail))
  }
  writeFields(route.name, 'body', schema, input, write, isUpload)
  return data
}
