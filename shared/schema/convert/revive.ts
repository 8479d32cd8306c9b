import { parseDate, parseLocalDate } from '../scalars/date.js'
import { isObject } from '../shape.js'
import type { WalkOptions } from './context.js'
import type { ValuePlan } from '../plan/plan.js'
import { hasType } from '../plan/value-plan.js'

/** The number or boolean that is written as exactly this text, if the plan asks for one. */
export function fromExactText(plan: ValuePlan, text: string): unknown {
  const value = text === 'true' || (text === 'false' ? false : +text)
  const exact = `${value}` === text && isFinite(value as number)
  return exact && plan.types && hasType(plan, value) ? value : text
}

/** A wire value as its reader gets it: in text, a number or a boolean is text too. */
export const asCarried = (wire: unknown, { medium }: WalkOptions): unknown =>
  medium === 'text' && !isObject(wire) && wire !== null ? `${wire}` : wire

/** What a writer meant by a wire value. Anything that it would not have written stays as it is. */
export function revive(plan: ValuePlan, wire: unknown, options: WalkOptions): unknown {
  const text = asCarried(wire, options)
  if (typeof text !== 'string') return wire
  if (plan.types?.includes('Date') && /^[+-]?\d{4,6}-\d\d-\d\d(T|$)/i.test(text)) {
    // Other software may leave the zone out, and then means the reader's own.
    const date = parseDate(text) ?? parseLocalDate(text)
    if (!date) throw Error('is an invalid date')
    return date
  }
  if (plan.types?.includes('bigint') && /^-?\d+$/.test(text) && hasType(plan, BigInt(text))) {
    return BigInt(text)
  }
  return options.medium === 'text' ? fromExactText(plan, text) : text
}
