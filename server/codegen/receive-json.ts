import type { OnValid, Validation } from '../../shared/read/validation.js'
import { PromiseGroup } from '../../shared/schema/index.js'
import { parseDecoded, type SchemaValidator } from '../../shared/schema/validation.js'
import { GAVE_UP, runGenerated } from './run-generated.js'

/** Validates and decodes a JSON body, with generated code where that can. */
export function receiveJson(
  validator: SchemaValidator,
  wire: unknown,
  validation: Validation,
  onValid: OnValid,
): void {
  const promises = new PromiseGroup()
  const value = promises.collect(() => runGenerated(validator, 'receive', wire))
  if (value === GAVE_UP) return validation.receive('body', validator, wire, onValid)
  const { parse } = validator
  const result = parse
    ? parseDecoded(parse, value, validation.limits.issues)
    : promises.after(() => ({ value }))
  validation.settle('body', result, onValid)
}
