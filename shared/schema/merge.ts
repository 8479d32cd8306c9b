import { isObject } from './shape.js'

const isPlain = (value: unknown): value is Record<string, unknown> =>
  isObject(value) && (Array.isArray(value) || Object.getPrototypeOf(value) === Object.prototype)

/**
 * Joins what two members of an intersection made of one value. What either has converted beats what
 * the other passed through.
 */
export function merge(kept: unknown, more: unknown, original: unknown): unknown {
  if (kept === original) return more
  if (more === original || !isPlain(kept)) return kept
  if (!isPlain(more)) return more
  const joined = Object.assign(Array.isArray(kept) ? [] : {}, kept)
  for (const key of Object.keys(more)) {
    if (key !== '__proto__') {
      joined[key] = Object.hasOwn(kept, key)
        ? merge(kept[key], more[key], (original as typeof kept | undefined)?.[key])
        : more[key]
    }
  }
  return joined
}
