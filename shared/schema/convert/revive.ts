import { isObject } from '../../values.js'
import type { ValuePlan } from '../plan/plan.js'
import { hasType } from '../plan/value-plan.js'
import { parseBigInt } from '../scalars/bigint.js'
import { looksLikeDate, parseDate, parseLocalDate } from '../scalars/date.js'
import { parsePrimitive } from '../scalars/number.js'
import type { WalkOptions } from './context.js'

/** The number or boolean that is formatted as exactly this text, if the plan expects one. */
export function fromExactText(plan: ValuePlan, text: string): unknown {
  const value = parsePrimitive(text)
  return value !== undefined && plan.types && hasType(plan, value) ? value : text
}

/** A value as its receiver gets it: in text, a number or a boolean is text too. */
export const asSerialized = (wire: unknown, { medium }: WalkOptions): unknown =>
  medium === 'text' && !isObject(wire) && wire !== null ? `${wire}` : wire

/** Turns text back into the scalar that a plan expects. Anything else stays as it is. */
export function revive(plan: ValuePlan, wire: unknown, options: WalkOptions): unknown {
  const text = asSerialized(wire, options)
  if (typeof text !== 'string') return wire
  if (plan.types?.includes('Date')) {
    // Other software may leave the zone out, and then means the receiver's own.
    const date = parseDate(text) ?? parseLocalDate(text)
    if (date) return date
    if (looksLikeDate(text)) throw Error('is an invalid date')
  }
  const big = plan.types?.includes('bigint') ? parseBigInt(text, Infinity) : undefined
  if (big !== undefined && hasType(plan, big)) return big
  return options.medium === 'text' ? fromExactText(plan, text) : text
}
