import { RouteError } from '../../../shared/route-error.js'
import { attempt, type Page, type ScreenUrls } from '../mapping/screen-urls.js'
import type { Leaf } from '../tree/outline.js'
import type { StateRoute } from './live-state.js'

type Values = Pick<StateRoute, 'params' | 'path'>

export const pathnameOf = (url: string): string => url.split(/[?#]/)[0]

/**
 * Keeps each route's `params` and `path` in sync. It caches the URL that each params object came
 * from, so that each is parsed once.
 */
export class Pages {
  private readonly known = new WeakMap<object, Page>()

  constructor(private readonly urls: ScreenUrls) {}

  remember(page: Page): Page {
    if (page.params) this.known.set(page.params, page)
    return page
  }

  read(screen: Leaf, path: string): Page {
    return this.remember(this.urls.read(screen, path))
  }

  resolve(screen: Leaf, params?: object): Page {
    return this.remember(this.urls.resolve(screen, params))
  }

  urlOf(screen: Leaf, values: Values): string {
    return this.recall(screen, values)?.path ?? this.urls.urlOf(screen, values)
  }

  /**
   * Fills in a route's URL, and the params parsed from that URL. It throws for invalid params, but
   * a route that has no params yet is returned without a URL.
   */
  complete(screen: Leaf, route: StateRoute): StateRoute {
    const page = this.recall(screen, route) ?? attempt(() => this.pageOf(screen, route))
    if (page instanceof RouteError) {
      if (route.params) throw page
      return route.path === undefined ? route : { key: route.key, name: route.name }
    }
    return page.path === route.path && page.params === route.params
      ? route
      : { ...route, path: page.path, params: page.params }
  }

  private recall(screen: Leaf, { params }: Values): Page | undefined {
    const page = params && this.known.get(params)
    return page?.screen === screen ? page : undefined
  }

  private pageOf(screen: Leaf, { params, path }: Values): Page {
    if (!params && path !== undefined) return this.read(screen, this.urls.urlOf(screen, { path }))
    const page = this.urls.resolve(screen, params)
    // The fragment is not a param, so it is kept as long as the pathname is unchanged.
    const hash =
      path !== undefined && pathnameOf(path) === pathnameOf(page.path)
        ? (/#[^]*/.exec(path)?.[0] ?? '')
        : ''
    return this.remember({ ...page, path: page.path + hash })
  }
}
