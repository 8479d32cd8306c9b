import { RouteError } from '../../../shared/route-error.js'
import { outline } from './outline.js'
import type { DrawerOptions, Screens, ScreenTree, StackOptions, TabOptions } from './tree-types.js'

function checked<Own extends Screens>(tree: ScreenTree<Own>): ScreenTree<Own> {
  outline(tree)
  return tree
}

/**
 * Screens that open on top of each other. The first is the initial one.
 *
 * @throws RouteError `INVALID_CONTRACT` for a repeated screen name, a route that is not a GET, or a
 * name shared by a param and a query key.
 * @example
 * const screens = stack({
 *   Books: contract.books.list,
 *   Book: { route: contract.books.show, options: { title: 'Book' } },
 * })
 */
export const stack = <Own extends Screens>(
  screens: Own,
  routerOptions: StackOptions<keyof NoInfer<Own> & string> = {},
): ScreenTree<Own> => checked({ type: 'stack', screens, routerOptions })

/**
 * Screens side by side, each of which keeps its state.
 *
 * @throws RouteError as `stack` does.
 * @example
 * const screens = tabs({ Home: contract.home, Library: library }, { backBehavior: 'history' })
 */
export const tabs = <Own extends Screens>(
  screens: Own,
  routerOptions: TabOptions<keyof NoInfer<Own> & string> = {},
): ScreenTree<Own> => checked({ type: 'tab', screens, routerOptions })

/**
 * Screens side by side, with a drawer that opens and closes.
 *
 * @throws RouteError as `stack` does.
 * @example
 * const screens = drawer({ Home: contract.home, Settings: contract.settings })
 */
export const drawer = <Own extends Screens>(
  screens: Own,
  routerOptions: DrawerOptions<keyof NoInfer<Own> & string> = {},
): ScreenTree<Own> => checked({ type: 'drawer', screens, routerOptions })

/**
 * Screens under any router that follows React Navigation's interface.
 *
 * @param router a function from options to a router, such as `StackRouter`
 * @throws RouteError as `stack` does.
 * @example
 * const screens = custom(StackRouter, { Cart: contract.cart, Pay: contract.pay })
 */
export function custom<Own extends Screens, Options = {}>(
  router: (options: Options) => { type: string; getStateForAction: unknown },
  screens: Own,
  routerOptions?: NoInfer<Options & StackOptions<keyof Own & string>>,
): ScreenTree<Own> {
  if (typeof router !== 'function') {
    throw new RouteError(
      'INVALID_CONTRACT',
      'custom takes a function that makes a router, such as StackRouter, and then the screens',
    )
  }
  return checked({ type: 'custom', screens, routerOptions: routerOptions ?? {}, router })
}
