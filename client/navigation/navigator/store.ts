import type { NavigationAction } from '@react-navigation/routers'
import { decodeLeniently } from '../../../shared/pattern/percent.js'
import { RouteError } from '../../../shared/route-error.js'
import { deepState } from '../mapping/deep-state.js'
import { restoreState, saveState } from '../mapping/saved-state.js'
import { ScreenUrls, type Page } from '../mapping/screen-urls.js'
import { isReachable, type Leaf, type Outline } from '../tree/outline.js'
import { Events } from './events.js'
import { HistorySync, withoutHash, type HistoryUpdate } from './history-sync.js'
import { allRoutes, focusedLeaf, type State } from './live-state.js'
import type { NavigatorOptions } from './navigator-types.js'
import { Pages } from './pages.js'
import { createReducer } from './reduce.js'
import { Routers } from './routers.js'

/** Marks an action that comes from Back or Forward, with the new position and its state. */
const MOVE = Symbol('move')
type Action = NavigationAction & { [MOVE]?: { position: number; state: State } }

const GOES_BACK = ['GO_BACK', 'POP', 'POP_TO', 'POP_TO_TOP']
const REPLACES = ['REPLACE', 'RESET', 'SET_PARAMS', 'REPLACE_PARAMS']

function historyUpdateFor({ type }: NavigationAction, before: State, after: State): HistoryUpdate {
  const [from, to] = [focusedLeaf(before), focusedLeaf(after)]
  if (REPLACES.includes(type) || (from.key === to.key && from.path === to.path)) return 'replace'
  return GOES_BACK.includes(type) ? 'back' : 'push'
}

export const navigateTo = ({ screen, params, path }: Page): NavigationAction => ({
  type: 'NAVIGATE',
  payload: { name: screen.name, params, path },
})

/**
 * Holds the state. Each change is computed in full, checked by the `beforeRemove` guards, written
 * to the history, and then emitted.
 */
export class Store {
  state!: State
  readonly events = new Events()
  /** The options from `setOptions`, by route key. */
  readonly options = new Map<string, object>()
  readonly urls: ScreenUrls
  readonly pages: Pages
  private readonly routers: Routers
  private readonly reduce: (state: State, action: NavigationAction) => State | null
  private sync?: HistorySync

  constructor(
    private readonly tree: Outline,
    private readonly settings: NavigatorOptions,
  ) {
    const { history, initialState, notFound } = settings
    this.urls = new ScreenUrls(tree, notFound)
    this.pages = new Pages(this.urls)
    this.routers = new Routers(this.urls, this.pages)
    this.reduce = createReducer(tree, this.routers, this.pages)
    this.sync = history && new HistorySync(history, (position, undo) => this.follow(position, undo))
    this.set(
      this.fromEntry() ??
        this.restore(initialState) ??
        this.fromPage(history && this.open(history.url)),
      'replace',
    )
  }

  /**
   * The state after an action, or null if no navigator handles it. It throws for params that cannot
   * be serialized to a URL.
   */
  preview(action: Action): State | null {
    const { root, screens } = this.tree
    const reduced =
      action[MOVE]?.state ?? this.reduce(this.routers.complete(root, this.state, true), action)
    const next = reduced && this.routers.complete(root, reduced)
    const leaf = next && focusedLeaf(next)
    if (!leaf || leaf.path) return next
    if (GOES_BACK.includes(action.type)) return null
    // This throws, naming the param that the screen lacks.
    this.urls.resolve(screens.get(leaf.name) as Leaf)
    return next
  }

  /** Returns false if the action is not handled, or a guard prevents it. */
  dispatch(action: Action): boolean {
    const before = this.state
    const next = this.preview(action)
    if (!next) {
      const {
        onUnhandledAction = (unhandled) =>
          console.warn('No navigator handled the action', unhandled),
      } = this.settings
      onUnhandledAction(action)
      return false
    }
    const kept = new Set(allRoutes(next).map((route) => route.key))
    const removed = allRoutes(before).filter(
      ({ key, name }) => !kept.has(key) && isReachable(this.tree.screens.get(name)!),
    )
    const keys = removed.map((route) => route.key).reverse()
    if (!this.events.mayRemove(keys, action)) return false
    // A guard may have navigated without preventing this action, which must then be recomputed.
    if (this.state !== before) return this.dispatch(this.events.markAsked(keys, action))
    this.set(next, action[MOVE]?.position ?? historyUpdateFor(action, before, next))
    return true
  }

  refresh(): void {
    const next = this.routers.complete(this.tree.root, this.state)
    if (next !== this.state) this.set(next, 'replace')
  }

  /** The page for a URL, which may be the not-found screen. */
  open(url: string): Page | undefined {
    const { page, error } = this.urls.open(url)
    if (error && (this.settings.onError || !page)) this.report(error, url)
    return page && this.pages.remember(page)
  }

  report(error: RouteError, url?: string): void {
    const { onError = console.warn } = this.settings
    onError(error, url)
  }

  stop(): void {
    this.sync?.stop()
    this.sync = undefined
    this.events.remove(() => true)
  }

  private set(next: State, update: HistoryUpdate): void {
    const before = this.state
    const { root } = this.tree
    const keys = new Set(allRoutes(next).map((route) => route.key))
    // JSON has no Date or bigint, so `JSON.stringify(state)` produces the saved format.
    if (next !== before) {
      this.state = Object.defineProperty({ ...next }, 'toJSON', {
        value: () => saveState(this.pages, root, next, true),
      })
    }
    for (const key of this.options.keys()) if (!keys.has(key)) this.options.delete(key)
    this.events.remove(({ type, key }) => type === 'beforeRemove' && !keys.has(key))
    this.write(update)
    if (before && next !== before) this.events.emitChange(before, this.state)
  }

  private write(update: HistoryUpdate): void {
    const { key, path } = focusedLeaf(this.state)
    if (path) {
      this.sync?.write(update, {
        url: path,
        key,
        saved: saveState(this.pages, this.tree.root, this.state),
      })
    }
  }

  /** Follows Back, Forward or a link to a fragment. */
  private follow(position: number, undo: () => void): void {
    const state = this.fromEntry() ?? this.fromAddress()
    const from = this.state
    let done: boolean | undefined
    try {
      done = this.dispatch({ type: 'RESET', payload: state, [MOVE]: { position, state } })
    } finally {
      // A guard that throws leaves the screen in place, as one that prevents the move does.
      const stayed = !done && this.state === from
      if (stayed || done === false) undo()
      // The URL must match the screen that stays, even if the move cannot be undone.
      if (stayed) this.write('replace')
    }
  }

  /** Builds the state from the URL, for an entry whose saved state cannot be used as it is. */
  private fromAddress(): State {
    const { url } = this.settings.history!
    const page = this.open(url)
    if (!page) return this.fromEntryWithoutHidden() ?? this.fromPage(page)
    const same = withoutHash(url) === withoutHash(focusedLeaf(this.state).path ?? '')
    return (same && this.preview(navigateTo(page))) || this.fromPage(page)
  }

  /** The entry's state without its hidden screens, as `refresh` would have left it. */
  private fromEntryWithoutHidden(): State | undefined {
    const { root } = this.tree
    try {
      const state = this.routers.complete(
        root,
        restoreState(this.pages, root, this.sync?.saved, true),
      )
      return focusedLeaf(state).path ? state : undefined
    } catch {
      // `fromEntry` has already reported a state that is corrupt.
    }
  }

  private fromEntry(): State | undefined {
    const url = this.settings.history?.url
    const state = this.restore(this.sync?.saved, url)
    // Other code may have changed the URL and kept the state. The URLs are compared decoded,
    // because a browser escapes more than `href` does.
    return state && decodeLeniently(focusedLeaf(state).path ?? '') === decodeLeniently(url!)
      ? state
      : undefined
  }

  private fromPage(page: Page | undefined): State {
    return this.routers.complete(
      this.tree.root,
      page && deepState(this.urls, page.screen, { params: page.params, path: page.path }),
    )
  }

  private restore(saved: unknown, url?: string): State | undefined {
    if (saved == null) return
    try {
      return this.routers.complete(this.tree.root, restoreState(this.pages, this.tree.root, saved))
    } catch (cause) {
      const error =
        cause instanceof RouteError
          ? cause
          : new RouteError('INVALID_STATE', `The saved state cannot be used: ${cause}`, { cause })
      // For an entry, the URL is tried next, and reports a hidden screen itself.
      if (url === undefined || error.code !== 'UNAVAILABLE_SCREEN') this.report(error, url)
    }
  }
}
