// Chooses the member that sends a value, where several members of a union could.
import { bigintAsText, isObject, typeOf } from '../../values.js'
import { standardOf, type StandardResult } from '../libraries/standard.js'
import { converts, isRevivedType } from '../plan/converts.js'
import { librarySchemaOf } from '../plan/keywords.js'
import type { Plan, UnionPlan } from '../plan/plan.js'
import type { WalkContext } from './context.js'
import { merge } from './merge.js'
import { markHandled } from './promises.js'
import { matchingMembers, receiving } from './receive.js'
import { candidatesFor, rank } from './score.js'
import { onlyDeclared, tryWalk, walk, walkTogether } from './walk.js'

export const AMBIGUOUS = 'would be read back as another member of its union'

const toJson = (value: unknown): string => JSON.stringify(value, bigintAsText)

/**
 * Whether it is harmless that a scalar is read back as another member's, since the library
 * transforms both into the same result.
 *
 * @param isFirst no earlier member revives text, so one that only transforms it to text yields
 */
export function isTransformedAnyway(
  member: Plan,
  value: unknown,
  read: unknown,
  isFirst?: boolean,
): boolean {
  const schema = librarySchemaOf(member)
  if (!schema) return false
  const [arrives, meant] = [read, value].map(
    (input) => (markHandled(standardOf(schema)!.validate(input)) as StandardResult).value ?? input,
  )
  const isAlike = typeof arrives === typeof meant && toJson(arrives) === toJson(meant)
  const yields = isFirst && isRevivedType(typeOf(read)) && typeof arrives === 'string'
  return isAlike || arrives === value || (!!yields && typeof value === 'string')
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
    const isFirst =
      union.members.find((member) => member === plan || member.types?.some(isRevivedType)) === plan
    return read === value || isTransformedAnyway(plan, value, read, isFirst)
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
  return matching.includes(read) && toJson(wireOf(read)) === toJson(wire)
}

/** Of two members, the second only if it keeps all that the first does, and names more. */
function fuller(first: Plan, second: Plan, value: unknown, context: WalkContext): Plan {
  // A record keeps any key, and its encoder may accept values that are not meant for it.
  if (second.kind === 'value' && second.open) return first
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
