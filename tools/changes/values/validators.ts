import { Check } from 'typebox/schema'
import type { Field } from '../../../shared/read/fields.js'
import { DEFAULT_LIMITS } from '../../../shared/read/limits.js'
import { FieldReader } from '../../../shared/read/read-fields.js'
import type { Plan } from '../../../shared/schema/index.js'
import { PlanValidator } from '../../../shared/schema/validation.js'
import { mapValues } from '../../../shared/snapshot/snapshot.js'
import { isObject } from '../../../shared/values.js'

/** Where a value is sent. All but `json` serialize it to strings. */
export type Medium = 'json' | 'params' | 'headers' | 'query' | 'form'

// Each schema validates only a few values, so compiling it would not pay off.
const interpret = (schema: object) => (value: unknown) => Check(schema, value)

/** The first validates what a server sends; the second allows for the defaults a receiver adds. */
export const strictValidator = /* @__PURE__ */ new PlanValidator(interpret)
export const receivingValidator = /* @__PURE__ */ new PlanValidator(interpret, strictValidator)

function toField(wire: unknown): Field {
  if (!isObject(wire)) return wire === null ? null : `${wire}`
  const isFlat = Array.isArray(wire) && !wire.some(isObject)
  return (isFlat ? wire.map(toField) : mapValues(wire, toField)) as Field
}

/** Whether a reader accepts a value after it has been sent through `medium`. */
export function isRead(plan: Plan, wire: unknown, medium: Medium): boolean {
  if (medium === 'json') return receivingValidator.accepts(plan, wire)
  const reader = new FieldReader({
    limits: DEFAULT_LIMITS,
    validator: { planValidator: receivingValidator, parse: undefined },
    isForm: medium === 'form',
  })
  const value = reader.read(plan, toField(wire))
  return !reader.issues.length && receivingValidator.accepts(plan, value)
}
