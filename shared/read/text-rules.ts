// What a plan says about the text of a field.
import {
  allowsType,
  alternativesOf,
  basePlanOf,
  discriminatorOf,
  expectsType,
  hasFallback,
  hasType,
  itemPlansOf,
  membersOfType,
  readScalar,
  type Plan,
  type UnionPlan,
  type ValuePlan,
} from '../schema/index.js'
import { membersForText, type PlanValidator } from '../schema/validation.js'
import { isNested, type Field } from './fields.js'

/** Whether a plan allows some text that passes a test. One with no constants allows any text. */
export const allowsText = (plan: Plan, test: (text: string) => boolean): boolean =>
  alternativesOf(plan).some(
    (alternative) =>
      alternative.values?.some((value) => typeof value === 'string' && test(value)) ??
      allowsType(alternative, 'string'),
  )

/** Whether a field is what a form sends for an empty input, and means no value of the plan's. */
export function isBlank(plan: Plan, field: Field): boolean {
  const isWrapped = Array.isArray(field) && field.length === 1 && !expectsType(plan, 'array')
  const single = isWrapped ? field[0] : field
  if (single !== null && single !== '') return false
  if (single === null && (expectsType(plan, 'null') || expectsType(plan, 'boolean'))) return false
  return !allowsText(plan, (text) => text === '')
}

/**
 * `URLSearchParams` rewrites the bare keys `n` and `ids[]` as `n=` and `ids[]=`. For such a field
 * this returns the bare one, if the plan allows that and rejects the empty string.
 */
export function bareFormOf(plan: Plan, field: Field, validator: PlanValidator): Field | undefined {
  const isList = Array.isArray(field) && field.length === 1 && field[0] === ''
  if (field !== '' && !isList) return undefined
  const isAllowed = (isList ? ['array', 'object'] : ['null']).some((type) =>
    expectsType(plan, type),
  )
  if (!isAllowed || hasFallback(plan) || validator.accepts(plan, field)) return undefined
  return isList ? [] : null
}

export const hasComma = (leaf: unknown): boolean => typeof leaf === 'string' && leaf.includes(',')

/** Whether `1,2,3` is three items, since no item is text that could hold a comma. */
export const splitsAtCommas = (plan: ValuePlan): boolean =>
  !itemPlansOf(plan).some((item, index) => {
    const isPastTuple = index > 0 && index === plan.tupleLength && !item.types
    return !isPastTuple && allowsText(item, hasComma)
  })

/** The members of a union that could read a field: those that its discriminator picks, or all. */
export function membersForField(union: UnionPlan, field: Field): Plan[] {
  if (typeof field === 'string') return membersForText(union.members, field)
  const key = discriminatorOf(union)?.key
  const text = key !== undefined && isNested(field) && field[key]
  if (typeof text !== 'string') return union.members
  const picked = membersOfType(union, 'object').filter((member) => {
    const constants = basePlanOf(member).fieldAt(key!)!.plan as ValuePlan
    return hasType(constants, readScalar(constants, text).value)
  })
  return picked.length ? picked : union.members
}
