import { isObject } from '../../../shared/schema/shape.js'

/** Keys that describe where a shape is defined, not what it accepts. */
const LOCATION_KEYS = ['~source', '~serial', '$ref', '$defs']

/** Whether two shapes, or two values of a keyword, are structurally equal. They may be cyclic. */
export function isSame(a: unknown, b: unknown, assumed = new Map<object, Set<object>>()): boolean {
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
