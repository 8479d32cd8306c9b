import type { Declared } from '../../shared/contract/body.js'
import { DEFAULT_LIMITS } from '../../shared/read/limits.js'
import { readFields } from '../../shared/read/route-reader.js'
import { Validation } from '../../shared/read/validation.js'
import {
  isOptionalResponse,
  markHandled,
  mayBeAbsent,
  planOf,
  standardOf,
  type Schema,
} from '../../shared/schema/index.js'
import { parseDecoded } from '../../shared/schema/validation.js'
import { validatorOf } from '../common/validator-of.js'

/** Whether a JSON body may be absent. One that an async schema would decide may not. */
export function acceptsUndefined(schema: Schema, isResponse: boolean): boolean {
  if (!standardOf(schema)) {
    return isResponse ? isOptionalResponse(schema) : mayBeAbsent(planOf(schema))
  }
  const result = markHandled(parseDecoded(validatorOf(schema, true).parse!, undefined, 1))
  return !(result instanceof Promise) && !result.issues
}

/** A server reads an absent body as empty text or bytes, or as a form with no fields. */
export function isBodyRequired({ kind, schema }: Declared): boolean {
  if (!schema) return false
  if (!kind) return !acceptsUndefined(schema, false)
  const validation = new Validation('', DEFAULT_LIMITS)
  readFields('body', validatorOf(schema, true), {}, validation, () => {})
  return !!(validation.issues ?? validation.pending)
}
