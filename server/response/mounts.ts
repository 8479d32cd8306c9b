import { internalsOf, type Route } from '../../shared/contract/route.js'
import { toRoute } from '../../shared/contract/to-route.js'
import { namesIn } from '../../shared/pattern/parse-pattern.js'
import { RouteError } from '../../shared/route-error.js'
import { writeUrl, type UrlParts } from '../../shared/write/write-url.js'

/** A contract as one adapter serves it. */
export interface Mount {
  readonly routes: readonly Route[]
  /** The path pattern that it is mounted under, as far as the framework exposes it. */
  readonly prefix: string
  /** The public path before that, which requests arrive without. */
  readonly basePath: string
}

/** The request that a URL is built for. */
export interface CurrentRequest<HostMount extends Mount> {
  readonly mount?: HostMount
  /** The full pattern of its route, including the mount's prefix. */
  readonly pattern: string
  /** Its params, as text. */
  readonly texts: Record<string, unknown>
  /** A mount's prefix, with this request's params in it. */
  prefixOf(mount: HostMount): string
  /** Whether the mount's root route matches only with a trailing slash. */
  keepsSlash?(mount: HostMount, route: Route): boolean
}

interface MountedRoute<HostMount> {
  readonly mount: HostMount
  readonly route: Route
}

const namesOf = (route: Route): string[] => namesIn(internalsOf(route).segments)

/** Of the mounted copies of a target route, those nearest to the current request. */
function nearest<HostMount extends Mount>(
  mountedRoutes: MountedRoute<HostMount>[],
  target: Route,
  current: CurrentRequest<HostMount>,
): MountedRoute<HostMount>[] {
  const sameMount = mountedRoutes.filter(({ mount }) => mount === current.mount)
  const candidates = sameMount.length ? sameMount : mountedRoutes
  const currentSegments = current.pattern.split('/')
  const scores = candidates.map(({ mount, route }) => {
    const added = target.path === '/' ? route.path : route.path.slice(0, -target.path.length)
    const prefix = (mount.prefix.replace(/\/$/, '') + added).replace(/\/$/, '').split('/')
    const differs = prefix.findIndex((segment, index) => segment !== currentSegments[index])
    // A prefix that contains the request beats one that only shares leading segments with it.
    return differs < 0 ? currentSegments.length + prefix.length : differs
  })
  const best = Math.max(...scores)
  return candidates.filter((_candidate, index) => scores[index] === best)
}

/** As in a contract, '/api' + '/' is '/api'. */
function withPrefix(prefix: string, route: Route, url: string): string {
  const isRoot = prefix && /^\/($|[?#])/.test(url) && !route.path.includes('*')
  return prefix + (isRoot ? url.slice(1) : url)
}

/** Where an app's routes are mounted, for `href` and `redirectTo`. */
export class Mounts<HostMount extends Mount> {
  readonly all: HostMount[] = []
  private mountedRoutes?: Map<Route, MountedRoute<HostMount>[]>

  add(mount: HostMount): void {
    this.all.push(mount)
    this.mountedRoutes = undefined
  }

  /** The mounted routes that are the target, or were derived from it. */
  private mountedRoutesOf(target: Route): MountedRoute<HostMount>[] {
    if (!this.mountedRoutes) {
      this.mountedRoutes = new Map()
      for (const mount of this.all) {
        for (const route of mount.routes) {
          for (let source: Route | undefined = route; source; source = internalsOf(source).source) {
            this.mountedRoutes.set(source, [
              ...(this.mountedRoutes.get(source) ?? []),
              { mount, route },
            ])
          }
        }
      }
    }
    return this.mountedRoutes.get(target) ?? []
  }

  /** A target's URL, with the prefixes that it is mounted under. */
  href(
    given: Route | string,
    input: UrlParts | undefined,
    current: CurrentRequest<HostMount>,
  ): string {
    const target = toRoute(given)
    const mountedRoutes = nearest(this.mountedRoutesOf(target), target, current)
    if (!mountedRoutes.length) {
      return withPrefix(current.mount?.basePath ?? '', target, writeUrl(target, input))
    }
    const patterns = [
      ...new Set(
        mountedRoutes.map(({ mount, route }) => mount.prefix.replace(/\/$/, '') + route.path),
      ),
    ]
    if (patterns.length > 1) {
      throw new RouteError(
        'INVALID_REDIRECT',
        `is mounted at ${patterns.join(' and ')}, and this request is under neither; take the route from the outermost contract, or build the URL with href`,
        { route: target.name },
      )
    }

    const [{ mount, route }] = mountedRoutes
    const own = namesOf(target)
    const preset = Object.fromEntries(
      namesOf(route)
        .filter((name) => !own.includes(name))
        .map((name) => [name, current.texts[name]]),
    )
    const url = writeUrl(route, input, preset)
    const prefix = mount.basePath + current.prefixOf(mount)
    return current.keepsSlash?.(mount, route) ? prefix + url : withPrefix(prefix, route, url)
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

/** Creates `href` for a request on a host with a single mount. `texts` are its params' values. */
export const hrefWithin =
  (mounts: Mounts<Mount>, route: Route, names: string[], texts: string[], prefixOf: () => string) =>
  (target: Route | string, input?: UrlParts): string =>
    mounts.href(target, input, {
      mount: mounts.all[0],
      pattern: route.path,
      texts: Object.fromEntries(names.map((name, index) => [name, texts[index]])),
      prefixOf,
    })
