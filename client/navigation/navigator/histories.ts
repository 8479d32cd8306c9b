import { RouteError } from '../../../shared/route-error.js'

/** A list of entries, each with a URL and some JSON data, and a current position. */
export interface NavigatorHistory {
  /** The current entry's path, query and fragment. */
  readonly url: string
  readonly state: unknown
  push(url: string, state?: unknown): void
  replace(url: string, state?: unknown): void
  /** Moves through the entries. Listeners may be called synchronously or later. */
  go(delta: number): void
  back(): void
  forward(): void
  /**
   * Calls `listener` after each move to another entry, but not after `push` or `replace`. Returns a
   * function that unsubscribes.
   */
  listen(listener: () => void): () => void
}

/**
 * The browser's address bar and its Back and Forward buttons.
 *
 * @throws RouteError `INVALID_OPTION` outside a browser.
 * @example
 * const nav = createNavigator(screens, { history: browserHistory() })
 */
export function browserHistory(): NavigatorHistory {
  if (typeof window === 'undefined' || !window.history) {
    throw new RouteError(
      'INVALID_OPTION',
      'browserHistory needs a browser; use memoryHistory(url) here',
    )
  }
  const { history, location } = window
  // A path that starts with two slashes would otherwise name a host.
  const absolute = (url: string): string => `${location.protocol}//${location.host}${url}`
  return {
    get url() {
      // `location.hash` is empty after a link to `#`, which adds an entry like any other fragment.
      return location.pathname + location.search + (/#.*/.exec(location.href)?.[0] ?? '')
    },
    get state() {
      return history.state
    },
    push: (url, state) => history.pushState(state, '', absolute(url)),
    replace: (url, state) => history.replaceState(state, '', absolute(url)),
    go: (delta) => history.go(delta),
    back: () => history.back(),
    forward: () => history.forward(),
    listen(listener) {
      window.addEventListener('popstate', listener)
      return () => window.removeEventListener('popstate', listener)
    },
  }
}

/**
 * A history in memory, for tests and server rendering. Its moves take effect at once.
 *
 * @param initialUrl a path, or a request's whole URL; default `/`
 * @example
 * const nav = createNavigator(screens, { history: memoryHistory('/books/7') })
 */
export function memoryHistory(initialUrl = '/'): NavigatorHistory {
  const entries: { url: string; state: unknown }[] = [
    { url: initialUrl.replace(/^https?:\/\/[^/?#]*\/?/i, '/'), state: null },
  ]
  const listeners = new Set<() => void>()
  let index = 0

  function go(delta: number): void {
    if (!delta || !entries[index + delta]) return
    index += delta
    for (const listener of [...listeners]) listener()
  }

  return {
    get url() {
      return entries[index].url
    },
    get state() {
      return entries[index].state
    },
    push: (url, state = null) => void entries.splice(++index, Infinity, { url, state }),
    replace: (url, state = null) => void (entries[index] = { url, state }),
    go,
    back: () => go(-1),
    forward: () => go(1),
    listen(listener) {
      listeners.add(listener)
      return () => void listeners.delete(listener)
    },
  }
}
