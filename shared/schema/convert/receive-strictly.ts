// The client trusts its server, and revives whatever looks like a date. A server trusts nobody, and
// a Standard Schema library cannot tell what a value was before it was revived. So these visitors
// reject what would arrive changed.
import { isObject, isPlain, originalIfSame } from '../../values.js'
import { isMemoizing } from '../memo.js'
import { hasFallback } from '../plan/alternatives.js'
import { failedDiscriminator } from '../plan/members.js'
import { expectedMessage } from '../plan/messages.js'
import type { Plan, UnionPlan, ValuePlan } from '../plan/plan.js'
import { hasType } from '../plan/value-plan.js'
import { DIGITS_EXPECTED, MOST_DIGITS } from '../scalars/bigint.js'
import { DATE_EXPECTED, parseDate, startsWithDate } from '../scalars/date.js'
import { isPastSafeRange, UNSAFE_INTEGER } from '../scalars/number.js'
import type { Visitor, WalkContext } from './context.js'
import { receiving } from './receive.js'
import { revive } from './revive.js'
import { walk } from './walk.js'

type ReadScalar = (plan: ValuePlan, wire: unknown) => unknown

const isOnlyInteger = ({ types }: ValuePlan): boolean =>
  !!types?.includes('integer') && !types.includes('number')

/** Revives a scalar, or throws if that cannot be done exactly. */
function readExactly(plan: ValuePlan, wire: unknown): unknown {
  if (typeof wire === 'number') {
    if (!isFinite(wire) || (isPastSafeRange(wire) && isOnlyInteger(plan))) {
      throw Error(UNSAFE_INTEGER)
    }
  }
  if (typeof wire !== 'string' || !plan.types) return wire
  if (plan.types.includes('Date')) {
    const date = parseDate(wire)
    if (!date && startsWithDate(wire)) throw Error(DATE_EXPECTED)
    return date ?? wire
  }
  if (!plan.types.includes('bigint')) return wire
  if (wire.length > MOST_DIGITS + 1) throw Error(DIGITS_EXPECTED)
  return revive(plan, wire, {})
}

function receiveValue(
  plan: ValuePlan,
  wire: unknown,
  context: WalkContext,
  read: ReadScalar,
): unknown {
  if (!isObject(wire)) return read(plan, wire)
  const value = receiving.value(plan, wire, context) as object
  // Overlapping members then share what none of them changes, in place of each holding a copy.
  return isMemoizing() && isPlain(wire) ? originalIfSame(wire, value) : value
}

/** For a value that the plan's validator has accepted. */
export const exact: Visitor = {
  ...receiving,
  value: (plan, wire, context) => receiveValue(plan, wire, context, readExactly),
}

function overlapForLibrary(
  union: UnionPlan,
  members: Plan[],
  wire: unknown,
  context: WalkContext,
): unknown {
  // The library is certain to reject it.
  return failedDiscriminator(union, wire) ? wire : receiving.overlap(union, members, wire, context)
}

/** @param underFallback takes over where the library has a fallback */
const forLibrary = (read: ReadScalar, underFallback?: Visitor): Visitor => ({
  ...receiving,
  overlap: overlapForLibrary,
  value(plan, wire, context) {
    if (underFallback && hasFallback(plan)) {
      return walk(plan, wire, { ...context, visitor: underFallback, fill: undefined })
    }
    return receiveValue(plan, wire, context, read)
  },
})

/** Leaves a scalar that cannot be read as it is, for the library to report. */
export const lenient = /* @__PURE__ */ forLibrary((plan, wire) => {
  try {
    return readExactly(plan, wire)
  } catch {
    return wire
  }
})

/** For JSON that a library is about to parse. */
export const exactJson = /* @__PURE__ */ forLibrary(readExactly, lenient)

/** As `exactJson`, for what was text. A library would coerce `0x10`, or nothing at all, to a number. */
export const exactText = /* @__PURE__ */ forLibrary((plan, wire) => {
  const value = readExactly(plan, wire)
  if (!hasType(plan, value)) throw Error(expectedMessage(plan))
  return value
}, lenient)
