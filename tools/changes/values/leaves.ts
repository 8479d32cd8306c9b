// Extracts from a plan what a comparison needs: its leaves, types, ranges and constants.

import { DEFAULT_LIMITS } from '../../../shared/read/limits.js'
import type { Plan, ValuePlan } from '../../../shared/schema/plan/plan.js'
import { isObject, type Shape } from '../../../shared/schema/shape.js'

const JSON_TYPES = ['string', 'number', 'boolean', 'null', 'array', 'object']

const isNever = (part: Shape): boolean =>
  (part as unknown) === false ||
  (isObject(part.not) && Object.keys(part.not).every((key) => key[0] === '~'))

/** Flattens a plan into value plans, which together accept at least everything that it does. */
export function leavesOf(plan: Plan): ValuePlan[] {
  switch (plan.kind) {
    case 'value':
      return plan.parts.some(isNever) ? [] : [plan]
    case 'codec':
      return leavesOf(plan.inner)
    case 'union':
      return plan.members.flatMap(leavesOf)
    case 'intersection':
      return leavesOf(plan.members[0])
    case 'conditional':
      return [true, false].flatMap((met) => leavesOf(plan.planWhen(plan.conditions.map(() => met))))
  }
}

/** Whether a plan's leaves accept exactly what the plan does. */
export function isPlain(plan: Plan): boolean {
  if (plan.kind !== 'union') return plan.kind === 'value'
  if (!plan.members.every(isPlain)) return false
  // A `oneOf` rejects a value that two members accept.
  const { discriminator } = plan
  const isDiscriminated =
    discriminator &&
    [...discriminator.members.values()].every(
      ([only, other]) => !other && (only as ValuePlan).required.includes(discriminator.key),
    )
  return (
    !plan.exclusive ||
    JSON_TYPES.every(
      (type) =>
        plan.membersOfType(type, false).length < 2 || (type === 'object' && isDiscriminated),
    )
  )
}

export const typesIn = ({ types }: ValuePlan): string[] =>
  (types ?? JSON_TYPES).filter((type) => type !== 'undefined')

/** The value of a keyword in each part that has it. */
export const keywordIn = <Value = unknown>({ parts }: ValuePlan, keyword: string): Value[] =>
  parts.filter((part) => part[keyword] !== undefined).map((part) => part[keyword] as Value)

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
  const bounds = (keyword: string): number[] =>
    keywordIn(leaf, type === 'Date' ? `${keyword}Timestamp` : keyword).map(Number)
  const limit = type === 'integer' ? Number.MAX_SAFE_INTEGER : Infinity
  const min = Math.max(
    -limit,
    ...bounds('minimum'),
    ...bounds('exclusiveMinimum').map((bound) => nextAfter(bound, 1, isInteger)),
  )
  const max = Math.min(
    limit,
    ...bounds('maximum'),
    ...bounds('exclusiveMaximum').map((bound) => nextAfter(bound, -1, isInteger)),
  )
  return isInteger ? { min: Math.ceil(min), max: Math.floor(max) } : { min, max }
}

export function lengthRangeOf(leaf: ValuePlan, of: 'Length' | 'Items'): Range {
  // A list of `items` is a tuple, as TypeBox means it.
  const lengthOf = (items: unknown): number => {
    if (Array.isArray(items)) return items.length
    return items === false ? leaf.tupleLength : Infinity
  }
  const tuples = of === 'Items' ? keywordIn(leaf, 'items').map(lengthOf) : []
  const max = Math.min(...tuples, ...keywordIn<number>(leaf, `max${of}`))
  const hasLimit = max === Infinity && of === 'Items' && leaf.itemAt(0).types?.includes('file')
  return {
    min: Math.max(0, ...keywordIn<number>(leaf, `min${of}`)),
    max: hasLimit ? DEFAULT_LIMITS.files : max,
  }
}

/** The maximum size of a file. If the schema sets none, it is the server's default limit. */
export const sizeOfFile = (leaf: ValuePlan): number =>
  keywordIn<number>(leaf, 'maxBytes')[0] ??
  keywordIn<number>(leaf, 'maxLength')[0] ??
  DEFAULT_LIMITS.bodyBytes

/** The maximum total size of a field's files. */
export function bytesOfFiles(plan: Plan): number {
  const sizeOf = (own: Plan): number =>
    Math.max(
      0,
      ...leavesOf(own)
        .filter(({ types }) => types?.includes('file'))
        .map(sizeOfFile),
    )
  const lists = leavesOf(plan).filter(
    (leaf) => leaf.types?.includes('array') && sizeOf(leaf.itemAt(0)),
  )
  return Math.max(
    sizeOf(plan),
    ...lists.map((list) => sizeOf(list.itemAt(0)) * lengthRangeOf(list, 'Items').max),
  )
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
