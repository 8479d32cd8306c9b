import { isFile, isObject } from '../../values.js'
import type { Plan, UnionPlan, ValuePlan } from '../plan/plan.js'
import {
  attempt,
  createContext,
  unwrap,
  type Outcome,
  type Visitor,
  type WalkContext,
} from './context.js'
import { markHandled } from './promises.js'
import { revive } from './revive.js'
import { rank } from './score.js'
import { membersForText } from './transforms.js'
import { walk, walkList, walkObject, walkTogether } from './walk.js'

function receiveValue(plan: ValuePlan, wire: unknown, context: WalkContext): unknown {
  if (!isObject(wire)) return revive(plan, wire, context)
  if (Array.isArray(wire)) return walkList(plan, wire, context)
  return isFile(wire) || wire instanceof Date ? wire : walkObject(plan, wire, context)
}

/** The members that match a serialized value, best first. */
export function matchingMembers(
  union: UnionPlan,
  candidates: Plan[],
  wire: unknown,
  context: WalkContext,
): Plan[] {
  const members = typeof wire === 'string' ? membersForText(candidates, wire) : candidates
  const passed = context.validator?.membersPassed(union, members, wire)
  if (passed && passed.length < 2) return passed
  return rank(passed ?? members, wire, context)
    .filter(({ score }) => passed || score >= 0)
    .map(({ plan }) => plan)
}

function receiveOverlap(
  union: UnionPlan,
  members: Plan[],
  wire: unknown,
  context: WalkContext,
): unknown {
  const matching = matchingMembers(union, members, wire, context)
  // A newer server may send what matches no member. The codecs in the rest of it still have to run.
  const plans = matching.length ? matching : rank(members, wire, context).map(({ plan }) => plan)
  const merges = isObject(wire) && context.filter !== 'response'
  let failed: Outcome | undefined
  // A member whose decoder throws has rejected the value.
  for (const [index, plan] of plans.entries()) {
    const outcome = attempt(context, () =>
      merges && matching[index + 1]
        ? walkTogether(matching.slice(index), wire, context)
        : walk(plan, wire, context),
    )
    if (!outcome.path) return outcome.value
    failed ??= outcome
  }
  return matching.length || context.filter ? unwrap(failed!, context) : wire
}

/** From serialized values to the program's: dates and big integers are revived, and decoders run. */
export const receiving: Visitor = {
  sending: false,
  value: receiveValue,
  codec({ codec, inner }, wire, context) {
    const value = walk(inner, wire, context)
    return codec.decode ? markHandled(codec.decode(value)) : value
  },
  overlap: receiveOverlap,
}

/** Whether a JSON value has a plan's structure. */
export const matchesAsJson = (plan: Plan, wire: unknown): boolean =>
  rank([plan], wire, createContext(receiving, {}))[0].score >= 0
