// The client trusts its server, and revives whatever looks like a date. A server trusts nobody, and
// a Standard Schema library cannot tell what a value was before it was revived. So these refuse
// what would arrive changed.

import type { Visitor } from '../convert/context.js'
import type { ValuePlan } from '../plan/plan.js'
import { receiving } from '../convert/receive.js'
import { revive } from '../convert/revive.js'
import { hasType } from '../plan/value-plan.js'
import { walk } from '../convert/walk.js'
import { DATE_EXPECTED, parseDate } from '../scalars/date.js'
import { isObject } from '../shape.js'
import { DIGITS_EXPECTED, MOST_DIGITS, UNSAFE_INTEGER } from './exact-numbers.js'
import { expected } from './messages.js'

const isOnlyInteger = ({ types }: ValuePlan): boolean =>
  !!types?.includes('integer') && !types.includes('number')

/** A wire scalar as a program holds it. It throws for one that cannot be read exactly. */
function readExactly(plan: ValuePlan, wire: unknown): unknown {
  if (typeof wire === 'number') {
    const isRounded = isOnlyInteger(plan) && Math.abs(wire) > Number.MAX_SAFE_INTEGER
    if (isRounded || !isFinite(wire)) throw Error(UNSAFE_INTEGER)
  }
  if (typeof wire !== 'string' || !plan.types) return wire
  if (plan.types.includes('Date')) {
    const date = parseDate(wire)
    if (!date && /^[+-]?\d{4,6}-\d\d-\d\d/.test(wire)) throw Error(DATE_EXPECTED)
    return date ?? wire
  }
  if (!plan.types.includes('bigint')) return wire
  if (wire.length > MOST_DIGITS + 1) throw Error(DIGITS_EXPECTED)
  return revive(plan, wire, {})
}

function withScalars(
  read: (plan: ValuePlan, wire: unknown) => unknown,
  fallback?: Visitor,
): Visitor {
  return {
    sending: false,
    codec: receiving.codec,
    overlap: receiving.overlap,
    value(plan, wire, context) {
      if (fallback && hasFallback(plan)) return walk(plan, wire, { ...context, visitor: fallback })
      return isObject(wire) ? receiving.value(plan, wire, context) : read(plan, wire)
    },
  }
}

export const hasFallback = ({ parts }: ValuePlan): boolean =>
  parts.some((part) => part['~fallback'])

/** Leaves a scalar that cannot be read as it is, for the schema's library to judge. */
export const forgiving = withScalars((plan, wire) => {
  try {
    return readExactly(plan, wire)
  } catch {
    return wire
  }
})

/** For a value that the validator has passed. */
export const exact = withScalars(readExactly)

/** For JSON that a library is about to judge. */
export const exactJson = withScalars(readExactly, forgiving)

/**
 * As `exactJson`, for what was text. A library's coercion would take `0x10` or nothing at all for a
 * number.
 */
export const exactText = withScalars((plan, wire) => {
  const value = readExactly(plan, wire)
  if (!hasType(plan, value)) throw Error(expected(plan.shapes.at(-1)!))
  return value
}, forgiving)
