import { replaceEqualDeep } from '@tanstack/query-core'
import { isObject } from '../../shared/values.js'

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

/** Structural sharing that keeps equal dates, which TanStack Query's own treats as changed. */
export const shareStructure = (old: unknown, fresh: unknown): unknown =>
  replaceEqualDeep(old, withOldDates(old, fresh))
