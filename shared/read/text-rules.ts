// What a plan says about text, before any is read.

import type { Plan, PlannedField, ValuePlan } from '../schema/plan/plan.js'
import { allowsType } from '../schema/plan/value-plan.js'
import type { Field } from './fields.js'

/** Whether some value plan that a place may come to passes a test. */
function someLeaf(plan: Plan, test: (leaf: ValuePlan) => boolean): boolean {
  if (plan.kind === 'value') return test(plan)
  if (plan.kind === 'codec') return someLeaf(plan.inner, test)
  if (plan.kind === 'conditional') return someLeaf(plan.planWhen([]), test)
  return plan.members.some((member) => someLeaf(member, test))
}

/** Whether a plan takes some text that passes a test. One with no constants takes any text. */
const takesText = (plan: Plan, test: (text: string) => boolean): boolean =>
  someLeaf(
    plan,
    (leaf) =>
      leaf.values?.some((value) => typeof value === 'string' && test(value)) ??
      allowsType(leaf, 'string'),
  )

/** Whether a plan asks for a type by name, which an open one does not. */
export const asksFor = (plan: Plan, type: string): boolean =>
  someLeaf(plan, (leaf) => !!leaf.types?.includes(type))

/**
 * Whether a field is one that a form sends when it is left empty, and the plan has no value spelt
 * that way.
 */
export function isBlank(plan: Plan, field: Field): boolean {
  const isWrapped = Array.isArray(field) && field.length === 1 && !asksFor(plan, 'array')
  const single = isWrapped ? field[0] : field
  if (single !== null && single !== '') return false
  if (single === null && (asksFor(plan, 'null') || asksFor(plan, 'boolean'))) return false
  return !takesText(plan, (text) => text === '')
}

export const hasComma = (leaf: unknown): boolean => typeof leaf === 'string' && leaf.includes(',')

/** Whether `1,2,3` is three items, since no item is text that could hold a comma. */
export function splitsAtCommas(plan: ValuePlan): boolean {
  const items = Array.from({ length: plan.tupleLength || 1 }, (_, index) => plan.itemAt(index))
  const rest = plan.itemAt(plan.tupleLength)
  return ![...items, ...(rest.types ? [rest] : [])].some((item) => takesText(item, hasComma))
}

/** Whether a field that is left empty counts as absent. */
export const mayBeBlank = ({ parts }: ValuePlan, { key, defaultValue }: PlannedField): boolean =>
  defaultValue !== undefined || !parts.some(({ required }) => required?.includes(key))
