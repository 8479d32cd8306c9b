import { createOwnPart } from '../../../shared/read/own-part.js'
import { RouteError } from '../../../shared/route-error.js'
import { deepState, stateFor } from '../mapping/deep-state.js'
import { restoreState, saveState, type SavedState } from '../mapping/saved-state.js'
import { attempt, idOf, noScreen, ScreenUrls } from '../mapping/screen-urls.js'
import { stateToPath } from '../mapping/state-to-path.js'
import type { AnyState, PartialState } from '../mapping/state.js'
import { outline, screenNamed, type Branch } from '../tree/outline.js'
import type { LeafName, ScreenArguments, ScreenName } from '../tree/param-types.js'
import type { ScreenTree } from '../tree/tree-types.js'
import { incomingAction, stateToAction, type NavigateAction } from './state-to-action.js'

export interface LinkingOptions<Tree = ScreenTree> {
  /**
   * The schemes and origins of the app's links, such as `myapp://`. Default: none, which is enough
   * on the web.
   */
  prefixes?: readonly string[] | undefined
  /** Return false to ignore a URL, such as an authentication redirect. */
  filter?: ((url: string) => boolean) | undefined
  /** The screen for an unknown or invalid link. Without it, such a link resolves to `undefined`. */
  notFound?: LeafName<Tree>
  /** Receives the error when a link cannot be opened or built. Default: `console.warn`. */
  onError?: (error: RouteError, url?: string) => void
}

/** React Navigation's `linking` prop, with helpers. */
export interface Linking<Tree extends ScreenTree = ScreenTree> {
  prefixes: string[]
  filter?: (url: string) => boolean
  config: { initialRouteName?: keyof Tree['screens'] & string; screens: {} }
  getStateFromPath(path: string, config?: unknown): PartialState | undefined
  getPathFromState(state: AnyState, config?: unknown): string
  getActionFromState(state: AnyState, config?: unknown): NavigateAction
  /**
   * The props of a `<Link>` to any screen, from anywhere. If the params cannot be serialized to a
   * URL, `onError` is called and the link does nothing.
   */
  to<Name extends ScreenName<Tree>>(
    name: Name,
    ...params: ScreenArguments<Tree, Name>
  ): { href: string; action: NavigateAction }
  /** A screen's `getId` prop, which tells its pages apart by their path params. */
  getId(name: ScreenName<Tree>): (route: { params?: object }) => string | undefined
  /**
   * Converts a state to versioned JSON data, for storage. If some params cannot be serialized to a
   * URL, it calls `onError` and returns `undefined`.
   */
  saveState(state: AnyState | undefined): SavedState | undefined
  /**
   * Converts the result of `saveState` to an `initialState`. If the state is invalid, it calls
   * `onError` and returns `undefined`.
   */
  restoreState(saved: unknown): PartialState | undefined
}

const configOf = ({ tree, children }: Branch): Linking['config'] => ({
  initialRouteName: tree.routerOptions.initialRouteName ?? children[0].name,
  screens: Object.fromEntries(
    children.map((child) => [child.name, child.children ? configOf(child) : {}]),
  ),
})

/**
 * Makes React Navigation's `linking` prop from a screen tree. With the static API, pass
 * `{ ...linking, enabled: 'auto' }`.
 *
 * @throws RouteError `INVALID_OPTION` for a bad prefix or `notFound`, and `INVALID_SCHEMA` for a
 * schema that a URL cannot carry.
 * @example
 * const linking = createLinking(screens, { prefixes: ['myapp://'] })
 * const link = <Link {...linking.to('Book', { id: 7 })}>Dune</Link>
 */
export function createLinking<Tree extends ScreenTree>(
  screens: Tree,
  options?: LinkingOptions<NoInfer<Tree>>,
): Linking<Tree>
export function createLinking(
  screens: ScreenTree,
  { prefixes = [], filter, notFound, onError = console.warn }: LinkingOptions = {},
): Linking {
  const tree = outline(screens)
  const urls = new ScreenUrls(tree, notFound)
  const ownPart = createOwnPart(prefixes)

  // React Navigation calls these functions while it renders, where a throw would crash the app.
  function reporting<Result>(run: () => Result): Result | undefined {
    const result = attempt(run)
    if (!(result instanceof RouteError)) return result
    onError(result)
  }

  function linkFor(name: string, params?: object): ReturnType<Linking['to']> {
    const state = stateFor(tree, urls, name, params)
    // On the web, React Navigation handles the browser's Back with `goBack()`. If the action put an
    // initial screen underneath, Back would show that instead of the page with the link.
    return {
      href: stateToPath(tree, urls, state),
      action: stateToAction(state, typeof document === 'undefined'),
    }
  }

  return {
    prefixes: [...prefixes],
    ...(filter && { filter }),
    config: configOf(tree.root),
    getStateFromPath(url) {
      const isAbsolute = /^[a-z][a-z\d+.-]*:\/\//i.test(url)
      if (isAbsolute && filter && !filter(url)) return undefined
      // On a device React Navigation strips the prefix, and with `myapp://` the first slash too.
      const path = url[0] === '/' ? url : (ownPart(url) ?? (isAbsolute ? undefined : `/${url}`))
      const { page, error } =
        path === undefined ? { page: undefined, error: noScreen(url) } : urls.open(path)
      if (error) onError(error, url)
      return page && deepState(urls, page.screen, { params: page.params, path: page.path })
    },
    getPathFromState: (state) => reporting(() => stateToPath(tree, urls, state)) ?? '/',
    getActionFromState: incomingAction,
    // No screen has an empty name, so no navigator handles the fallback action.
    to: (name, params?: object) =>
      reporting(() => linkFor(name, params)) ?? {
        href: '',
        action: { type: 'NAVIGATE', payload: { name: '' } },
      },
    getId(name) {
      const screen = screenNamed(tree, name)
      return ({ params }) => screen.route && idOf(screen, params)
    },
    saveState: (state) => state && reporting(() => saveState(urls, tree.root, state)),
    restoreState: (saved) =>
      saved == null ? undefined : reporting(() => restoreState(urls, tree.root, saved)),
  }
}
