import { memoize } from '../schema/validation.js'
import { isPlain, originalIfSame } from '../values.js'

/** Stands for the value of an undeclared key. Validation must see the key, in case it is not allowed. */
export const UNREAD = Symbol('unread')

/** What one plan has read from some fields, with what another has read from the keys that it left. */
export function fillIn(own: unknown, other: unknown): unknown {
  if (own === UNREAD) return other
  if (own === other || !isPlain(own) || !isPlain(other)) return own
  return memoize([fillIn, other], own, () => {
    if (Array.isArray(own)) {
      return originalIfSame(
        own,
        own.map((item, index) => fillIn(item, other[index])),
      )
    }
    const entries = Object.entries({ ...other, ...own })
      .map(([key, item]) => [key, fillIn(item, other[key])] as const)
      // A plan reads nothing from a key that it finds blank.
      .filter(([key, item]) => item !== undefined && (item !== UNREAD || Object.hasOwn(own, key)))
    return originalIfSame(own, Object.fromEntries(entries))
  })
}
