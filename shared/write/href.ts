import type { InputArguments, RouteLike, UrlInput } from '../contract/route-types.js'
import type { Route } from '../contract/route.js'
import { toRoute } from '../contract/to-route.js'
import type { Checked, PatternMistake } from '../pattern/types/pattern-types.js'
import { RouteError } from '../route-error.js'
import type { InferredAs } from '../type-helpers/inferred-as.js'
import type { BuiltUrl, InputIn } from './types/built-url.js'
import { writeUrl, type UrlParts } from './write-url.js'

/** A route, or the GET route that a bare pattern stands for. */
export type AsRoute<Target> = Target extends string
  ? Route<'GET', Target, {}, []>
  : Target extends RouteLike
    ? Target
    : never

/** A route or a pattern. An invalid pattern becomes an error message. */
export type CheckedTarget<Target> = Target extends string
  ? Checked<Target, PatternMistake<Target>>
  : Target

/**
 * Builds the URL of a route or of a bare pattern: its path, query and fragment. Its type is the
 * exact literal where the params are literals, and otherwise a template literal.
 *
 * @throws RouteError `INVALID_VALUE` for a value that would not be parsed back unchanged.
 * @example
 * href(contract.books.show, { params: { id: 7 } }) // '/books/7'
 */
export function href<Target extends RouteLike | string, const Given extends readonly unknown[]>(
  target: CheckedTarget<Target>,
  ...input: InferredAs<Given, InputArguments<UrlInput<AsRoute<Target>>>>
): NoInfer<BuiltUrl<AsRoute<Target>, InputIn<Given>>>
export function href(target: Route | string, input?: UrlParts): string {
  return writeUrl(toRoute(target), input)
}

/**
 * As `href`, but returns `undefined` where that would throw.
 *
 * @example
 * const link = tryHref(contract.users.show, { params: { name: typed } }) ?? href(contract.home)
 */
export function tryHref<Target extends RouteLike | string, const Given extends readonly unknown[]>(
  target: CheckedTarget<Target>,
  ...input: InferredAs<Given, InputArguments<UrlInput<AsRoute<Target>>>>
): NoInfer<BuiltUrl<AsRoute<Target>, InputIn<Given>>> | undefined
export function tryHref(target: Route | string, input?: UrlParts): string | undefined {
  try {
    return writeUrl(toRoute(target), input)
  } catch (error) {
    if (!(error instanceof RouteError)) throw error
  }
}
