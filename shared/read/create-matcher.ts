import { asContract, listRoutes, type Group } from '../contract/define-contract.js'
import type { HashOf, RouteLike, RouteParams, RouteQuery } from '../contract/route-types.js'
import { internalsOf, type Method, type Route } from '../contract/route.js'
import { decodeLeniently } from '../pattern/percent.js'
import type { Loosely } from '../type-helpers/loosely.js'
import { readerOf, readHash } from './browser-reader.js'
import { toLimits, type Limits } from './limits.js'
import { createOwnPart } from './own-part.js'
import { PathFinder } from './path-finder.js'
import { Validation } from './validation.js'

export interface MatcherOptions {
  /**
   * The origins, schemes or paths that may stand before a path, such as `https://shop.example` or
   * `myapp://`.
   */
  prefixes?: readonly string[] | undefined
  limits?: Loosely<Limits> | undefined
}

/** A match of one route. */
export interface RouteMatch<Name = string, Target extends RouteLike = Route> {
  name: Name
  route: Target
  params: RouteParams<Target>
  query: RouteQuery<Target>
  /** Decoded, without its `#`. */
  hash: HashOf<Target> | undefined
}

/** What a contract's matcher finds: a union that narrows on `name`. */
export type Match<Routes, Head extends string = ''> = string extends keyof Routes
  ? RouteMatch
  : {
      [Key in keyof Routes & (string | number)]: Routes[Key] extends RouteLike
        ? RouteMatch<`${Head}${Key}`, Routes[Key]>
        : Routes[Key] extends string
          ? RouteMatch<`${Head}${Key}`, Route<'GET', Routes[Key], {}, []>>
          : Match<Routes[Key], `${Head}${Key}.`>
    }[keyof Routes & (string | number)]

/**
 * Reads a URL. It returns `undefined` if no route matches, and throws if one does but a value is
 * invalid.
 */
export interface Matcher<Routes> {
  (
    url: string | { readonly href: string },
    method?: Method | (string & {}),
  ): Match<Routes> | undefined
}

const FORGIVE_SLASH = { slash: true }

/** A dot that may be a segment, or a surrogate that may be alone. */
const DOUBTFUL = /(^|\/)\.|[\ud800-\udfff]/

/** Fills in params that have no schema, unless one may be invalid. */
function fillPlainly(params: Record<string, unknown>, names: string[], texts: string[]): boolean {
  for (let index = 0; index < names.length; index++) {
    if (DOUBTFUL.test(texts[index])) return false
    params[names[index]] = texts[index]
  }
  return true
}

/**
 * Makes a function that reads URLs as a server with the same contract would.
 *
 * @throws RouteError `INVALID_SCHEMA` for a schema that a URL cannot carry. The function throws
 * `INVALID_REQUEST`, with issues.
 * @example
 * const match = createMatcher(contract, { prefixes: [location.origin] })
 * const found = match(location.href)
 * if (found?.name === 'books.show') show(found.params.id)
 */
export function createMatcher<const Routes extends Group>(
  contract: Routes,
  options?: MatcherOptions,
): Matcher<Routes>
export function createMatcher(contract: Group, options: MatcherOptions = {}): Matcher<Group> {
  const limits = toLimits(options.limits)
  const ownPart = createOwnPart(options.prefixes)
  const finder = new PathFinder(
    Array.from(listRoutes(asContract(contract)), ([name, route]) => ({
      name,
      route,
      method: route.method,
      reader: readerOf(route),
      checks: internalsOf(route).params.length > 0 || !!route.spec.query,
    })),
  )

  return (given, method) => {
    const url = ownPart(typeof given === 'string' ? given : `${given?.href}`)
    if (url === undefined) return
    const pieces =
      url.includes('?') || url.includes('#') ? /^([^?#]*)\??([^#]*)#?(.*)$/s.exec(url)! : undefined
    const texts: string[] = []
    const variant = finder.find(
      method ? method.toUpperCase() : 'GET',
      pieces ? pieces[1] : url,
      texts,
      FORGIVE_SLASH,
    )
    if (!variant) return

    const { name, route, reader, checks } = variant.item
    const match: RouteMatch = { name, route, params: {}, query: {}, hash: undefined }
    if (!pieces && !checks && fillPlainly(match.params, variant.names, texts)) return match

    const validation = new Validation(route.name, limits)
    reader.params(variant.names, texts, match.params, validation)
    reader.query(
      pieces?.[2] ?? '',
      validation,
      (query) => (match.query = query as RouteMatch['query']),
    )
    if (pieces) match.hash = readHash(route, decodeLeniently(pieces[3]), validation)
    validation.finish()
    return match
  }
}
