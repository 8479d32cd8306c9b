import { decodeLeniently } from '../../../shared/pattern/percent.js'
import { isObject } from '../../../shared/values.js'
import { browserHistory, type NavigatorHistory } from './histories.js'
import { pathnameOf } from './pages.js'
import { ScrollPositions } from './scroll-positions.js'

export interface ScrollHistory extends NavigatorHistory {
  /**
   * Call it after each render. It scrolls to where the visitor left this entry, or on a new entry
   * to the fragment or the top. It does nothing if the entry has not changed.
   */
  restoreScroll(): void
}

const newKey = (): string => Math.random().toString(36).slice(2)

const keyIn = (state: unknown): string =>
  isObject(state) && typeof state.scrollKey === 'string' ? state.scrollKey : newKey()

function withoutKey(state: unknown): unknown {
  if (!isObject(state) || !('scrollKey' in state)) return state
  const { scrollKey, ...rest } = state
  return rest
}

/**
 * A `browserHistory` that remembers the window's scroll position for each entry. A browser restores
 * it before an app has loaded its data, when the page may be too short, so here the app says when.
 *
 * @throws RouteError `INVALID_OPTION` outside a browser.
 * @example
 * const history = scrollHistory()
 * const nav = createNavigator(screens, { history })
 * nav.addListener('state', () => render().then(history.restoreScroll))
 */
export function scrollHistory(): ScrollHistory {
  const history = browserHistory()
  const positions = new ScrollPositions()
  /** The key of the current entry. */
  let current = keyIn(history.state)
  /** The key of the entry that the window's scroll position belongs to, if any does. */
  let shown: string | undefined
  /** Where the last Back or Forward came from, in case a guard undoes it. */
  let left: string | undefined
  /** Set from `go` until the browser has moved. The app may render in between. */
  let move: { isRendered: boolean } | undefined

  function save(): void {
    if (shown) positions.set(shown, [scrollX, scrollY])
  }

  function leave(): void {
    save()
    shown = undefined
  }

  function restoreScroll(): void {
    if (move) move.isRendered = true
    if (move || shown) return
    shown = current
    const position = positions.get(current)
    const target = document.getElementById(decodeLeniently(location.hash.slice(1)))
    if (!position && target) return target.scrollIntoView()
    scrollTo({ left: position?.[0] ?? 0, top: position?.[1] ?? 0, behavior: 'instant' })
  }

  function write(method: 'push' | 'replace', url: string, state: unknown): void {
    // A browser escapes more than `href` does.
    const isSamePage = decodeLeniently(pathnameOf(url)) === decodeLeniently(location.pathname)
    if (method === 'push' || !isSamePage) {
      leave()
      current = newKey()
    }
    history[method](url, isObject(state) ? { ...state, scrollKey: current } : state)
    // The navigator writes an entry after each move, even one that the browser has ignored.
    if (move?.isRendered) queueMicrotask(restoreScroll)
    move = undefined
  }

  history.listen(() => {
    current = keyIn(history.state)
    if (!move) {
      left = shown
      leave()
    } else if (current === left && !move.isRendered) shown = left
  })
  addEventListener('pagehide', save)
  // A phone may discard a hidden page without `pagehide`.
  document.addEventListener('visibilitychange', save)
  window.history.scrollRestoration = 'manual'

  return {
    ...history,
    get url() {
      return history.url
    },
    get state() {
      return withoutKey(history.state)
    },
    push: (url, state) => write('push', url, state),
    replace: (url, state) => write('replace', url, state),
    go(delta) {
      if (shown) left = undefined
      leave()
      move = { isRendered: false }
      history.go(delta)
    },
    restoreScroll,
  }
}
