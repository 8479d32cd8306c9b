// Questions about the keywords that a plan does not model, for tools that compare or describe them.
import { isObject } from '../../values.js'
import { declaresProperties, toKeyRegExp, type Shape } from '../shape.js'
import { planFor } from './plan-for.js'
import type { Plan, ValuePlan } from './plan.js'

/** The value of a keyword in each part that has it. */
export const keywordValuesOf = <Value = unknown>({ parts }: ValuePlan, keyword: string): Value[] =>
  parts.filter((part) => part[keyword] !== undefined).map((part) => part[keyword] as Value)

/** The sum of a numeric keyword over some plans. A part that they share counts once. */
export function sumOfKeyword(plans: ValuePlan[], keyword: string): number {
  const parts = new Set(plans.flatMap((plan) => plan.parts))
  return [...parts].reduce((sum, part) => sum + Number(part[keyword] ?? 0), 0)
}

/** The names of all the keywords that apply, less this package's own marks. */
export const keywordsOf = ({ parts }: ValuePlan): string[] =>
  parts.flatMap(Object.keys).filter((keyword) => keyword[0] !== '~')

/** Whether a plan accepts no value at all. */
export const isNever = ({ parts }: ValuePlan): boolean =>
  parts.some(
    (part) =>
      (part as unknown) === false ||
      (isObject(part.not) && Object.keys(part.not).every((key) => key[0] === '~')),
  )

/** The members of each union that the plan has not chosen from: an enum, or a mere constraint. */
export const unchosenUnionsOf = (plan: ValuePlan, keyword: 'anyOf' | 'oneOf'): Shape[][] =>
  keywordValuesOf<Shape[]>(plan, keyword).filter(
    (members) => !members.some((member) => plan.parts.includes(member)),
  )

/** Whether a closed part may reject properties that another part declares. */
export const closesOtherParts = ({ closed, parts }: ValuePlan): boolean =>
  closed && parts.filter(declaresProperties).length > 1

/** Whether a closed part rejects a key, which it neither names nor matches. */
export const isForbiddenKey = ({ parts }: ValuePlan, key: string): boolean =>
  parts.some(
    ({ additionalProperties, properties = {}, patternProperties = {} }) =>
      additionalProperties === false &&
      !Object.hasOwn(properties, key) &&
      !Object.keys(patternProperties).some((pattern) => toKeyRegExp(pattern).test(key)),
  )

/** The plan of an object's keys, if it has `propertyNames`. */
export function keyPlanOf(plan: ValuePlan): Plan | undefined {
  const shapes = keywordValuesOf<Shape>(plan, 'propertyNames')
  return shapes.length ? planFor(shapes) : undefined
}

/** The patterns that an object's keys are matched against. */
export const keyPatternsOf = (plan: ValuePlan): string[] =>
  keywordValuesOf<object>(plan, 'patternProperties').flatMap(Object.keys)
