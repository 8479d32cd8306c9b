import { inspect, isDeepStrictEqual } from 'node:util'

/** Asserts strict deep equality, prototypes included, with one line for a table's row. */
export const same = (t, found, wanted, title) =>
  t.ok(isDeepStrictEqual(found, wanted), title, {
    found: inspect(found, { depth: 9 }).slice(0, 900),
    wanted: inspect(wanted, { depth: 9 }).slice(0, 900),
  })
