import { pickHeaders } from '../../shared/bodies/with-headers.js'
import { DEFAULT_LIMITS } from '../../shared/read/limits.js'
import { readFields } from '../../shared/read/route-reader.js'
import { summarise, Validation } from '../../shared/read/validation.js'
import type { RouteError } from '../../shared/route-error.js'
import { fieldKeysOf, type Schema } from '../../shared/schema/index.js'
import { encodeHeaders, toHeaderText } from '../../shared/write/write-headers.js'
import { validatorOf } from '../common/validator-of.js'
import { errorMessageOf } from './json-writer.js'
import type { Fail, HostResponse } from './outgoing-response.js'

/** Headers that a host or its plugins add after the handler has responded. */
const ADDED_LATER = ['etag', 'date', 'vary', 'content-type', 'content-length', 'content-encoding']

export const headerNamesOf = (schema: Schema): string[] =>
  fieldKeysOf(schema).map((name) => name.toLowerCase())

function check(route: string, schema: Schema, texts: Record<string, string>, fail: Fail): void {
  const validation = new Validation(route, DEFAULT_LIMITS)
  const fields = pickHeaders(schema, (name) => texts[name])
  readFields('headers', validatorOf(schema, false), fields, validation, () => {})
  const issues = validation.issues?.filter(({ path }) => {
    const name = `${path[0]}`.toLowerCase()
    return name in texts || !ADDED_LATER.includes(name)
  })
  validation.issues = issues?.length ? issues : undefined
  const error = errorMessageOf(validation)
  if (error) fail(error)
}

/** Encodes and validates the headers that a response declares. */
export function writeDeclaredHeaders(
  route: string,
  schema: Schema,
  host: HostResponse,
  checkResponses: boolean,
  fail: Fail,
): Record<string, string> {
  const names = headerNamesOf(schema)
  const values = Object.fromEntries(names.map((name) => [name, host.getHeader(name)]))
  const texts: Record<string, string> = {}
  try {
    const encoded = encodeHeaders(route, schema, values)
    for (const name of names) {
      if (encoded[name] !== undefined) texts[name] = toHeaderText(route, name, encoded[name])
    }
  } catch (error) {
    fail(summarise((error as RouteError).issues!))
  }
  if (checkResponses) check(route, schema, texts, fail)
  return texts
}
