import { Check } from 'typebox/schema'
import { RouteCheck } from '../contract/check-route.js'
import type { Route } from '../contract/route.js'
import { withoutMark } from '../pattern/fragment.js'
import { BROKEN_MESSAGE, isBroken } from '../pattern/percent.js'
import { createValidators } from '../schema/validation/schema-validator.js'
import type { Validation } from './validation.js'
import { RouteReader } from './route-reader.js'

/** Interpreted checks: they need no `eval`, and a page reads too few URLs to repay compiling. */
export const validatorOf = /* @__PURE__ */ createValidators(
  (schema) => (value) => Check(schema, value),
)

const readers = new WeakMap<Route, RouteReader>()

/** A route's reader. Making one throws if a schema of its URL cannot travel. */
export function readerOf(route: Route): RouteReader {
  let reader = readers.get(route)
  if (!reader) {
    new RouteCheck(route, validatorOf).url()
    readers.set(route, (reader = new RouteReader(route, validatorOf)))
  }
  return reader
}

/** Checks a decoded fragment, which has no `#`. An empty one is absent. */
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
