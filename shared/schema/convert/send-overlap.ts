// Chooses the member that sends a value, where several members of a union could.
import { isObject } from '../../values.js'
import { converts } from '../plan/converts.js'
import type { Plan, UnionPlan } from '../plan/plan.js'
import type { WalkContext } from './context.js'
import { merge } from './merge.js'
import { matchesAsJson, matchingMembers, receiving } from './receive.js'
import { candidatesFor, rank } from './score.js'
import { acceptsText, isTransformedAlike, toJson, transformed } from './transforms.js'
import { onlyDeclared, tryWalk, walk, walkTogether } from './walk.js'

export const AMBIGUOUS = 'would be read back as another member of its union'

/** Whether a receiver's own choice of member would restore the value that `plan` sends. */
function roundTrips(
  union: UnionPlan,
  plan: Plan,
  matching: Plan[],
  value: unknown,
  context: WalkContext,
): boolean {
  const wireOf = (member: Plan): unknown => tryWalk(member, value, context).value
  const wire = wireOf(plan)
  const reading: WalkContext = { ...context, visitor: receiving }
  // A scalar that several members accept, or that a receiver with no validator could take for
  // another type, is simply tried.
  const isDoubtful =
    !isObject(value) &&
    (matching.length > 1 || (context.validator && wire === value && plan.kind !== 'codec'))
  if (isDoubtful && tryWalk(union, wire, { ...reading, validator: undefined }).value === value) {
    return true
  }
  const [read = plan] = matchingMembers(union, candidatesFor(union, wire, reading), wire, reading)
  const readsAlike = context.medium !== 'text' && !converts(read) && !converts(plan)
  if (!isDoubtful && (read === plan || readsAlike)) return true
  if (
    !isObject(wire) &&
    isTransformedAlike(plan, value, read, tryWalk(read, wire, reading).value)
  ) {
    return true
  }
  return !isDoubtful && matching.includes(read) && toJson(wireOf(read)) === toJson(wire)
}

/** Of two members, the second only if it keeps all that the first does, and names more. */
function fuller(first: Plan, second: Plan, value: unknown, context: WalkContext): Plan {
  // A record keeps any key, and its encoder may accept values that are not meant for it.
  if (second.kind === 'value' && second.open) return first
  const [one, other] = [first, second].map(
    (plan) => tryWalk(plan, value, onlyDeclared(context)).value,
  )
  const keepsMore = merge(one, other) !== one && merge(other, one) === other
  // A library would read the second's encoded value by the first, if that accepts it.
  return keepsMore && !matchesAsJson(first, other) ? second : first
}

/** A date that is transformed to text would yield to a string member, so that text is sent instead. */
function sendTransformed(
  union: UnionPlan,
  member: Plan,
  value: unknown,
  context: WalkContext,
): unknown {
  const text = transformed(member, value)
  const isSendable =
    typeof text === 'string' &&
    typeof value !== 'string' &&
    union.members.some((other) => acceptsText(other, text) && transformed(other, text) === text)
  if (!isSendable) throw Error(AMBIGUOUS)
  return walk(union, text, context)
}

export function sendOverlap(
  union: UnionPlan,
  members: Plan[],
  value: unknown,
  context: WalkContext,
): unknown {
  const ranked = rank(members, value, context)
  const passing = (variant: WalkContext): Plan[] =>
    ranked.flatMap(({ plan, score }) => {
      const outcome = score >= 0 && tryWalk(plan, value, variant)
      return outcome && !outcome.path
        ? (context.validator?.membersPassed(union, [plan], outcome.value) ?? plan)
        : []
    })
  const matching = passing(context)
  // A member may count a property that it strips. Failing that, the nearest one throws the most
  // useful error, or returns what validation will reject.
  if (!matching.length) {
    return walk(passing({ ...context, filter: undefined })[0] ?? ranked[0].plan, value, context)
  }
  // A score cannot see what a codec keeps, so the results are compared too.
  const fullest = matching.reduce((best, plan) => fuller(best, plan, value, context))
  const chosen = [fullest, ...matching].find(
    (plan) => context.skipCodecs || roundTrips(union, plan, matching, value, context),
  )
  if (!chosen) return sendTransformed(union, matching[0], value, context)
  return matching.length > 1 && isObject(value) && context.filter !== 'response'
    ? walkTogether([chosen, ...matching], value, context)
    : walk(chosen, value, context)
}
