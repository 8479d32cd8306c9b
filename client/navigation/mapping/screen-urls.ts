import { internalsOf } from '../../../shared/contract/route.js'
import { toRoute } from '../../../shared/contract/to-route.js'
import { decodeLeniently } from '../../../shared/pattern/percent.js'
import type { RouteMatch } from '../../../shared/read/create-matcher.js'
import { RouteError } from '../../../shared/route-error.js'
import { rejectValue } from '../../../shared/write/encode.js'
import { writePath } from '../../../shared/write/write-path.js'
import { writeUrl } from '../../../shared/write/write-url.js'
import { isReachable, type Leaf, type Outline } from '../tree/outline.js'
import { matchScreens } from './match-screens.js'
import type { AnyRoute } from './state.js'

/** A screen with its URL, and the params parsed from that URL. */
export interface Page {
  readonly screen: Leaf
  readonly path: string
  readonly params?: object
}

/** Returns a function's result, or the `RouteError` that it throws. */
export function attempt<Result>(run: () => Result): Result | RouteError {
  try {
    return run()
  } catch (error) {
    if (error instanceof RouteError) return error
    throw error
  }
}

export const noScreen = (url: string): RouteError =>
  new RouteError('UNKNOWN_ROUTE', `No screen has the URL ${JSON.stringify(`${url}`.slice(0, 200))}`)

function split(
  { pathNames }: Pick<Leaf, 'pathNames'>,
  given: object | undefined,
): Record<'params' | 'query', Record<string, unknown>> {
  const entries = Object.entries(given ?? {})
  return {
    params: Object.fromEntries(entries.filter(([key]) => pathNames.includes(key))),
    query: Object.fromEntries(entries.filter(([key]) => !pathNames.includes(key))),
  }
}

function join({ route, pathNames }: Leaf, { params, query }: RouteMatch): object | undefined {
  // An undeclared query key must not supply a path param, even one that is absent.
  const joined = { ...params, ...split({ pathNames }, query).query }
  return pathNames.length || route.spec.query || Object.keys(joined).length ? joined : undefined
}

const write = (screen: Leaf, params: object | undefined): string =>
  writeUrl(screen.route, split(screen, params))

/** The id that distinguishes two pages of one screen: the path, if it has params. */
export function idOf(screen: Leaf, params: object | undefined): string | undefined {
  const id = screen.pathNames.length
    ? attempt(() => writePath(screen.route, split(screen, params).params))
    : undefined
  return id instanceof RouteError ? undefined : id
}

/** Turns a screen and its params into a URL, and back. */
export class ScreenUrls {
  private readonly leaves: Leaf[]
  private readonly match: (path: string) => RouteMatch | undefined
  private readonly notFound?: Leaf

  constructor({ screens }: Outline, notFound?: string) {
    this.leaves = [...screens.values()].filter((screen) => !!screen.route)
    this.match = matchScreens(this.leaves.flatMap((leaf) => [leaf.route, ...leaf.aliasRoutes]))
    this.notFound = this.leaves.find((leaf) => leaf.name === notFound)
    const segments = this.notFound && internalsOf(this.notFound.route).segments
    if (notFound !== undefined && !segments?.every(({ names, mark }) => mark || !names.length)) {
      throw new RouteError(
        'INVALID_OPTION',
        `notFound: "${notFound}" must name a screen of the tree whose route needs no param but a wildcard`,
      )
    }
  }

  /**
   * The page that a path opens. On failure it returns the error, along with the not-found page if
   * that applies.
   */
  open(path: string): { page?: Page; error?: RouteError } {
    const found = attempt(() => this.match(path)) ?? noScreen(path)
    if (found instanceof RouteError) return { error: found, page: this.toNotFound(path) }
    const aliased = this.leaves.find((leaf) => leaf.aliasRoutes.includes(found.route))
    if (aliased) return this.openAlias(aliased, found, path)
    const owners = this.leaves.filter((leaf) => leaf.route === found.route)
    const screen = owners.find(isReachable)
    if (screen) return { page: { screen, path, params: join(screen, found) } }
    if (!owners.length) return { error: noScreen(path), page: this.toNotFound(path) }
    return {
      error: new RouteError(
        'UNAVAILABLE_SCREEN',
        `The screen "${owners[0].name}" is hidden by an "if"`,
        { route: found.route.name },
      ),
    }
  }

  /** Parses a path as the given screen's URL, or throws. */
  read(screen: Leaf, path: string): Page {
    const found = attempt(() => this.match(path)) ?? noScreen(path)
    if (!(found instanceof RouteError) && found.route === screen.route) {
      return { screen, path, params: join(screen, found) }
    }
    const page = screen === this.notFound && this.open(path).page
    if (page && page.screen === screen) return page
    throw found instanceof RouteError
      ? found
      : new RouteError('UNKNOWN_ROUTE', `"${path}" would reach ${found.route.name}`, {
          route: screen.route.name,
        })
  }

  /**
   * The page for a caller's params, normalized to what a reload would produce. It throws for any
   * param that would not survive the round trip through the URL.
   */
  resolve(screen: Leaf, given?: object): Page {
    const page = attempt(() => this.read(screen, write(screen, given)))
    if (page instanceof RouteError) {
      throw page.code === 'INVALID_VALUE'
        ? page
        : Object.assign(new RouteError('INVALID_VALUE', page.message), {
            route: screen.route.name,
            issues: page.issues,
          })
    }
    for (const [key, value] of Object.entries(given ?? {})) {
      if (value !== undefined && !Object.hasOwn(page.params ?? {}, key)) {
        rejectValue(
          screen.route.name,
          'query',
          [key],
          `would be lost: the screen "${screen.name}" does not read it back`,
        )
      }
    }
    return page
  }

  /**
   * Throws if merging would change a param that the caller did not pass. That happens when a
   * decode-only transform runs again on its own output.
   */
  checkMerge(screen: Leaf, merged: object, given: object | undefined): void {
    const written = write(screen, merged)
    for (const [key, value] of Object.entries(this.read(screen, written).params ?? {})) {
      const kept = Object.hasOwn(merged, key) && !Object.hasOwn(given ?? {}, key)
      if (kept && attempt(() => write(screen, { ...merged, [key]: value })) !== written) {
        rejectValue(
          screen.route.name,
          screen.pathNames.includes(key) ? 'params' : 'query',
          [key],
          'would change, since its transform cannot encode; pass it too',
        )
      }
    }
  }

  /**
   * A route's URL. The URL that opened it is kept, fragment included, as long as it still matches
   * the route's params.
   */
  urlOf(screen: Leaf, { params, path }: Pick<AnyRoute, 'params' | 'path'>): string {
    const written = attempt(() => write(screen, params))
    const opened = typeof path === 'string' ? attempt(() => this.read(screen, path)) : undefined
    if (
      opened &&
      !(opened instanceof RouteError) &&
      `${attempt(() => write(screen, opened.params))}` === `${written}`
    ) {
      return opened.path
    }
    if (written instanceof RouteError) throw written
    return written
  }

  /** Opens a link to an alias, by putting its raw param values into the screen's own URL. */
  private openAlias(
    screen: Leaf,
    { params }: RouteMatch,
    path: string,
  ): { page?: Page; error?: RouteError } {
    const rest = /[?#][^]*/.exec(path)?.[0] ?? ''
    const page = attempt(() =>
      this.read(screen, writePath(toRoute(screen.route.path), params) + rest),
    )
    return page instanceof RouteError
      ? { error: page, page: this.toNotFound(path) }
      : this.open(page.path)
  }

  private toNotFound(path: string): Page | undefined {
    const screen = this.notFound
    if (!screen || path[0] !== '/' || !isReachable(screen)) return
    const { mark, names } = internalsOf(screen.route).segments.at(-1)!
    return {
      screen,
      path,
      params:
        mark === '*'
          ? { [names[0]]: decodeLeniently(path.slice(1).replace(/[?#][^]*/, '')) }
          : undefined,
    }
  }
}
