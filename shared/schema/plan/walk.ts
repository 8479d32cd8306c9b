import { isObject, propertyOf, typeOf } from '../shape.js'
import { membersFor, planTaken } from './fit.js'
import {
  createPass,
  MOST_LEVELS,
  stepInto,
  tryOnce,
  unwrap,
  type Direction,
  type Outcome,
  type Pass,
  type Step,
  type Way,
} from './pass.js'
import type { Path, Plan, ValuePlan } from './plan.js'
import { otherKeys } from './value-plan.js'

/** Gets a value that cannot be converted, and throws or returns its replacement. */
export type Refuse = (path: Path, message: string) => unknown

/** Follows a plan with a value, in the pass's direction. */
export function walk(plan: Plan, value: unknown, pass: Pass): unknown {
  switch (plan.kind) {
    case 'value':
      return pass.direction.value(plan, value, pass)
    case 'codec':
      return pass.skipCodecs
        ? walk(plan.inner, value, pass)
        : pass.direction.codec(plan, value, pass)
    case 'union': {
      const members = membersFor(plan, value, pass)
      return members.length > 1
        ? pass.direction.overlap(plan, members, value, pass)
        : walk(members[0], value, pass)
    }
    case 'intersection':
      return walkTogether(plan.members, value, pass, true)
    case 'conditional':
      // With no validator the outcome is a guess, and a guess must not lose a property.
      return walk(
        planTaken(plan, value, pass),
        value,
        pass.judge ? pass : { ...pass, filter: undefined },
      )
  }
}

export const tryWalk = (plan: Plan, value: unknown, pass: Pass): Outcome =>
  tryOnce(`${pass.sending} ${pass.filter}`, plan, value, pass, () => walk(plan, value, pass))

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
  pass: Pass,
  all?: boolean,
): unknown {
  const filtered: Pass = { ...pass, filter: pass.filter ?? 'request' }
  let result = unwrap(tryWalk(first, value, filtered), pass)
  for (const plan of others) {
    const outcome = tryWalk(
      plan,
      value,
      all ? filtered : { ...pass, filter: 'response', defaults: false },
    )
    result = merge(result, all ? unwrap(outcome, pass) : outcome.value)
  }
  return pass.filter ? result : merge(result, value)
}

export function walkList(plan: ValuePlan, list: unknown[], pass: Pass): unknown[] {
  const items = []
  for (let index = 0; index < list.length; index++) {
    items.push(stepInto(walk, index, plan.itemAt(index), list[index], pass))
  }
  return items
}

/** A closed object keeps them for whoever has yet to check it, and must refuse it. */
export const keepsUndeclared = ({ closed }: ValuePlan, { filter, judge }: Way): boolean =>
  !filter || (closed && filter === 'request' && !judge)

export function walkObject(plan: ValuePlan, object: Record<string, unknown>, pass: Pass): object {
  const kept: Record<string, unknown> = keepsUndeclared(plan, pass) ? { ...object } : {}
  for (const { key, plan: inner, fallback } of plan.fields) {
    let item = propertyOf(object, key)
    if (item === undefined && pass.defaults) {
      item = typeof fallback === 'function' ? fallback() : fallback
    }
    if (item !== undefined) kept[key] = stepInto(walk, key, inner, item, pass)
  }
  if (!plan.open) return kept
  for (const key of otherKeys(plan, object)) {
    const rest = plan.restFor(key)
    if (rest) kept[key] = stepInto(walk, key, rest, object[key], pass)
    // TypeBox types a record's keys as any number, but its pattern takes only some.
    else if (pass.sending && +key && plan.restFor('1')) throw Error(`cannot have the key ${key}`)
  }
  return kept
}

/** Takes a whole value through a plan. */
export function start(
  direction: Direction,
  plan: Plan,
  value: unknown,
  way: Way,
  refuse: Refuse,
  step: Step = walk,
): unknown {
  const pass = createPass(direction, way)
  const { path } = pass
  try {
    return step(plan, value, pass)
  } catch (error) {
    const message = error instanceof Error ? error.message : `${error}`
    return refuse(path.length > MOST_LEVELS ? [path[0]] : path, message)
  }
}
