import { isPlain, mapEntries, propertyOf } from '../../values.js'
import { withMemo } from '../memo.js'
import type { Path, Plan, PlannedField, ValuePlan } from '../plan/plan.js'
import { otherKeys } from '../plan/value-plan.js'
import {
  createContext,
  MOST_LEVELS,
  stepInto,
  tryStep,
  type Outcome,
  type Step,
  type Visitor,
  type WalkContext,
  type WalkOptions,
} from './context.js'
import { keepsAll, merge } from './merge.js'
import { candidatesFor, planTaken } from './score.js'

/** Receives the reason why a value cannot be converted, and throws or returns a replacement. */
export type OnError = (path: Path, message: string) => unknown

/** Converts a value by a plan, with the context's visitor. */
export function walk(plan: Plan, value: unknown, context: WalkContext): unknown {
  switch (plan.kind) {
    case 'value':
      return context.visitor.value(plan, value, context)
    case 'codec':
      return context.skipCodecs
        ? walk(plan.inner, value, context)
        : context.visitor.codec(plan, value, context)
    case 'union': {
      const members = candidatesFor(plan, value, context)
      return members.length > 1
        ? withMemo(() => context.visitor.overlap(plan, members, value, context))
        : walk(members[0], value, context)
    }
    case 'intersection':
      return withMemo(() => walkTogether(plan.members, value, context, true))
    case 'conditional':
      // With no validator the branch is a guess, and a guess must not lose a property.
      return withMemo(() =>
        walk(
          planTaken(plan, value, context),
          value,
          context.validator ? context : { ...context, filter: undefined },
        ),
      )
  }
}

export const tryWalk = (plan: Plan, value: unknown, context: WalkContext): Outcome =>
  tryStep(walk, plan, value, context)

/** A context that keeps only what a plan declares, and adds nothing. */
export const onlyDeclared = (context: WalkContext): WalkContext => ({
  ...context,
  filter: 'response',
  fill: undefined,
})

/**
 * Converts one value by several plans, and keeps what each declares. Where two declare the same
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
  let result = walk(first, value, filtered)
  if (all) for (const plan of others) result = merge(result, walk(plan, value, filtered))
  else if (!keepsAll(result, value)) {
    const declared = onlyDeclared(context)
    for (const plan of others) result = merge(result, tryWalk(plan, value, declared).value)
  }
  return context.filter ? result : merge(result, value, true)
}

export function walkList(plan: ValuePlan, list: unknown[], context: WalkContext): unknown[] {
  // A copy has just the room that it needs, which an array that grows does not.
  const items = [...list]
  for (let index = 0; index < items.length; index++) {
    items[index] = stepInto(walk, index, plan.itemAt(index), items[index], context)
  }
  return items
}

/** A closed object keeps undeclared properties if it has yet to be validated, to be rejected then. */
export const keepsUndeclared = (
  { closed }: ValuePlan,
  { filter, validator }: WalkOptions,
): boolean => !filter || (closed && filter === 'request' && !validator)

function deepCopy(value: unknown): unknown {
  if (value instanceof Date) return new Date(value)
  return isPlain(value) ? mapEntries(value, deepCopy) : value
}

/** A field's serialized default. It is a new value each time, since a handler may change it. */
export const defaultFor = ({ defaultValue }: PlannedField): unknown =>
  deepCopy(typeof defaultValue === 'function' ? defaultValue() : defaultValue)

export function walkObject(
  plan: ValuePlan,
  object: Record<string, unknown>,
  context: WalkContext,
): object {
  const kept: Record<string, unknown> = keepsUndeclared(plan, context) ? { ...object } : {}
  for (const field of plan.fields) {
    const { key } = field
    let item = propertyOf(object, key)
    if (item === undefined && context.fill === 'defaults') item = defaultFor(field)
    if (item !== undefined) kept[key] = stepInto(walk, key, field.plan, item, context)
    else if (context.fill && field.mayBeUndefined) kept[key] = item
  }
  if (!plan.open) return kept
  for (const key of otherKeys(plan, object)) {
    const rest = plan.restFor(key)
    if (rest) kept[key] = stepInto(walk, key, rest, object[key], context)
    // TypeBox types a record's keys as any number, but its pattern accepts only some.
    else if (context.visitor.sending && +key && plan.restFor('1')) {
      throw Error(`cannot have the key ${key}`)
    }
  }
  return kept
}

/** Converts a whole value, and reports an error with its path. */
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
