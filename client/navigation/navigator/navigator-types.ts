import type { InitialState, NavigationAction, NavigationState } from '@react-navigation/routers'
import type { RouteLike } from '../../../shared/contract/route-types.js'
import type { RouteError } from '../../../shared/route-error.js'
import type {
  AllScreens,
  LeafName,
  ScreenArguments,
  ScreenInput,
  ScreenName,
  ScreenParams,
} from '../tree/param-types.js'
import type { ScreenTree } from '../tree/tree-types.js'
import type { NavigatorHistory } from './histories.js'

export interface NavigatorOptions<Tree = ScreenTree> {
  /** Default: none, so the navigator starts on its initial screen and keeps no entries. */
  history?: NavigatorHistory
  /**
   * A state to start in, such as the JSON of an earlier `getRootState()`. It takes precedence over
   * the URL, but not over the state that a reload restores from the history entry.
   */
  initialState?: InitialState | NavigationState | null
  /** The screen for an unknown or invalid URL. Default: the initial screen. */
  notFound?: LeafName<Tree>
  /** The schemes and origins that `linkTo` treats as the app's own. A bare path needs none. */
  prefixes?: readonly string[] | undefined
  /** Receives each action that no navigator handles. Default: `console.warn`. */
  onUnhandledAction?: (action: NavigationAction) => void
  /**
   * Receives the error when a URL or a saved state cannot be opened. Default: `console.warn`,
   * unless the not-found screen is shown.
   */
  onError?: (error: RouteError, url?: string) => void
}

// A type alias, so that users' declaration files can inline it without importing it.
type OpenRoute<Name, Params> = {
  readonly key: string
  readonly name: Name
  /** Its URL: the path, the query and the fragment. */
  readonly path: string
  readonly params: Params
}

/** The focused screen of a tree: a union that narrows on `name`. */
export type CurrentRoute<Tree, All = AllScreens<Tree>> = string extends keyof All
  ? OpenRoute<string, object | undefined>
  : {
      [Name in keyof All]: All[Name] extends RouteLike
        ? OpenRoute<Name, ScreenParams<All[Name]>>
        : never
    }[keyof All]

type AnyInput<All> = {
  [Name in keyof All]: All[Name] extends { screens: unknown }
    ? never
    : NonNullable<ScreenInput<All[Name]>>
}[keyof All]
type Some<Params> = Params extends unknown
  ? { [Key in keyof Params]?: Params[Key] | undefined }
  : never

/** The events, in React Navigation's shapes. `target` is a route's key. */
export interface NavigatorEvents {
  state: { readonly type: 'state'; readonly data: { state: NavigationState } }
  focus: { readonly type: 'focus'; readonly target: string }
  blur: { readonly type: 'blur'; readonly target: string }
  beforeRemove: {
    readonly type: 'beforeRemove'
    readonly target: string
    /** Dispatch this action to continue after `preventDefault()`. */
    readonly data: { action: NavigationAction }
    readonly defaultPrevented: boolean
    preventDefault(): void
  }
}

type ToScreen<Tree, Rest extends unknown[] = [], Result = void> = <Name extends ScreenName<Tree>>(
  name: Name,
  ...rest: ScreenArguments<Tree, Name, Rest>
) => Result

/**
 * React Navigation's `navigation` object, for the focused screen. If params cannot be serialized to
 * a URL, a method throws `INVALID_VALUE` and changes nothing.
 */
export interface Navigator<Tree = ScreenTree> {
  /** Goes to any screen of the tree, from anywhere. */
  navigate: ToScreen<Tree, [options?: { merge?: boolean; pop?: boolean }]>
  push: ToScreen<Tree>
  replace: ToScreen<Tree>
  popTo: ToScreen<Tree, [options?: { merge?: boolean }]>
  jumpTo: ToScreen<Tree>
  preload: ToScreen<Tree>
  goBack(): void
  canGoBack(): boolean
  pop(count?: number): void
  popToTop(): void
  openDrawer(): void
  closeDrawer(): void
  toggleDrawer(): void
  /** Merges params into the focused screen's. `undefined` removes one. */
  setParams(params: Some<AnyInput<AllScreens<Tree>>>): void
  /** Merges options into the focused screen's, until it is removed. */
  setOptions(options: object): void
  /** Replaces the state of the nearest navigator that has all of these screens. */
  reset(state: (InitialState & { routes: { name: ScreenName<Tree> }[] }) | NavigationState): void
  dispatch(action: NavigationAction | ((state: NavigationState) => NavigationAction)): void
  /** Whether the screen with this name or key is focused, or contains the focused screen. */
  isFocused(nameOrKey?: ScreenName<Tree> | (string & {})): boolean
  /** The whole state. Its JSON carries a format version, and serves as an `initialState`. */
  getRootState(): NavigationState
  getCurrentRoute(): CurrentRoute<Tree>
  getCurrentOptions(): Record<string, unknown>
  /**
   * Adds a listener, and returns a function that removes it. `beforeRemove` guards the screen that
   * is focused now; the other events fire for every screen.
   */
  addListener<Type extends keyof NavigatorEvents>(
    type: Type,
    listener: (event: NavigatorEvents[Type]) => void,
  ): () => void
  removeListener<Type extends keyof NavigatorEvents>(
    type: Type,
    listener: (event: NavigatorEvents[Type]) => void,
  ): void
  /** Re-evaluates each `if`, and removes the screens that are now hidden. */
  refresh(): void
  /**
   * Navigates to a URL, as a click on a link would. If the URL opens no screen, it stays where it
   * is and returns false.
   */
  linkTo(url: string): boolean
  /** The URL that `navigate` would show, for an anchor's `href`. */
  buildHref: ToScreen<Tree, [], string>
  /** Detaches from the history and removes every listener. */
  destroy(): void
}
