import { Validation, type OnValid } from '../../shared/read/validation.js'
import type { SchemaValidator } from '../../shared/schema/validation/schema-validator.js'
import { GAVE_UP, runGenerated } from './run-generated.js'

/** Checks and decodes a JSON body, and hands it to `onValid` if it is valid. */
export function receiveJson(
  validator: SchemaValidator,
  wire: unknown,
  validation: Validation,
  onValid: OnValid,
): void {
  const value = runGenerated(validator, 'receive', wire)
  if (value === GAVE_UP) validation.receive('body', validator, wire, onValid)
  else if (validator.standard) validation.parse('body', validator.standard, value, onValid)
  else onValid(value)
}
