import { isObject } from '../../values.js'
import { keywordValuesOf } from './keywords.js'
import type { Plan, ValuePlan } from './plan.js'

/** Keys that describe where a shape is defined, not what it accepts. */
const LOCATION_KEYS = ['~source', '~serial', '$ref', '$defs']

/** Whether two shapes, or two values of a keyword, are structurally equal. They may be cyclic. */
function isSame(a: unknown, b: unknown, assumed = new Map<object, Set<object>>()): boolean {
  if (!isObject(a) || !isObject(b)) return a === b
  if (Array.isArray(a) !== Array.isArray(b)) return false
  const partners = assumed.get(a) ?? assumed.set(a, new Set()).get(a)!
  if (partners.has(b)) return true
  partners.add(b)
  const keys = new Set([...Object.keys(a), ...Object.keys(b)])
  return [...keys].every(
    (key) => ('~serial' in a && LOCATION_KEYS.includes(key)) || isSame(a[key], b[key], assumed),
  )
}

/** Whether two plans were made from equal schemas. */
export const isSamePlan = (a: Plan, b: Plan): boolean => isSame(a.shapes, b.shapes)

/** Whether the keywords that apply are equal, as for the same member of two unions. */
export const hasSameKeywords = (a: ValuePlan, b: ValuePlan): boolean => isSame(a.parts, b.parts)

/** The values that a plan has for a keyword, and that a baseline lacks. */
export const addedKeywordValues = <Value>(
  baseline: ValuePlan,
  plan: ValuePlan,
  keyword: string,
): Value[] =>
  keywordValuesOf<Value>(plan, keyword).filter(
    (value) => !keywordValuesOf(baseline, keyword).some((own) => isSame(own, value)),
  )
