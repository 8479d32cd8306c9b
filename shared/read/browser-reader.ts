import { Check } from 'typebox/schema'
import { RouteCheck } from '../contract/check-route.js'
import type { Route } from '../contract/route.js'
import { withoutMark } from '../pattern/fragment.js'
import { BROKEN_MESSAGE, isBroken } from '../pattern/percent.js'
import { createCheckers } from '../schema/check/checker.js'
import type { Reading } from './reading.js'
import { RouteReader } from './route-reader.js'

/** Interpreted checks: they need no `eval`, and a page reads too few URLs to repay compiling. */
export const checkerOf = /* @__PURE__ */ createCheckers((schema) => (value) => Check(schema, value))

const readers = new WeakMap<Route, RouteReader>()

/** A route's reader. Making one throws if a schema of its URL cannot travel. */
export function readerOf(route: Route): RouteReader {
  let reader = readers.get(route)
  if (!reader) {
    new RouteCheck(route, checkerOf).url()
    readers.set(route, (reader = new RouteReader(route, checkerOf)))
  }
  return reader
}

/** Checks a decoded fragment, which has no `#`. An empty one is absent. */
export function readHash({ spec }: Route, hash: string, reading: Reading): string | undefined {
  if (!hash) return
  if (isBroken(hash)) reading.add('hash', [], BROKEN_MESSAGE)
  else if (spec.hash?.map(withoutMark).includes(hash) === false) {
    reading.add('hash', [], `must be one of ${spec.hash.join(', ')}`)
  }
  return hash
}
