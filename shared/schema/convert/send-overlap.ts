// Chooses the member that sends a value, where several members of a union could.
import { isObject } from '../../values.js'
import { standardOf, type StandardResult } from '../libraries/standard.js'
import { converts } from '../plan/converts.js'
import { librarySchemaOf } from '../plan/keywords.js'
import type { Plan, UnionPlan } from '../plan/plan.js'
import type { WalkContext } from './context.js'
import { merge } from './merge.js'
import { markHandled } from './promises.js'
import { matchingMembers, receiving } from './receive.js'
import { candidatesFor, rank } from './score.js'
import { onlyDeclared, tryWalk, walk, walkTogether } from './walk.js'

export const AMBIGUOUS = 'would be read back as another member of its union'

/**
 * Whether it is harmless that a scalar is read back as another member's: the library transforms
 * that member's value, or transforms this one into it.
 */
export function isTransformedAnyway(member: Plan, value: unknown, read: unknown): boolean {
  const schema = librarySchemaOf(member)
  const parse = (input: unknown): unknown =>
    (markHandled(standardOf(schema!)!.validate(input)) as StandardResult).value ?? input
  return !!schema && (parse(read) !== read || parse(value) === read)
}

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
  const isRestored = (): boolean => {
    const read = tryWalk(union, wire, { ...reading, validator: undefined }).value
    return read === value || isTransformedAnyway(plan, value, read)
  }
  // A scalar that several members accept, or that a receiver with no validator could take for
  // another type, is simply tried.
  const isDoubtful =
    matching.length > 1 || (context.validator && wire === value && plan.kind !== 'codec')
  if (!isObject(value) && isDoubtful) return isRestored()
  const [read = plan] = matchingMembers(union, candidatesFor(union, wire, reading), wire, reading)
  const readsAlike = context.medium !== 'text' && !converts(read) && !converts(plan)
  if (read === plan || readsAlike) return true
  if (!isObject(value)) return isRestored()
  return matching.includes(read) && JSON.stringify(wireOf(read)) === JSON.stringify(wire)
}

/** Of two members, the second only if it keeps all that the first does, and more. */
function fuller(first: Plan, second: Plan, value: unknown, context: WalkContext): Plan {
  const [one, other] = [first, second].map(
    (plan) => tryWalk(plan, value, onlyDeclared(context)).value,
  )
  return merge(one, other) !== one && merge(other, one) === other ? second : first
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
  if (!chosen) throw Error(AMBIGUOUS)
  return matching.length > 1 && isObject(value) && context.filter !== 'response'
    ? walkTogether([chosen, ...matching], value, context)
    : walk(chosen, value, context)
}
