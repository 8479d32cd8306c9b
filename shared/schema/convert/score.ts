// Scores how well a value matches a plan by structure alone: types, constants and required
// properties. The score ranks overlapping members of a union, and needs no validator.
import { isObject, propertyOf, typeOf } from '../../values.js'
import { withMemo } from '../memo.js'
import { boundsOf, brokenBound, hasLength } from '../plan/bounds.js'
import { membersFor } from '../plan/members.js'
import type { ConditionalPlan, Plan, UnionPlan, ValuePlan } from '../plan/plan.js'
import { hasType, otherKeys } from '../plan/value-plan.js'
import { looksLikeDate } from '../scalars/date.js'
import { declaresProperties, toRegExp } from '../shape.js'
import { attempt, stepInto, type WalkContext } from './context.js'
import { markHandled } from './promises.js'
import { asSerialized, revive } from './revive.js'

/** Outweighs any number of values that do match. */
const MISMATCH = -1e9

/** Also no match, but the best member to try when none matches. */
const NEAR_MISS = -1e6

/** The members of a union that could accept a value. Text has no types, so there all could. */
export const candidatesFor = (union: UnionPlan, value: unknown, context: WalkContext): Plan[] =>
  context.medium === 'text' ? union.members : membersFor(union, value, context.visitor.sending)

/** Whether a value meets a condition, as far as can be told with no validator. */
export const seemsMet = (condition: Plan, value: unknown, context: WalkContext): boolean =>
  scoreOf(condition, value, { ...context, isTest: true }) >= 0

/** The plan of the branches that a value takes. */
export const planTaken = (plan: ConditionalPlan, value: unknown, context: WalkContext): Plan =>
  plan.planWhen(
    context.validator?.conditionsMet(plan, value, context) ??
      plan.conditions.map((condition) => seemsMet(condition, value, context)),
  )

function scoreFields(
  plan: ValuePlan,
  object: Record<string, unknown>,
  context: WalkContext,
): number {
  let score = 0
  for (const key of plan.required) {
    if (propertyOf(object, key) === undefined && !plan.fieldAt(key)?.mayBeUndefined) {
      score += MISMATCH
    }
  }
  for (const { key, plan: inner, mayBeUndefined } of plan.fields) {
    const item = propertyOf(object, key)
    if (item !== undefined) score += stepInto(scoreOf, key, inner, item, context)
    // The library's own parse would prefer a member that needs no key added.
    else if (mayBeUndefined && !(key in object)) score += NEAR_MISS
  }
  return score
}

/**
 * The data to send for an object with `toJSON`: its own declared properties, if they match.
 * Anything else comes from `toJSON`, so that an ORM's internals are never sent.
 */
export function asData(plan: ValuePlan, object: unknown, context: WalkContext): unknown {
  if (!isObject(object)) return object
  const { toJSON } = object
  if (typeof toJSON !== 'function' || typeOf(object) !== 'object' || ArrayBuffer.isView(object)) {
    return object
  }
  if (context.medium === 'state' && !plan.types) return object
  if (withMemo(() => scoreFields(plan, object, context)) <= 0 || Symbol.iterator in object) {
    return toJSON.call(object)
  }
  if (!plan.open) return object
  const data = { ...toJSON.call(object) }
  for (const { key } of plan.fields) data[key] = propertyOf(object, key) ?? data[key]
  return data
}

/** Whether a scalar is within a plan's bounds, and matches its patterns. */
export function meetsConstraints(plan: ValuePlan, value: unknown): boolean {
  if (typeof value === 'number') return !brokenBound(value, boundsOf(plan, ''))
  return (
    typeof value !== 'string' ||
    (hasLength(value, boundsOf(plan, 'Length')) &&
      plan.parts.every(({ pattern }) => !pattern || toRegExp(pattern).test(value)))
  )
}

function scoreScalar(plan: ValuePlan, value: unknown, { isTest }: WalkContext): number {
  if (plan.values) return 1.25
  if (meetsConstraints(plan, value)) return 1
  // For a union's member this is only a hint, since a library's JSON Schema loses a pattern's flags.
  return isTest ? MISMATCH : 0.75
}

function scoreContents(
  plan: ValuePlan,
  value: Record<string, unknown>,
  context: WalkContext,
): number {
  let score = plan.parts.filter(declaresProperties).length || 1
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
  const { sending } = context.visitor
  const value = sending ? asData(plan, given, context) : revive(plan, given, context)
  const isRevived = !sending && value !== asSerialized(given, context)
  // A date in a format that no sender writes yields to any string member.
  if (isRevived && value instanceof Date && !looksLikeDate(given as string)) return 0.5
  const score = isObject(value)
    ? scoreContents(plan, value, context)
    : scoreScalar(plan, value, context)
  return score + (hasType(plan, value) ? +isRevived : MISMATCH)
}

/**
 * Negative for a mismatch. Each declared value scores about one, and one more if it is revived from
 * text, so the best member of a union keeps the most properties and types.
 */
function scoreOf(plan: Plan, value: unknown, context: WalkContext): number {
  if (plan.kind === 'value') return scoreValue(plan, value, context)
  if (plan.kind === 'conditional') return scoreOf(planTaken(plan, value, context), value, context)
  if (plan.kind === 'codec') {
    return context.visitor.sending && !context.skipCodecs
      ? scoreOf(plan.inner, markHandled(plan.codec.encode(value)), context) - 0.5
      : scoreOf(plan.inner, value, context)
  }
  if (plan.kind === 'union') {
    return rank(candidatesFor(plan, value, context), value, context)[0].score
  }
  return plan.members.reduce((sum, member) => sum + scoreOf(member, value, context), 0)
}

/**
 * Some members with their scores, best first; the earlier wins a tie. One whose codec throws is a
 * near miss, since that error says more than a wrong type's would.
 */
export function rank(
  members: Plan[],
  value: unknown,
  context: WalkContext,
): { plan: Plan; score: number }[] {
  const scored = (plan: Plan): { plan: Plan; score: number } => ({
    plan,
    score: (attempt(context, () => scoreOf(plan, value, context)).value as number) ?? NEAR_MISS,
  })
  return withMemo(() => members.map(scored)).sort((a, b) => b.score - a.score)
}
