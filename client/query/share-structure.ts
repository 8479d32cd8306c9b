import { replaceEqualDeep } from '@tanstack/query-core'
import { isObject, isPlain } from '../../shared/values.js'

/** The depth at which `replaceEqualDeep` stops. */
const MAX_DEPTH = 500

/** Whether a value has no cycle, and is shallow enough to compare by recursion. */
function isComparable(value: unknown, seen = new Map<object, boolean>(), depth = 0): boolean {
  // `replaceEqualDeep` also enters objects that have no prototype.
  if (!isObject(value) || (Object.getPrototypeOf(value) && !isPlain(value))) return true
  if (seen.has(value) || depth > MAX_DEPTH) return !!seen.get(value)
  // An object is false here until its contents have been checked, so meeting it again is a cycle.
  seen.set(value, false)
  const result = Object.values(value).every((item) => isComparable(item, seen, depth + 1))
  seen.set(value, result)
  return result
}

/** New data, with the old `Date` wherever it has an equal one. */
function withOldDates(old: unknown, fresh: unknown): unknown {
  if (old === fresh || !isObject(old) || !isObject(fresh)) return fresh
  if (fresh instanceof Date) return old instanceof Date && +old === +fresh ? old : fresh
  if (Array.isArray(fresh)) return fresh.map((item, index) => withOldDates(old[index], item))
  if (Object.getPrototypeOf(fresh) !== Object.prototype) return fresh
  return Object.fromEntries(
    Object.entries(fresh).map(([key, item]) => [key, withOldDates(old[key], item)]),
  )
}

/**
 * Structural sharing that keeps equal dates, which TanStack Query's own treats as changed. Data with
 * a cycle, which a `select` may return, is used as it is: in a copy, its pointers would lead back to
 * the original.
 */
export const shareStructure = (old: unknown, fresh: unknown): unknown =>
  isObject(old) && isComparable(fresh) ? replaceEqualDeep(old, withOldDates(old, fresh)) : fresh
