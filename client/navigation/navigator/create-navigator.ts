import {
  CommonActions,
  DrawerActions,
  StackActions,
  TabActions,
  type NavigationAction,
} from '@react-navigation/routers'
import { createOwnPart } from '../../../shared/read/own-part.js'
import { RouteError } from '../../../shared/route-error.js'
import { stateFor } from '../mapping/deep-state.js'
import { restoreState } from '../mapping/saved-state.js'
import { noScreen } from '../mapping/screen-urls.js'
import { stateToPath } from '../mapping/state-to-path.js'
import { outline } from '../tree/outline.js'
import type { ScreenTree } from '../tree/tree-types.js'
import { focusedLeaf, focusedRoutes } from './live-state.js'
import type { CurrentRoute, Navigator, NavigatorOptions } from './navigator-types.js'
import { navigateTo, Store } from './store.js'

/**
 * Makes a navigator for an app without React. It opens the history's URL at once, and keeps the
 * state and the history in sync.
 *
 * @throws RouteError `INVALID_OPTION` for a bad prefix or `notFound`, and `INVALID_SCHEMA` for a
 * schema that a URL cannot carry.
 * @example
 * const nav = createNavigator(screens, { history: browserHistory(), notFound: 'NotFound' })
 * nav.addListener('state', () => render(nav.getCurrentRoute()))
 * nav.navigate('Book', { id: 7 })
 */
export function createNavigator<Tree extends ScreenTree>(
  screens: Tree,
  options?: NavigatorOptions<NoInfer<Tree>>,
): Navigator<Tree>
export function createNavigator(screens: ScreenTree, options: NavigatorOptions = {}): Navigator {
  const tree = outline(screens)
  const ownPart = createOwnPart(options.prefixes)
  const store = new Store(tree, options)
  const current = (): CurrentRoute<ScreenTree> =>
    focusedLeaf(store.state) as CurrentRoute<ScreenTree>

  function dispatch(action: NavigationAction): void {
    const saved = action.type === 'RESET' && action.payload && 'version' in action.payload
    store.dispatch(
      saved ? { ...action, payload: restoreState(store.pages, tree.root, action.payload) } : action,
    )
  }

  const bind =
    <Arguments extends unknown[]>(create: (...values: Arguments) => NavigationAction) =>
    (...values: Arguments): void =>
      dispatch(create(...values))

  return {
    navigate: bind((name: string, params?: object, how?: object) =>
      CommonActions.navigate(name, params, how),
    ),
    push: bind(StackActions.push),
    replace: bind(StackActions.replace),
    popTo: bind(StackActions.popTo),
    jumpTo: bind(TabActions.jumpTo),
    preload: bind(CommonActions.preload),
    goBack: bind(CommonActions.goBack),
    canGoBack: () => store.preview(CommonActions.goBack()) !== null,
    pop(count = 1) {
      if (!Number.isInteger(count) || count < 1) {
        throw new RouteError('INVALID_VALUE', 'pop takes a positive whole number of screens')
      }
      dispatch(StackActions.pop(count))
    },
    popToTop: bind(StackActions.popToTop),
    openDrawer: bind(DrawerActions.openDrawer),
    closeDrawer: bind(DrawerActions.closeDrawer),
    toggleDrawer: bind(DrawerActions.toggleDrawer),
    setParams: bind(CommonActions.setParams),
    setOptions: (more) =>
      void store.options.set(current().key, { ...store.options.get(current().key), ...more }),
    reset: (state) => dispatch({ type: 'RESET', payload: state }),
    dispatch: (action) =>
      dispatch(
        typeof action === 'function'
          ? action(focusedRoutes(store.state).at(-2)?.state ?? store.state)
          : action,
      ),
    isFocused: (which) =>
      which === undefined ||
      focusedRoutes(store.state).some(({ name, key }) => name === which || key === which),
    getRootState: () => store.state,
    getCurrentRoute: current,
    getCurrentOptions() {
      const route = current()
      const own = tree.screens.get(route.name)!.options
      return {
        ...(typeof own === 'function' ? own({ route }) : own),
        ...store.options.get(route.key),
      }
    },
    addListener: (type, listener) => store.events.add(type, listener, current().key),
    removeListener: (type, listener) =>
      store.events.remove((other) => other.type === type && other.listener === listener),
    refresh: () => store.refresh(),
    linkTo(url) {
      const path = ownPart(url)
      if (path === undefined) store.report(noScreen(url), url)
      const page = path === undefined ? undefined : store.open(path)
      if (page) store.dispatch(navigateTo(page))
      return !!page
    },
    buildHref: (name, params?: object) =>
      stateToPath(tree, store.urls, stateFor(tree, store.urls, name, params)),
    destroy: () => store.stop(),
  }
}
