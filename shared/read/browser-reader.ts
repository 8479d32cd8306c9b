import { Check } from 'typebox/schema'
import { checkUrl, RouteChecker } from '../contract/check-url.js'
import type { Route } from '../contract/route.js'
import { withoutMark } from '../pattern/fragment.js'
import { BROKEN_MESSAGE, isBroken } from '../pattern/percent.js'
import { createValidators } from '../schema/validation.js'
import { RouteReader } from './route-reader.js'
import type { Validation } from './validation.js'

/** Interpreted validation needs no `eval`, and a page reads too few URLs to repay compiling. */
export const validatorOf = /* @__PURE__ */ createValidators(
  (schema) => (value) => Check(schema, value),
)

const readers = new WeakMap<Route, RouteReader>()

/** A route's reader. Making one throws if a schema of its URL cannot be serialized. */
export function readerOf(route: Route): RouteReader {
  let reader = readers.get(route)
  if (!reader) {
    checkUrl(new RouteChecker(route, validatorOf))
    readers.set(route, (reader = new RouteReader(route, validatorOf)))
  }
  return reader
}

/** Validates a decoded fragment, which has no `#`. An empty one is absent. */
export function readHash(
  { spec }: Route,
  hash: string,
  validation: Validation,
): string | undefined {
  if (!hash) return
  if (isBroken(hash)) validation.add('hash', [], BROKEN_MESSAGE)
  else if (spec.hash?.map(withoutMark).includes(hash) === false) {
    validation.add('hash', [], `must be one of ${spec.hash.join(', ')}`)
  }
  return hash
}
