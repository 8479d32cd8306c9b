import type { ValuePlan } from './plan.js'

export type Bound = number | bigint

/** What is bounded: a number or a big integer, a date, a text's code points, or a list's items. */
export type Measure = '' | 'Timestamp' | 'Length' | 'Items'

/** An absent inclusive bound is infinite. */
export interface Bounds {
  readonly minimum: Bound
  readonly maximum: Bound
  readonly exclusiveMinimum: Bound
  readonly exclusiveMaximum: Bound
}

/** The tightest bounds that a plan has for one measure. */
export function boundsOf({ parts }: Pick<ValuePlan, 'parts'>, measure: Measure): Bounds {
  const tightest = (keyword: string, loosest: number): Bound =>
    parts.reduce<Bound>((bound, part) => {
      const own = part[keyword + measure] as Bound
      return (loosest < 0 ? own > bound : own < bound) ? own : bound
    }, loosest)
  const isCount = measure === 'Length' || measure === 'Items'
  return {
    minimum: tightest(isCount ? 'min' : 'minimum', -Infinity),
    maximum: tightest(isCount ? 'max' : 'maximum', Infinity),
    exclusiveMinimum: tightest('exclusiveMinimum', -Infinity),
    exclusiveMaximum: tightest('exclusiveMaximum', Infinity),
  }
}

/** The first bound that an amount breaks, if any. */
export function brokenBound(amount: Bound, bounds: Bounds): keyof Bounds | undefined {
  if (amount < bounds.minimum) return 'minimum'
  if (amount > bounds.maximum) return 'maximum'
  if (amount <= bounds.exclusiveMinimum) return 'exclusiveMinimum'
  if (amount >= bounds.exclusiveMaximum) return 'exclusiveMaximum'
}

/** The bounds on a list's length. A tuple with no schema for further items has none of those. */
export function itemBoundsOf(plan: ValuePlan): Bounds {
  const bounds = boundsOf(plan, 'Items')
  const tupleLengths = plan.parts.map(({ items, prefixItems = [] }) => {
    if (Array.isArray(items)) return items.length
    return items === false ? prefixItems.length : Infinity
  })
  return { ...bounds, maximum: Math.min(Number(bounds.maximum), ...tupleLengths) }
}

/** Whether a text's length is within bounds. A code point is one or two units, so few need counting. */
export function hasLength(text: string, bounds: Bounds): boolean {
  const { length } = text
  if (length <= bounds.maximum && length / 2 >= bounds.minimum) return true
  return length / 2 <= bounds.maximum && !brokenBound([...text].length, bounds)
}
