import { shapeOf } from '../libraries/shape-of.js'
import { declaresProperties, gather, keysIn, someInPlace, type Schema } from '../shape.js'
import { basePlanOf, planFor } from './plan-for.js'
import type { Plan, PlannedField, ValuePlan } from './plan.js'

/** The fields that all of a plan's objects declare, outside any union or condition. */
export const fieldsOf = (plan: Plan): PlannedField[] => basePlanOf(plan).fields

/** The keys of `fieldsOf`, found without planning the schema. */
export const fieldKeysOf = (schema: Schema): string[] => keysIn(gather([shapeOf(schema)]))

/** Whether a schema lists its fields, as a record or a union of objects does not. */
export function listsFields(schema: Schema): boolean {
  const parts = gather([shapeOf(schema)])
  const declaresOthers = parts.some(
    (part) =>
      !part.properties &&
      someInPlace({ ...part, allOf: [], '~target': undefined }, declaresProperties),
  )
  return !declaresOthers && parts.some((part) => part.properties)
}

/** The plan that most of a record's values follow: its first pattern's, or that of any other key. */
export function usualRestOf(plan: ValuePlan): Plan | undefined {
  const [first] = plan.parts.flatMap(({ patternProperties = {} }) =>
    Object.values(patternProperties),
  )
  if (first) return planFor([first])
  return plan.fieldAt('') ? undefined : plan.restFor('')
}
