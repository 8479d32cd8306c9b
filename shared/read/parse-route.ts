import type {
  HashOf,
  RouteLike,
  RouteParams,
  RouteQuery,
  StateOf,
} from '../contract/route-types.js'
import { internalsOf, type Route } from '../contract/route.js'
import { toRoute } from '../contract/to-route.js'
import { decodeLeniently } from '../pattern/percent.js'
import { send } from '../schema/index.js'
import { propertyOf } from '../values.js'
import { readerOf, readHash, validatorOf } from './browser-reader.js'
import { toPairs, type Pair } from './fields.js'
import { toLimits, type Limits } from './limits.js'
import { Validation } from './validation.js'

/** The parts of a URL, as another router has parsed them. */
export interface RouterValues {
  /** Decoded params. A wildcard may be under `*`, and may be a list of segments. */
  params?: object | null
  /** A search string, a `URLSearchParams`, or an object of decoded values. */
  query?: string | object | null
  /** A fragment. With its `#` it is taken to be as the URL holds it, and is decoded. */
  hash?: string | null
  state?: unknown
}

export interface ParsedRoute<Target extends RouteLike = Route> {
  params: RouteParams<Target>
  query: RouteQuery<Target>
  hash: HashOf<Target> | undefined
  /** Absent for a pasted link. */
  state: StateOf<Target, 'arrives'> | undefined
}

function toQuerySource(query: RouterValues['query'], limits: Limits): string | Pair[] {
  if (typeof query !== 'object' || !query) return (query ?? '').replace(/^\?/, '')
  if (typeof (query as URLSearchParams).forEach !== 'function') {
    return toPairs(query, limits.queryDepth)
  }
  const pairs: Pair[] = []
  // URLSearchParams reads the bare `key[]` of an empty array as `key[]=`, which a writer never
  // makes.
  ;(query as URLSearchParams).forEach((value, key) =>
    pairs.push([key, value === '' && key.endsWith('[]') ? null : value]),
  )
  return pairs
}

/**
 * Validates and decodes the values that another router has already split out of a route's URL.
 *
 * @throws RouteError `INVALID_REQUEST`, with issues.
 * @example
 * const values = { params: router.params, query: location.search }
 * const { params, query } = parseRoute(contract.books.show, values)
 */
export function parseRoute<Target extends RouteLike>(
  route: Target,
  values?: RouterValues,
  options?: { limits?: Partial<Limits> },
): ParsedRoute<Target>
export function parseRoute(
  target: Route,
  values: RouterValues = {},
  options?: { limits?: Partial<Limits> },
): ParsedRoute {
  const route = toRoute(target)
  const reader = readerOf(route)
  const validation = new Validation(route.name, toLimits(options?.limits))
  const parsed: ParsedRoute = { params: {}, query: {}, hash: undefined, state: undefined }
  const given = (values.params ?? {}) as Record<string, unknown>
  const names: string[] = []
  const texts: string[] = []

  for (const { mark, names: inSegment } of internalsOf(route).segments) {
    for (const name of inSegment) {
      let value = propertyOf(given, name) ?? (mark === '*' ? given['*'] : undefined) ?? ''
      if (mark === '*' && Array.isArray(value)) value = value.join('/')
      if (value instanceof Date) value = value.toJSON() ?? ''
      if (typeof value === 'object') validation.add('params', [name], 'must be one value')
      else if (value !== '' || mark === '*') {
        names.push(name)
        texts.push(String(value))
      } else if (mark !== '?') validation.add('params', [name], 'is required')
    }
  }
  if (!validation.issues) reader.params(names, texts, parsed.params, validation)
  reader.query(
    toQuerySource(values.query, validation.limits),
    validation,
    (query) => (parsed.query = query as ParsedRoute['query']),
  )
  const hash = values.hash ?? ''
  parsed.hash = readHash(route, hash[0] === '#' ? decodeLeniently(hash.slice(1)) : hash, validation)

  const state = values.state ?? undefined
  if (state === undefined || !route.spec.state) parsed.state = state
  else {
    const validator = validatorOf(route.spec.state, true)
    // History keeps a Date as a Date, and storage keeps its text. The validator accepts the text.
    const wire = send(validator.plan, state, { skipCodecs: true }, (path, message) =>
      validation.add('state', path, message),
    )
    if (wire !== undefined) {
      validation.receive('state', validator, wire, (value) => (parsed.state = value))
    }
  }
  validation.finish()
  return parsed
}
