// Extracts from a plan what a comparison needs: its leaves, types, ranges and constants.

import { DEFAULT_LIMITS } from '../../../shared/read/limits.js'
import {
  alternativesOf,
  boundsOf,
  discriminatorOf,
  filesOf,
  isNever,
  itemBoundsOf,
  membersOfType,
  type Plan,
  type ValuePlan,
} from '../../../shared/schema/index.js'

const JSON_TYPES = ['string', 'number', 'boolean', 'null', 'array', 'object']

/** A plan's alternatives, less those that accept nothing. */
export const leavesOf = (plan: Plan): ValuePlan[] =>
  alternativesOf(plan).filter((leaf) => !isNever(leaf))

/** Whether a plan's leaves accept exactly what the plan does. */
export function isExact(plan: Plan): boolean {
  if (plan.kind !== 'union') return plan.kind === 'value'
  if (!plan.members.every(isExact)) return false
  // A `oneOf` rejects a value that two members accept.
  const discriminator = discriminatorOf(plan)
  const isDiscriminated =
    discriminator &&
    [...discriminator.members.values()].every(
      ([only, other]) => !other && (only as ValuePlan).required.includes(discriminator.key),
    )
  return (
    !plan.exclusive ||
    JSON_TYPES.every(
      (type) => membersOfType(plan, type).length < 2 || (type === 'object' && isDiscriminated),
    )
  )
}

export const typesIn = ({ types }: ValuePlan): string[] =>
  (types ?? JSON_TYPES).filter((type) => type !== 'undefined')

export interface Range {
  readonly min: number
  readonly max: number
}

/** The nearest integer or float above (`side` 1) or below (`side` -1) a bound. */
function nextAfter(bound: number, side: 1 | -1, isInteger: boolean): number {
  if (isInteger) return side > 0 ? Math.floor(bound) + 1 : Math.ceil(bound) - 1
  return bound + side * (Math.abs(bound) * Number.EPSILON || Number.MIN_VALUE)
}

/** The inclusive range of a leaf's numbers, or of its dates as timestamps. */
export function numberRangeOf(leaf: ValuePlan, type: string): Range {
  const isInteger = type !== 'number'
  const bounds = boundsOf(leaf, type === 'Date' ? 'Timestamp' : '')
  const inside = (bound: number | bigint, side: 1 | -1): number =>
    isFinite(Number(bound)) ? nextAfter(Number(bound), side, isInteger) : Number(bound)
  const limit = type === 'integer' ? Number.MAX_SAFE_INTEGER : Infinity
  const min = Math.max(-limit, Number(bounds.minimum), inside(bounds.exclusiveMinimum, 1))
  const max = Math.min(limit, Number(bounds.maximum), inside(bounds.exclusiveMaximum, -1))
  return isInteger ? { min: Math.ceil(min), max: Math.floor(max) } : { min, max }
}

export function lengthRangeOf(leaf: ValuePlan, of: 'Length' | 'Items'): Range {
  const { minimum, maximum } = of === 'Items' ? itemBoundsOf(leaf) : boundsOf(leaf, of)
  const hasLimit = maximum === Infinity && of === 'Items' && filesOf(leaf).length > 0
  return {
    min: Math.max(0, Number(minimum)),
    max: hasLimit ? DEFAULT_LIMITS.files : Number(maximum),
  }
}

/** The maximum size of a file. If the schema sets none, it is the server's default limit. */
export const sizeOfFile = (leaf: ValuePlan): number =>
  filesOf(leaf)[0].maxBytes ?? DEFAULT_LIMITS.bodyBytes

/** The maximum total size of a field's files. */
export function bytesOfFiles(plan: Plan): number {
  const { bodyBytes, files } = DEFAULT_LIMITS
  const sizes = filesOf(plan).map(
    ({ maxBytes = bodyBytes, maxCount = files }) => maxBytes * maxCount,
  )
  return Math.max(0, ...sizes)
}

/** A leaf's serialized values of one type, if they are few enough to try each. */
export function constantsOf(leaf: ValuePlan, type: string): unknown[] | undefined {
  if (leaf.values) {
    const own = leaf.values.filter(
      (value) => (value === null ? 'null' : typeof value) === type.replace('integer', 'number'),
    )
    return own.map((value) => (typeof value === 'bigint' ? `${value}` : value))
  }
  if (type === 'null') return [null]
  if (type === 'boolean') return [true, false]
}
