// How well a value suits a plan, going by structure alone: types, constants and required
// properties. It ranks the members of a union that overlap, and needs no validator.

import { declares, isObject, propertyOf, toRegExp, typeOf, type Shape } from '../shape.js'
import { stepInto, tryOnce, unwrap, type Pass } from './pass.js'
import type { ConditionalPlan, Plan, UnionPlan, ValuePlan } from './plan.js'
import { asCarried, revive } from './revive.js'
import { hasType, otherKeys } from './value-plan.js'

/** Outweighs any number of values that do fit. */
const MISFIT = -1e9

/** A codec that throws is a misfit too, but its error says more than a wrong type's would. */
const THROWN = -1e6

/** The members of a union that could take a value: by its tag, or else by its type. */
export function membersFor(
  union: UnionPlan,
  value: unknown,
  { sending, medium }: Pick<Pass, 'sending' | 'medium'>,
): Plan[] {
  // Text has no types.
  if (medium === 'text') return union.members
  const type = typeOf(value)
  const members = union.membersOfType(type, sending)
  const tag = type === 'object' && members.length > 1 ? union.tag : undefined
  return tag?.members.get((value as Shape)[tag.key]) ?? (members.length ? members : union.members)
}

/** Whether a value meets a condition, as far as can be told with no validator. */
export const seemsMet = (condition: Plan, value: unknown, pass: Pass): boolean =>
  fit(condition, value, { ...pass, isTest: true, tried: {} }) >= 0

/** The plan that a conditional's value takes. */
export const planTaken = (plan: ConditionalPlan, value: unknown, pass: Pass): Plan =>
  plan.planWhen(
    pass.judge?.conditionsMet(plan, value, pass) ??
      plan.conditions.map((condition) => seemsMet(condition, value, pass)),
  )

function fitFields(
  { fields, required }: ValuePlan,
  object: Record<string, unknown>,
  pass: Pass,
): number {
  let score = 0
  for (const key of required) if (propertyOf(object, key) === undefined) score += MISFIT
  for (const { key, plan } of fields) {
    const item = propertyOf(object, key)
    if (item !== undefined) score += stepInto(fit, key, plan, item, pass)
  }
  return score
}

/**
 * What is sent for an object. One with `toJSON` gives its declared properties itself, if they fit.
 * Anything else comes from `toJSON`, so that an ORM's internals never leave.
 */
export function asData(plan: ValuePlan, object: unknown, pass: Pass): unknown {
  if (!isObject(object)) return object
  const { toJSON } = object
  if (typeof toJSON !== 'function' || typeOf(object) !== 'object' || ArrayBuffer.isView(object)) {
    return object
  }
  if (pass.medium === 'state' && !plan.types) return object
  return unwrap(
    tryOnce('toJSON', plan, object, pass, () => {
      if (fitFields(plan, object, pass) <= 0 || Symbol.iterator in object) {
        return toJSON.call(object)
      }
      if (!plan.open) return object
      const data = { ...toJSON.call(object) }
      for (const { key } of plan.fields) data[key] = propertyOf(object, key) ?? data[key]
      return data
    }),
    pass,
  )
}

/**
 * Whether a scalar is outside a shape's pattern or bounds. Beside a bound that is absent, none is.
 */
function breaks(shape: Shape, value: unknown): boolean {
  const bounds = shape as Record<string, number>
  if (typeof value === 'number') {
    return (
      value < bounds.minimum ||
      value > bounds.maximum ||
      value <= bounds.exclusiveMinimum ||
      value >= bounds.exclusiveMaximum
    )
  }
  if (typeof value !== 'string') return false
  const { length } = [...value]
  return (
    length < bounds.minLength ||
    length > bounds.maxLength ||
    !toRegExp(shape.pattern ?? '').test(value)
  )
}

function fitScalar({ values, parts }: ValuePlan, value: unknown, { isTest }: Pass): number {
  if (values) return 1.25
  if (!parts.some((part) => breaks(part, value))) return 1
  // Among a union's members this is only a hint, since a library's JSON Schema loses a pattern's
  // flags.
  return isTest ? MISFIT : 0.75
}

function fitContents(plan: ValuePlan, value: Record<string, unknown>, pass: Pass): number {
  let score = plan.parts.filter(declares).length || 1
  if (Array.isArray(value)) {
    return value.reduce(
      (sum, item, index) => sum + stepInto(fit, index, plan.itemAt(index), item, pass),
      score,
    )
  }
  for (const key of plan.open ? otherKeys(plan, value) : []) {
    const rest = plan.restFor(key)
    if (rest) score += stepInto(fit, key, rest, value[key], pass)
  }
  return score + fitFields(plan, value, pass)
}

function fitValue(plan: ValuePlan, given: unknown, pass: Pass): number {
  const value = pass.sending ? asData(plan, given, pass) : revive(plan, given, pass)
  const isRevived = !pass.sending && value !== asCarried(given, pass)
  const score = isObject(value) ? fitContents(plan, value, pass) : fitScalar(plan, value, pass)
  return score + (hasType(plan, value) ? +isRevived : MISFIT)
}

/**
 * Below zero for a misfit. Each declared value scores about one, and one more where text becomes
 * something else, so the best member of a union loses no property or type that another has.
 */
export function fit(plan: Plan, value: unknown, pass: Pass): number {
  if (plan.kind === 'value') return fitValue(plan, value, pass)
  if (plan.kind === 'conditional') return fit(planTaken(plan, value, pass), value, pass)
  if (plan.kind === 'codec') {
    const encodes = pass.sending && !pass.skipCodecs
    return encodes
      ? fit(plan.inner, plan.codec.encode(value), pass) - 0.5
      : fit(plan.inner, value, pass)
  }
  if (plan.kind === 'union') return rank(membersFor(plan, value, pass), value, pass)[0].score
  return plan.members.reduce((sum, member) => sum + fit(member, value, pass), 0)
}

/** Some members with their fit, best first. Of two that fit alike the earlier stays ahead. */
export const rank = (
  members: Plan[],
  value: unknown,
  pass: Pass,
): { plan: Plan; score: number }[] =>
  members
    .map((plan) => {
      const outcome = tryOnce(`fit ${pass.sending}`, plan, value, pass, () =>
        fit(plan, value, pass),
      )
      return { plan, score: (outcome.value as number | undefined) ?? THROWN }
    })
    .sort((a, b) => b.score - a.score)
