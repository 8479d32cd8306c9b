import { internalsOf, type Route } from '../../shared/contract/route.js'
import { toRoute } from '../../shared/contract/to-route.js'
import { namesIn } from '../../shared/pattern/parse-pattern.js'
import { RouteError } from '../../shared/route-error.js'
import { writeUrl, type UrlParts } from '../../shared/write/write-url.js'

/** A contract as one adapter serves it. */
export interface Mount {
  readonly routes: readonly Route[]
  /** The pattern that it is mounted under, as far as the framework tells. */
  readonly prefix: string
}

/** The request that a URL is built for. */
export interface Current<Own extends Mount> {
  readonly mount?: Own
  /** Its route's whole pattern, with the mount's prefix. */
  readonly pattern: string
  /** Its params, as text. */
  readonly texts: Record<string, unknown>
  /** A mount's prefix, with this request's params in it. */
  prefixOf(mount: Own): string
  /** Whether the mount's root answers only with its slash. */
  keepsSlash?(mount: Own, route: Route): boolean
}

interface Placed<Own> {
  readonly mount: Own
  readonly route: Route
}

const namesOf = (route: Route): string[] => namesIn(internalsOf(route).segments)

/** Of the places where a target stands, those nearest to the current request. */
function nearest<Own extends Mount>(
  places: Placed<Own>[],
  target: Route,
  current: Current<Own>,
): Placed<Own>[] {
  const sameMount = places.filter(({ mount }) => mount === current.mount)
  const candidates = sameMount.length ? sameMount : places
  const here = current.pattern.split('/')
  const scores = candidates.map(({ mount, route }) => {
    const added = target.path === '/' ? route.path : route.path.slice(0, -target.path.length)
    const prefix = (mount.prefix.replace(/\/$/, '') + added).replace(/\/$/, '').split('/')
    const differs = prefix.findIndex((segment, index) => segment !== here[index])
    // A prefix that the request is inside beats one that it only shares a start with.
    return differs < 0 ? here.length + prefix.length : differs
  })
  const best = Math.max(...scores)
  return candidates.filter((_place, index) => scores[index] === best)
}

/** Where an app's routes are mounted, for `href` and `redirectTo`. */
export class Mounts<Own extends Mount> {
  readonly all: Own[] = []
  private places?: Map<Route, Placed<Own>[]>

  add(mount: Own): void {
    this.all.push(mount)
    this.places = undefined
  }

  /** The mounted routes that are a target, or were made from it. */
  private placesOf(target: Route): Placed<Own>[] {
    if (!this.places) {
      this.places = new Map()
      for (const mount of this.all) {
        for (const route of mount.routes) {
          for (let source: Route | undefined = route; source; source = internalsOf(source).source) {
            this.places.set(source, [...(this.places.get(source) ?? []), { mount, route }])
          }
        }
      }
    }
    return this.places.get(target) ?? []
  }

  /** A target's URL, with the prefixes that it is mounted under. */
  href(given: Route | string, input: UrlParts | undefined, current: Current<Own>): string {
    const target = toRoute(given)
    const places = nearest(this.placesOf(target), target, current)
    if (!places.length) return writeUrl(target, input)
    const patterns = [
      ...new Set(places.map(({ mount, route }) => mount.prefix.replace(/\/$/, '') + route.path)),
    ]
    if (patterns.length > 1) {
      throw new RouteError(
        'INVALID_REDIRECT',
        `is mounted at ${patterns.join(' and ')}, and this request is under neither; take the route from the outermost contract, or build the URL with href`,
        { route: target.name },
      )
    }

    const [{ mount, route }] = places
    const own = namesOf(target)
    const preset = Object.fromEntries(
      namesOf(route)
        .filter((name) => !own.includes(name))
        .map((name) => [name, current.texts[name]]),
    )
    const url = writeUrl(route, input, preset)
    const prefix = current.prefixOf(mount)
    // As in a contract, '/api' + '/' is '/api'.
    const root =
      prefix &&
      /^\/($|[?#])/.test(url) &&
      !route.path.includes('*') &&
      !current.keepsSlash?.(mount, route)
    return prefix + (root ? url.slice(1) : url)
  }
}

/**
 * The status for a redirect: 302 after GET or HEAD, and otherwise 303, which makes the client GET
 * (RFC 9110, 15.4.4).
 */
export function redirectStatus(
  given: Route | string,
  method: string,
  status = method === 'GET' || method === 'HEAD' ? 302 : 303,
): number {
  const target = toRoute(given)
  const allowed = target.method === 'GET' ? [301, 302, 303, 307, 308] : [307, 308]
  if (allowed.includes(status)) return status
  throw new RouteError(
    'INVALID_REDIRECT',
    `a redirect to a ${target.method} route takes the status ${allowed.join(', ')}, not ${status}`,
    { route: target.name },
  )
}

/** The `href` of a request to a host that knows of one mount, whose params' texts are `texts`. */
export const hrefWithin =
  (mounts: Mounts<Mount>, route: Route, names: string[], texts: string[], prefixOf: () => string) =>
  (target: Route | string, input?: UrlParts): string =>
    mounts.href(target, input, {
      mount: mounts.all[0],
      pattern: route.path,
      texts: Object.fromEntries(names.map((name, index) => [name, texts[index]])),
      prefixOf,
    })
