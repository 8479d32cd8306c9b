import { isFile, isObject } from '../shape.js'
import { rank } from './score.js'
import { createContext, unwrap, type Visitor, type WalkContext } from './context.js'
import type { Plan, UnionPlan, ValuePlan } from '../plan/plan.js'
import { revive } from './revive.js'
import { tryWalk, walk, walkList, walkObject, walkTogether } from './walk.js'

function receiveValue(plan: ValuePlan, wire: unknown, context: WalkContext): unknown {
  if (!isObject(wire)) return revive(plan, wire, context)
  if (Array.isArray(wire)) return walkList(plan, wire, context)
  return isFile(wire) || wire instanceof Date ? wire : walkObject(plan, wire, context)
}

/** The members that a reader would try for a value, best first; none if none fits. */
export function membersToRead(
  union: UnionPlan,
  members: Plan[],
  wire: unknown,
  context: WalkContext,
): Plan[] {
  const passed = context.planValidator?.membersPassed(union, members, wire)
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
  const fitting = membersToRead(union, members, wire, context)
  // A newer server may send what fits no member. The codecs beside the misfit still have to run.
  const candidates = fitting.length ? fitting : rank(members, wire, context).map(({ plan }) => plan)
  // A member whose decoder throws has refused the value.
  const index = candidates.findIndex((plan) => !tryWalk(plan, wire, context).path)
  if (index < 0 && !fitting.length && !context.filter) return wire
  if (index >= 0 && fitting.length > index + 1 && isObject(wire) && context.filter !== 'response') {
    return walkTogether(fitting.slice(index), wire, context)
  }
  return unwrap(tryWalk(candidates[index] ?? candidates[0], wire, context), context)
}

/** From the wire's values to the program's: dates and big integers revive, and decoders run. */
export const receiving: Visitor = {
  sending: false,
  value: receiveValue,
  codec({ codec, inner }, wire, context) {
    const value = walk(inner, wire, context)
    return codec.decode ? codec.decode(value) : value
  },
  overlap: receiveOverlap,
}

/** Whether a wire value has a plan's structure. */
export function fitsAsJson(plan: Plan, wire: unknown): boolean {
  return rank([plan], wire, createContext(receiving, {}))[0].score >= 0
}
