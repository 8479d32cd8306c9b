import { asContract, listRoutes, type Group } from '../contract/define-contract.js'
import { internalsOf, type Route } from '../contract/route.js'
import { DOTS_MESSAGE, hasDots } from '../pattern/dot-segments.js'
import { findInTree } from '../pattern/find-in-tree.js'
import { BROKEN_MESSAGE, decodeLeniently, isBroken } from '../pattern/percent.js'
import { addToTree, createTree } from '../pattern/route-tree.js'
import type { ValueAt } from '../pattern/types/interpolated-route.js'
import { RouteError } from '../route-error.js'
import { rejectValue, toText } from './encode.js'
import type { BaseOf, UrlBuilder } from './types/url-builder-types.js'
import { toBase, writeHash, writeSearch, writeUrl, type UrlParts } from './write-url.js'

export interface UrlBuilderOptions {
  /** Prepended to each path, such as `https://shop.example/app` or `myapp://`. Default: nothing. */
  readonly baseUrl?: string | URL | undefined
}

/** Picks among the routes that share a pattern or a path: the GET route, or else the only one. */
function pickRoute(target: string, candidates: Route[]): Route {
  const found =
    candidates.find(({ method }) => method === 'GET') ??
    (candidates.length === 1 ? candidates[0] : undefined)
  if (found) return found
  const message = candidates.length
    ? `is shared by ${candidates.map(({ name }) => name).join(' and ')}, and none is a GET route; use a name`
    : 'is not a name, a pattern or a path of the contract'
  throw new RouteError('UNKNOWN_ROUTE', `${JSON.stringify(target.slice(0, 200))} ${message}`)
}

/**
 * Escapes the characters that are unsafe in a URL, and keeps existing escapes. A browser would read
 * `\` as a slash and drop a tab.
 */
const escapeUnsafe = (route: Route, part: 'params' | 'query' | 'hash', text: string): string =>
  toText(route.name, part, [], text).replace(/[^!-~]+|["<>\\^`{|}]/g, encodeURIComponent)

/** A concrete URL as the caller wrote it, escaped, plus any query or fragment from the input. */
function writeConcrete(
  route: Route,
  [path, search, hash]: string[],
  values: string[],
  input: UrlParts = {},
): string {
  const { name } = route
  if (Object.keys(input.params ?? {}).length) {
    rejectValue(
      name,
      'params',
      [],
      `cannot go with a concrete path; use the pattern "${route.path}"`,
    )
  }
  if (search && input.query != null) {
    rejectValue(name, 'query', [], 'is given both in the path and in the input')
  }
  if (hash && input.hash != null) {
    rejectValue(name, 'hash', [], 'is given both in the path and in the input')
  }
  if (values.some(isBroken)) rejectValue(name, 'params', [], BROKEN_MESSAGE)
  const wildcard = internalsOf(route).segments.at(-1)!.mark === '*' ? values.at(-1)!.split('/') : []
  if ([...values, ...wildcard].some((value) => hasDots(value, false))) {
    rejectValue(name, 'params', [], DOTS_MESSAGE)
  }
  // Throws for a fragment that the route does not allow.
  writeHash(route, decodeLeniently(hash))
  return (
    // Only a wildcard can match an empty segment. Its extra slashes are encoded, because `//host`
    // is another origin and proxies merge slashes.
    escapeUnsafe(route, 'params', path).replace(
      /\/(\/+)/g,
      (_, more: string) => `/${'%2F'.repeat(more.length)}`,
    ) +
    (escapeUnsafe(route, 'query', search) || writeSearch(route, input.query)) +
    (escapeUnsafe(route, 'hash', hash) || writeHash(route, input.hash))
  )
}

/**
 * Makes a function that builds a route's URL from its name, its pattern or a concrete path.
 * A pattern or a path that several routes share means the GET route.
 *
 * @throws RouteError The function throws `UNKNOWN_ROUTE` for an unknown or ambiguous target, and
 * `INVALID_VALUE` where `href` would.
 * @example
 * const url = createUrlBuilder(contract, { baseUrl: 'https://shop.example' })
 * url('books.show', { params: { id: 7 } })
 * url('/books/:id', { params: { id: 7 } })
 * url('/books/7')
 */
export function createUrlBuilder<
  const Routes extends Group,
  const Options extends UrlBuilderOptions = {},
>(
  contract: Routes,
  options?: Options & UrlBuilderOptions,
): UrlBuilder<Routes, BaseOf<ValueAt<Options, 'baseUrl'>>>
export function createUrlBuilder(contract: Group, options?: UrlBuilderOptions): unknown {
  const base = toBase(options?.baseUrl)
  const byName = listRoutes(asContract(contract))
  const byPattern = new Map<string, Route[]>()
  const methods = new Set<string>()
  const tree = createTree<Route>()
  for (const route of byName.values()) {
    byPattern.set(route.path, [...(byPattern.get(route.path) ?? []), route])
    methods.add(route.method)
    addToTree(tree, route, internalsOf(route).segments)
  }

  return (target: string, input?: UrlParts): string => {
    const declared =
      byName.get(target) ?? (byPattern.has(target) && pickRoute(target, byPattern.get(target)!))
    if (declared) return base + writeUrl(declared, input)

    const pieces = /^(\/[^?#]*)([^#]*)(.*)$/s.exec(target)?.slice(1) ?? []
    const [path] = pieces
    const candidates = path
      ? [...methods].flatMap((method) => findInTree(tree, method, path, [])?.item ?? [])
      : []
    const route = pickRoute(`${target}`, [...new Set(candidates)])
    const values: string[] = []
    findInTree(tree, route.method, path, values)
    return base + writeConcrete(route, pieces, values, input ?? undefined)
  }
}
