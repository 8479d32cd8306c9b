// How well a value suits a plan, going by structure alone: types, constants and required
// properties. It ranks the members of a union that overlap, and needs no validator.

import { declares, isObject, propertyOf, toRegExp, typeOf, type Shape } from '../shape.js'
import { stepInto, tryOnce, unwrap, type WalkContext } from './context.js'
import type { ConditionalPlan, Plan, UnionPlan, ValuePlan } from '../plan/plan.js'
import { asCarried, revive } from './revive.js'
import { hasType, otherKeys } from '../plan/value-plan.js'

/** Outweighs any number of values that do fit. */
const MISMATCH = -1e9

/** A codec that throws is a misfit too, but its error says more than a wrong type's would. */
const THROWN = -1e6

/** The members of a union that could take a value: by its tag, or else by its type. */
export function membersFor(
  union: UnionPlan,
  value: unknown,
  { sending, medium }: Pick<WalkContext, 'sending' | 'medium'>,
): Plan[] {
  // Text has no types.
  if (medium === 'text') return union.members
  const type = typeOf(value)
  const members = union.membersOfType(type, sending)
  const discriminator = type === 'object' && members.length > 1 ? union.discriminator : undefined
  return (
    discriminator?.members.get((value as Shape)[discriminator.key]) ??
    (members.length ? members : union.members)
  )
}

/** Whether a value meets a condition, as far as can be told with no validator. */
export const seemsMet = (condition: Plan, value: unknown, context: WalkContext): boolean =>
  scoreOf(condition, value, { ...context, isTest: true, tried: {} }) >= 0

/** The plan that a conditional's value takes. */
export const planTaken = (plan: ConditionalPlan, value: unknown, context: WalkContext): Plan =>
  plan.planWhen(
    context.planValidator?.conditionsMet(plan, value, context) ??
      plan.conditions.map((condition) => seemsMet(condition, value, context)),
  )

function scoreFields(
  { fields, required }: ValuePlan,
  object: Record<string, unknown>,
  context: WalkContext,
): number {
  let score = 0
  for (const key of required) if (propertyOf(object, key) === undefined) score += MISMATCH
  for (const { key, plan } of fields) {
    const item = propertyOf(object, key)
    if (item !== undefined) score += stepInto(scoreOf, key, plan, item, context)
  }
  return score
}

/**
 * What is sent for an object. One with `toJSON` gives its declared properties itself, if they fit.
 * Anything else comes from `toJSON`, so that an ORM's internals never leave.
 */
export function asData(plan: ValuePlan, object: unknown, context: WalkContext): unknown {
  if (!isObject(object)) return object
  const { toJSON } = object
  if (typeof toJSON !== 'function' || typeOf(object) !== 'object' || ArrayBuffer.isView(object)) {
    return object
  }
  if (context.medium === 'state' && !plan.types) return object
  return unwrap(
    tryOnce('toJSON', plan, object, context, () => {
      if (scoreFields(plan, object, context) <= 0 || Symbol.iterator in object) {
        return toJSON.call(object)
      }
      if (!plan.open) return object
      const data = { ...toJSON.call(object) }
      for (const { key } of plan.fields) data[key] = propertyOf(object, key) ?? data[key]
      return data
    }),
    context,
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

function scoreScalar(
  { values, parts }: ValuePlan,
  value: unknown,
  { isTest }: WalkContext,
): number {
  if (values) return 1.25
  if (!parts.some((part) => breaks(part, value))) return 1
  // Among a union's members this is only a hint, since a library's JSON Schema loses a pattern's
  // flags.
  return isTest ? MISMATCH : 0.75
}

function scoreContents(
  plan: ValuePlan,
  value: Record<string, unknown>,
  context: WalkContext,
): number {
  let score = plan.parts.filter(declares).length || 1
  if (Array.isArray(value)) {
    return value.reduce(
      (sum, item, index) => sum + stepInto(scoreOf, index, plan.itemAt(index), item, context),
      score,
    )
  }
  for (const key of plan.open ? otherKeys(plan, value) : []) {
    const rest = plan.restFor(key)
    if (rest) score += stepInto(scoreOf, key, rest, value[key], context)
  }
  return score + scoreFields(plan, value, context)
}

function scoreValue(plan: ValuePlan, given: unknown, context: WalkContext): number {
  const value = context.sending ? asData(plan, given, context) : revive(plan, given, context)
  const isRevived = !context.sending && value !== asCarried(given, context)
  const score = isObject(value)
    ? scoreContents(plan, value, context)
    : scoreScalar(plan, value, context)
  return score + (hasType(plan, value) ? +isRevived : MISMATCH)
}

/**
 * Below zero for a misfit. Each declared value scores about one, and one more where text becomes
 * something else, so the best member of a union loses no property or type that another has.
 */
export function scoreOf(plan: Plan, value: unknown, context: WalkContext): number {
  if (plan.kind === 'value') return scoreValue(plan, value, context)
  if (plan.kind === 'conditional') return scoreOf(planTaken(plan, value, context), value, context)
  if (plan.kind === 'codec') {
    const encodes = context.sending && !context.skipCodecs
    return encodes
      ? scoreOf(plan.inner, plan.codec.encode(value), context) - 0.5
      : scoreOf(plan.inner, value, context)
  }
  if (plan.kind === 'union') return rank(membersFor(plan, value, context), value, context)[0].score
  return plan.members.reduce((sum, member) => sum + scoreOf(member, value, context), 0)
}

/** Some members with their fit, best first. Of two that fit alike the earlier stays ahead. */
export const rank = (
  members: Plan[],
  value: unknown,
  context: WalkContext,
): { plan: Plan; score: number }[] =>
  members
    .map((plan) => {
      const outcome = tryOnce(`fit ${context.sending}`, plan, value, context, () =>
        scoreOf(plan, value, context),
      )
      return { plan, score: (outcome.value as number | undefined) ?? THROWN }
    })
    .sort((a, b) => b.score - a.score)
