import { isObject, propertyOf, typeOf } from '../shape.js'
import { membersFor, planTaken } from './score.js'
import {
  createContext,
  MOST_LEVELS,
  stepInto,
  tryOnce,
  unwrap,
  type Visitor,
  type Outcome,
  type WalkContext,
  type Step,
  type WalkOptions,
} from './context.js'
import type { Path, Plan, ValuePlan } from '../plan/plan.js'
import { otherKeys } from '../plan/value-plan.js'

/** Gets a value that cannot be converted, and throws or returns its replacement. */
export type OnError = (path: Path, message: string) => unknown

/** Follows a plan with a value, in the pass's direction. */
export function walk(plan: Plan, value: unknown, context: WalkContext): unknown {
  switch (plan.kind) {
    case 'value':
      return context.visitor.value(plan, value, context)
    case 'codec':
      return context.skipCodecs
        ? walk(plan.inner, value, context)
        : context.visitor.codec(plan, value, context)
    case 'union': {
      const members = membersFor(plan, value, context)
      return members.length > 1
        ? context.visitor.overlap(plan, members, value, context)
        : walk(members[0], value, context)
    }
    case 'intersection':
      return walkTogether(plan.members, value, context, true)
    case 'conditional':
      // With no validator the outcome is a guess, and a guess must not lose a property.
      return walk(
        planTaken(plan, value, context),
        value,
        context.planValidator ? context : { ...context, filter: undefined },
      )
  }
}

export const tryWalk = (plan: Plan, value: unknown, context: WalkContext): Outcome =>
  tryOnce(`${context.sending} ${context.filter}`, plan, value, context, () =>
    walk(plan, value, context),
  )

const isPlain = (value: unknown): value is Record<string, unknown> =>
  isObject(value) && (Array.isArray(value) || Object.getPrototypeOf(value) === Object.prototype)

/** Adds to one result the properties that only another has. */
function merge(kept: unknown, more: unknown): unknown {
  if (kept === more || !isPlain(kept) || !isPlain(more) || typeOf(kept) !== typeOf(more)) {
    return kept
  }
  if (Array.isArray(kept)) return kept.map((item, index) => merge(item, more[index]))
  const joined = { ...more, ...kept }
  for (const key in kept) joined[key] = merge(kept[key], more[key])
  return joined
}

/**
 * Follows several plans with one value, and keeps what each declares. Where two declare the same
 * property, the earlier one converts it.
 *
 * @param all each plan applies in full; otherwise the later ones only add what they can
 */
export function walkTogether(
  [first, ...others]: Plan[],
  value: unknown,
  context: WalkContext,
  all?: boolean,
): unknown {
  const filtered: WalkContext = { ...context, filter: context.filter ?? 'request' }
  let result = unwrap(tryWalk(first, value, filtered), context)
  for (const plan of others) {
    const outcome = tryWalk(
      plan,
      value,
      all ? filtered : { ...context, filter: 'response', defaults: false },
    )
    result = merge(result, all ? unwrap(outcome, context) : outcome.value)
  }
  return context.filter ? result : merge(result, value)
}

export function walkList(plan: ValuePlan, list: unknown[], context: WalkContext): unknown[] {
  const items = []
  for (let index = 0; index < list.length; index++) {
    items.push(stepInto(walk, index, plan.itemAt(index), list[index], context))
  }
  return items
}

/** A closed object keeps them for whoever has yet to check it, and must refuse it. */
export const keepsUndeclared = (
  { closed }: ValuePlan,
  { filter, planValidator }: WalkOptions,
): boolean => !filter || (closed && filter === 'request' && !planValidator)

export function walkObject(
  plan: ValuePlan,
  object: Record<string, unknown>,
  context: WalkContext,
): object {
  const kept: Record<string, unknown> = keepsUndeclared(plan, context) ? { ...object } : {}
  for (const { key, plan: inner, defaultValue } of plan.fields) {
    let item = propertyOf(object, key)
    if (item === undefined && context.defaults) {
      item = typeof defaultValue === 'function' ? defaultValue() : defaultValue
    }
    if (item !== undefined) kept[key] = stepInto(walk, key, inner, item, context)
  }
  if (!plan.open) return kept
  for (const key of otherKeys(plan, object)) {
    const rest = plan.restFor(key)
    if (rest) kept[key] = stepInto(walk, key, rest, object[key], context)
    // TypeBox types a record's keys as any number, but its pattern takes only some.
    else if (context.sending && +key && plan.restFor('1')) throw Error(`cannot have the key ${key}`)
  }
  return kept
}

/** Takes a whole value through a plan. */
export function start(
  visitor: Visitor,
  plan: Plan,
  value: unknown,
  options: WalkOptions,
  onError: OnError,
  step: Step = walk,
): unknown {
  const context = createContext(visitor, options)
  const { path } = context
  try {
    return step(plan, value, context)
  } catch (error) {
    const message = error instanceof Error ? error.message : `${error}`
    return onError(path.length > MOST_LEVELS ? [path[0]] : path, message)
  }
}
