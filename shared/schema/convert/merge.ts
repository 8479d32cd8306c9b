import { isObject, isPlain, mapEntries, originalIfSame, typeOf } from '../../values.js'
import { memoize } from '../memo.js'

/**
 * Adds to one value the properties that only another has, at any depth. If there are none, it
 * returns the first value itself.
 *
 * @param reorders returns a copy in any case, whose keys are in the other value's order
 */
export function merge(kept: unknown, more: unknown, reorders?: boolean): unknown {
  if (kept === more || !isPlain(kept) || !isPlain(more) || typeOf(kept) !== typeOf(more)) {
    return kept
  }
  return memoize([merge, reorders, more], kept, () => {
    const own = mapEntries(kept, (item, key) => merge(item, more[key], reorders))
    const merged = Array.isArray(own) ? own : { ...more, ...own }
    return reorders ? merged : originalIfSame(kept, merged)
  })
}

/** Whether a converted value still has every property of the original, at any depth. */
export function keepsAll(kept: unknown, original: unknown): boolean {
  if (kept === original || !isObject(original)) return true
  if (!isPlain(kept) || !isPlain(original)) return false
  const compare = (): unknown =>
    Object.keys(original).every((key) => key in kept && keepsAll(kept[key], original[key])) &&
    original
  // The result is the original that was compared, so that it cannot be taken for another's.
  return memoize([keepsAll], kept, compare) === original
}
