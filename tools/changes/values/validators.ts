import { Check } from 'typebox/schema'
import type { Field } from '../../../shared/read/fields.js'
import { DEFAULT_LIMITS } from '../../../shared/read/limits.js'
import { FieldReader } from '../../../shared/read/read-fields.js'
import { PlanValidator } from '../../../shared/schema/validation/plan-validator.js'
import type { Plan } from '../../../shared/schema/plan/plan.js'
import { isObject } from '../../../shared/schema/shape.js'
import { mapValues } from '../../../shared/snapshot/snapshot.js'

/** What carries a value. All but `json` carry text. */
export type Medium = 'json' | 'params' | 'headers' | 'query' | 'form'

// Each schema judges only a few values, which would not repay compiling.
const interpret = (schema: object) => (value: unknown) => Check(schema, value)

/** The judge of what a server sends, and the one of a side that fills in defaults. */
export const strictValidator = /* @__PURE__ */ new PlanValidator(interpret)
export const receivingValidator = /* @__PURE__ */ new PlanValidator(interpret, strictValidator)

function toField(wire: unknown): Field {
  if (!isObject(wire)) return wire === null ? null : `${wire}`
  const isFlat = Array.isArray(wire) && !wire.some(isObject)
  return (isFlat ? wire.map(toField) : mapValues(wire, toField)) as Field
}

/** Whether a reader takes a wire value, once it has been carried. */
export function isRead(plan: Plan, wire: unknown, medium: Medium): boolean {
  if (medium === 'json') return receivingValidator.accepts(plan, wire)
  const reader = new FieldReader(DEFAULT_LIMITS, receivingValidator, medium === 'form')
  const value = reader.read(plan, toField(wire))
  return !reader.issues.length && receivingValidator.accepts(plan, value)
}
