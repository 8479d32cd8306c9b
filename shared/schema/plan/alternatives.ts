// Questions about what a plan's values may be, whichever member or branch they take.
import { isOptional } from '../libraries/typebox.js'
import { allowsUndefined, anyHasFallback, someShape, type Schema } from '../shape.js'
import { planOf } from './plan-for.js'
import type { Plan, ValuePlan } from './plan.js'

/** Flattens a plan into value plans, which together accept at least everything that it does. */
export function alternativesOf(plan: Plan): ValuePlan[] {
  if (plan.kind === 'value') return [plan]
  if (plan.kind === 'codec') return alternativesOf(plan.inner)
  if (plan.kind !== 'conditional') return plan.members.flatMap(alternativesOf)
  return [true, false].flatMap((met) =>
    alternativesOf(plan.planWhen(plan.conditions.map(() => met))),
  )
}

/** The plans of a list's items: each of a tuple's, and then that of the rest. */
export const itemPlansOf = (list: ValuePlan): Plan[] =>
  Array.from({ length: list.tupleLength + 1 }, (_, index) => list.itemAt(index))

/** The plans that one key has, in all the alternatives of an object that name it. */
export const plansAtKey = (plan: Plan, key: string): Plan[] =>
  alternativesOf(plan).flatMap((object) => object.fieldAt(key)?.plan ?? [])

/** Whether a plan names a type, which an open one does not. */
export const expectsType = (plan: Plan, type: string): boolean =>
  plan.types?.includes(type) ?? alternativesOf(plan).some(({ types }) => types?.includes(type))

/** Whether every value of a plan, other than `null`, has one type. */
const isOnly = ({ types }: Plan, type: string): boolean =>
  !!types?.includes(type) && types.every((other) => other === type || other === 'null')

export const isList = (plan: Plan): boolean => isOnly(plan, 'array')

/** Whether a plan's values are strings that nothing converts. */
export const isPlainText = (plan: Plan): boolean =>
  isOnly(plan, 'string') && !someShape(plan.shapes, (shape) => shape['~codec'])

/** Whether the library replaces an invalid value with a fallback, as Zod's `.catch()` does. */
export const hasFallback = (plan: Plan): boolean =>
  (plan.hasFallback ??= anyHasFallback(plan.shapes))

/** Whether a plan allows `undefined` by name. */
export const mayBeAbsent = ({ shapes }: Plan): boolean => shapes.some(allowsUndefined)

/** Whether a TypeBox response may have no body. */
export const isOptionalResponse = (schema: Schema): boolean =>
  isOptional(schema) || mayBeAbsent(planOf(schema))
