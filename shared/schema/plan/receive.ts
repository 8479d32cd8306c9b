import { isFile, isObject } from '../shape.js'
import { rank } from './fit.js'
import { createPass, unwrap, type Direction, type Pass } from './pass.js'
import type { Plan, UnionPlan, ValuePlan } from './plan.js'
import { revive } from './revive.js'
import { tryWalk, walk, walkList, walkObject, walkTogether } from './walk.js'

function receiveValue(plan: ValuePlan, wire: unknown, pass: Pass): unknown {
  if (!isObject(wire)) return revive(plan, wire, pass)
  if (Array.isArray(wire)) return walkList(plan, wire, pass)
  return isFile(wire) || wire instanceof Date ? wire : walkObject(plan, wire, pass)
}

/** The members that a reader would try for a value, best first; none if none fits. */
export function membersToRead(
  union: UnionPlan,
  members: Plan[],
  wire: unknown,
  pass: Pass,
): Plan[] {
  const passed = pass.judge?.membersPassed(union, members, wire)
  return rank(passed ?? members, wire, pass)
    .filter(({ score }) => passed || score >= 0)
    .map(({ plan }) => plan)
}

function receiveOverlap(union: UnionPlan, members: Plan[], wire: unknown, pass: Pass): unknown {
  const fitting = membersToRead(union, members, wire, pass)
  // A newer server may send what fits no member. The codecs beside the misfit still have to run.
  const candidates = fitting.length ? fitting : rank(members, wire, pass).map(({ plan }) => plan)
  // A member whose decoder throws has refused the value.
  const index = candidates.findIndex((plan) => !tryWalk(plan, wire, pass).path)
  if (index < 0 && !fitting.length && !pass.filter) return wire
  if (index >= 0 && fitting.length > index + 1 && isObject(wire) && pass.filter !== 'response') {
    return walkTogether(fitting.slice(index), wire, pass)
  }
  return unwrap(tryWalk(candidates[index] ?? candidates[0], wire, pass), pass)
}

/** From the wire's values to the program's: dates and big integers revive, and decoders run. */
export const receiving: Direction = {
  sending: false,
  value: receiveValue,
  codec({ codec, inner }, wire, pass) {
    const value = walk(inner, wire, pass)
    return codec.decode ? codec.decode(value) : value
  },
  overlap: receiveOverlap,
}

/** Whether a wire value has a plan's structure. */
export function fitsAsJson(plan: Plan, wire: unknown): boolean {
  return rank([plan], wire, createPass(receiving, {}))[0].score >= 0
}
