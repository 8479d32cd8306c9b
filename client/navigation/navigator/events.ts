import type { NavigationAction } from '@react-navigation/routers'
import { RouteError } from '../../../shared/route-error.js'
import { focusedLeaf, type State } from './live-state.js'
import type { NavigatorEvents } from './navigator-types.js'

type Type = keyof NavigatorEvents
type Listener = (event: never) => void

interface Subscription {
  readonly type: Type
  readonly listener: Listener
  /** The key of the route that was focused when the listener was added. */
  readonly key: string
}

// As in React Navigation, the action in a `beforeRemove` event records the routes already asked, so
// that dispatching it again skips their listeners.
const ASKED = Symbol('asked')
type Guarded = NavigationAction & { [ASKED]?: string[] }

/** A navigator's listeners. */
export class Events {
  private readonly subscriptions = new Set<Subscription>()
  private readonly queue: NavigatorEvents[Type][] = []
  private emitting = false

  add(type: Type, listener: Listener, key: string): () => void {
    if (!['state', 'focus', 'blur', 'beforeRemove'].includes(type)) {
      throw new RouteError(
        'INVALID_OPTION',
        `There is no "${type}" event; use state, focus, blur or beforeRemove`,
      )
    }
    const subscription = { type, listener, key }
    this.subscriptions.add(subscription)
    return () => void this.subscriptions.delete(subscription)
  }

  remove(test: (subscription: Subscription) => boolean): void {
    for (const subscription of this.subscriptions) {
      if (test(subscription)) this.subscriptions.delete(subscription)
    }
  }

  /** A copy of an action that will not trigger `beforeRemove` for these routes again. */
  markAsked(keys: string[], action: Guarded): Guarded {
    return { ...action, [ASKED]: [...(action[ASKED] ?? []), ...keys] }
  }

  /** Asks each route in turn whether it may be removed. */
  mayRemove(keys: string[], action: Guarded): boolean {
    return keys.every((target, index) => {
      if (action[ASKED]?.includes(target)) return true
      const data = { action: this.markAsked(keys.slice(0, index + 1), action) }
      const event = {
        type: 'beforeRemove' as const,
        target,
        data,
        defaultPrevented: false,
        preventDefault: (): void => void (event.defaultPrevented = true),
      }
      this.emit(event, target)
      return !event.defaultPrevented
    })
  }

  /**
   * Emits the events for a state change. They are queued, so listeners receive them in order even
   * if one of them navigates.
   */
  emitChange(before: State, state: State): void {
    const [from, to] = [focusedLeaf(before).key, focusedLeaf(state).key]
    if (from !== to) this.queue.push({ type: 'blur', target: from }, { type: 'focus', target: to })
    this.queue.push({ type: 'state', data: { state } })
    if (this.emitting) return
    this.emitting = true
    try {
      while (this.queue.length) this.emit(this.queue.shift()!)
    } finally {
      this.emitting = false
      this.queue.length = 0
    }
  }

  private emit(event: NavigatorEvents[Type], key?: string): void {
    for (const subscription of [...this.subscriptions]) {
      const matches =
        subscription.type === event.type && (key === undefined || subscription.key === key)
      // The cast is safe because the event's type matches the subscription's.
      if (matches && this.subscriptions.has(subscription)) subscription.listener(event as never)
    }
  }
}
