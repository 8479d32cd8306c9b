import { isFile, isObject } from '../shape.js'
import { converts } from '../plan/converts.js'
import { asData, membersFor, rank } from './score.js'
import { unwrap, type Visitor, type WalkContext, type WalkOptions } from './context.js'
import type { Plan, UnionPlan, ValuePlan } from '../plan/plan.js'
import { membersToRead, receiving } from './receive.js'
import { fromExactText } from './revive.js'
import { hasType, allowsType } from '../plan/value-plan.js'
import { start, tryWalk, walk, walkList, walkObject, walkTogether, type OnError } from './walk.js'

const AMBIGUOUS = 'would be read back as another member of its union'

function sendScalar(plan: ValuePlan, value: unknown, { medium }: WalkContext): unknown {
  if (typeof value === 'number' && !isFinite(value)) throw Error('is not a finite number')
  if (medium === 'text') {
    if (value === null && !hasType(plan, value)) throw Error('cannot be null')
    const readsAsOther = typeof value === 'string' && fromExactText(plan, value) !== value
    if (readsAsOther && hasType(plan, value)) throw Error(AMBIGUOUS)
  }
  return typeof value === 'bigint' && medium !== 'state' ? `${value}` : value
}

function sendDate(plan: ValuePlan, date: Date, { medium }: WalkContext): unknown {
  if (isNaN(+date)) throw Error('is an invalid date')
  // A date where JSON wants a string stays a date, for the check to refuse.
  return medium === 'text' || (!medium && allowsType(plan, 'Date')) ? date.toISOString() : date
}

function sendValue(plan: ValuePlan, given: unknown, context: WalkContext): unknown {
  const value = asData(plan, given, context)
  if (!isObject(value)) return sendScalar(plan, value, context)
  if (value instanceof Date) return sendDate(plan, value, context)
  if (Array.isArray(value)) return walkList(plan, value, context)
  if (context.medium && (isFile(value) || (context.medium === 'state' && !plan.types))) return value
  if (Symbol.iterator in value || isFile(value)) throw Error('is not a plain object or an array')
  const looksLikeList =
    context.medium === 'text' && !plan.types && context.path.length && '0' in value
  if (looksLikeList) throw Error('would be read back as an array')
  return walkObject(plan, value, context)
}

/** Whether a reader's own choice of member would give back the value that `plan` sends. */
function comesBack(
  union: UnionPlan,
  plan: Plan,
  fitting: Plan[],
  value: unknown,
  context: WalkContext,
): boolean {
  const wireOf = (member: Plan): unknown => tryWalk(member, value, context).value
  const wire = wireOf(plan)
  const validation: WalkContext = { ...context, sending: false, visitor: receiving }
  // A scalar that several members take, or that a reader with no validator could take for another
  // type, is simply tried.
  const isDoubtful =
    fitting.length > 1 || (context.planValidator && wire === value && plan.kind !== 'codec')
  if (!isObject(value) && isDoubtful) {
    return tryWalk(union, wire, { ...validation, planValidator: undefined }).value === value
  }
  const [read = plan] = membersToRead(union, membersFor(union, wire, validation), wire, validation)
  const readsAlike = context.medium !== 'text' && !converts(read) && !converts(plan)
  if (read === plan || readsAlike) return true
  return fitting.includes(read) && JSON.stringify(wireOf(read)) === JSON.stringify(wire)
}

function sendOverlap(
  union: UnionPlan,
  members: Plan[],
  value: unknown,
  context: WalkContext,
): unknown {
  const ranked = rank(members, value, context)
  const passing = (options: WalkContext): Plan[] =>
    ranked.flatMap(({ plan, score }) => {
      const outcome = score >= 0 && tryWalk(plan, value, options)
      return outcome && !outcome.path
        ? (context.planValidator?.membersPassed(union, [plan], outcome.value) ?? plan)
        : []
    })
  const fitting = passing(context)
  // A member may count a property that it leaves out. Failing that, the nearest one throws the
  // most useful error, or gives what the check will refuse.
  const chosen = fitting.length
    ? fitting.find((plan) => context.skipCodecs || comesBack(union, plan, fitting, value, context))
    : (passing({ ...context, filter: undefined })[0] ?? ranked[0].plan)
  if (!chosen) throw Error(AMBIGUOUS)
  if (fitting.length > 1 && isObject(value) && context.filter !== 'response') {
    return walkTogether([chosen, ...fitting], value, context)
  }
  return unwrap(tryWalk(chosen, value, context), context)
}

/**
 * From the program's values to the wire's: encoders run, a date is ISO text and a bigint is digits.
 */
export const sending: Visitor = {
  sending: true,
  value: sendValue,
  codec: ({ codec, inner }, value, context) => walk(inner, codec.encode(value), context),
  overlap: sendOverlap,
}

/** Converts a value to what travels. */
export const send = (plan: Plan, value: unknown, options: WalkOptions, onError: OnError): unknown =>
  start(sending, plan, value, options, onError)
