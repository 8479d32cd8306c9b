// Overlapping members of a recursive union each visit the same children, which takes time
// exponential in the depth. So while such a union is being decided, results are memoized.
import { isPlain } from '../values.js'

/** Work of up to this many steps is repeated: storing all of it would outweigh the value itself. */
const CHEAP = 24

type Table = Map<unknown, unknown>

// All of this work is synchronous, so one table serves every walk.
const results: Table = /* @__PURE__ */ new Map()
let scopes = 0
let steps = 0

export const isMemoizing = (): boolean => scopes > 0

/** Runs some work with `isMemoizing` true. The table is emptied when the outermost scope ends. */
export function withMemo<Result>(work: () => Result): Result {
  scopes++
  try {
    return work()
  } finally {
    if (!--scopes && results.size) results.clear()
  }
}

/**
 * Does some work on a value, unless its result is known.
 *
 * @param keys all that the result depends on, beside the value
 */
export function memoize<Result>(keys: unknown[], value: unknown, work: () => Result): Result {
  const before = steps++
  let table: Table | undefined = results
  for (let at = 0; table && at < keys.length; at++) table = table.get(keys[at]) as Table | undefined
  if (table?.has(value)) return table.get(value) as Result
  if (isPlain(value)) steps += (Array.isArray(value) ? value : Object.keys(value)).length
  const result = withMemo(work)
  if (scopes && steps - before > CHEAP) {
    const tableAt = (outer: Table, key: unknown): Table =>
      (outer.get(key) ?? outer.set(key, new Map()).get(key)) as Table
    keys.reduce(tableAt, results).set(value, result)
    // From now on it costs one lookup.
    steps = before + 1
  }
  return result
}
