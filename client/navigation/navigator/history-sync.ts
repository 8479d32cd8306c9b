import { isObject } from '../../../shared/values.js'
import type { NavigatorHistory } from './histories.js'

/** The data that is written to a history entry. */
export interface Entry {
  readonly url: string
  /** The focused route's key. */
  readonly key: string
  readonly saved: object
}

/**
 * Which entry to write: a new one, the current one, the latest that showed the same page, or the
 * one at a position.
 */
export type HistoryUpdate = 'push' | 'replace' | 'back' | number

// Browsers keep about 50 entries and silently drop the rest, so a long jump could leave the app.
const MAX_JUMP = 20
// Going to an entry that the browser has dropped never fires `popstate`.
const GO_TIMEOUT_MS = 3000

export const withoutHash = (url: string): string => url.split('#')[0]

/**
 * Writes history entries in order. A browser's `go` is asynchronous, so later writes are queued
 * until it completes.
 */
export class HistorySync {
  private position = 0
  private url = ''
  /** The focused route's key by position, as far as it is known. */
  private keys: (string | undefined)[] = []
  private readonly steps: (() => void)[] = []
  private running = false
  private waiting?: ReturnType<typeof setTimeout>
  private readonly unlisten: () => void

  /**
   * @param onMove called on Back and Forward. It may call `undo` to return the history to its
   * previous position.
   */
  constructor(
    private readonly history: NavigatorHistory,
    private readonly onMove: (position: number, undo: () => void) => void,
  ) {
    this.locate()
    this.unlisten = history.listen(() => this.moved())
  }

  /** The current entry's saved state, if this package wrote it. */
  get saved(): object | undefined {
    const { state } = this.history
    if (!isObject(state) || !('version' in state)) return
    const { position, previous, ...saved } = state
    return saved
  }

  write(update: HistoryUpdate, entry: Entry): void {
    if (update === 'back' || typeof update === 'number') {
      this.steps.push(() => this.goTo(update === 'back' ? this.latestWith(entry.key) : update))
    }
    this.steps.push(() => {
      if (update === 'push') this.keys.length = ++this.position
      this.keys[this.position] = entry.key
      this.url = entry.url
      const previous = this.keys[this.position - 1]
      this.history[update === 'push' ? update : 'replace'](entry.url, {
        ...entry.saved,
        position: this.position,
        ...(previous && { previous }),
      })
    })
    this.run()
  }

  stop(): void {
    this.unlisten()
    clearTimeout(this.waiting)
    this.steps.length = 0
  }

  private latestWith(key: string): number {
    const found = this.keys.lastIndexOf(key, this.position)
    return found >= 0 && this.position - found <= MAX_JUMP ? found : this.position
  }

  private goTo(position: number): void {
    if (position === this.position) return
    this.waiting = setTimeout(() => this.moved(), GO_TIMEOUT_MS)
    this.history.go(position - this.position)
  }

  private run(): void {
    if (this.running) return
    this.running = true
    try {
      while (!this.waiting && this.steps.length) this.steps.shift()!()
    } finally {
      this.running = false
    }
  }

  /** Updates `position` from the history, and returns whether that position is certain. */
  private locate(): boolean {
    const { state, url } = this.history
    const { position, previous } = isObject(state) ? state : ({} as Record<string, unknown>)
    const hasPosition =
      typeof position === 'number' &&
      position >= 0 &&
      position < 2 ** 31 &&
      Number.isInteger(position)
    // The browser itself adds an entry, with no state, for a link to a fragment.
    const fragment =
      state === null && url.includes('#') && withoutHash(url) === withoutHash(this.url)
    if (hasPosition) {
      this.position = position
      if (position && typeof previous === 'string') this.keys[position - 1] ??= previous
    } else if (fragment) this.keys.length = ++this.position
    else this.keys = []
    this.url = url
    return hasPosition || fragment
  }

  private moved(): void {
    const from = this.position
    const certain = this.locate()
    if (this.waiting) {
      clearTimeout(this.waiting)
      this.waiting = undefined
    } else {
      // Pause the queue, so that a listener's writes run after any undo of the move.
      this.running = true
      try {
        this.onMove(this.position, () => certain && this.steps.unshift(() => this.goTo(from)))
      } finally {
        this.running = false
        this.run()
      }
    }
    this.run()
  }
}
