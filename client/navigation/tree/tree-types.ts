import type { RouteLike } from '../../../shared/contract/route-types.js'

/** A route that a link can open. */
export interface PageRoute extends RouteLike {
  readonly method: 'GET'
}

/** A screen's options, or a function that makes them from its route. */
export type ScreenOptions =
  | { readonly [name: string]: unknown }

  // eslint-disable-next-line @typescript-eslint/no-explicit-any -- the tree's type is not known while it is being written
  | ((context: { route: { key: string; name: string; path?: string; params?: any } }) => object)

export interface ScreenSettings {
  /**
   * While it returns a falsy value, the screen does not exist. With React Navigation, put the same
   * condition on its own screen.
   */
  readonly if?: () => unknown
  readonly options?: ScreenOptions
  /**
   * Other patterns or routes whose links open this screen, such as an old path. Each has the params
   * of the screen's own route.
   */
  readonly aliases?: readonly (string | PageRoute)[]
}

/** Screens by name. Each is a route or a nested tree, alone or with settings. */
export interface Screens {
  readonly [name: string]:
    | PageRoute
    | ScreenTree
    | (ScreenSettings &
        ({ readonly route: PageRoute | ScreenTree } | { readonly screen: PageRoute | ScreenTree }))
}

export interface StackOptions<Name = string> {
  /** Default: the first screen. */
  readonly initialRouteName?: Name
}

export interface TabOptions<Name = string> extends StackOptions<Name> {
  /** Default `firstRoute`. */
  readonly backBehavior?:
    'firstRoute' | 'initialRoute' | 'order' | 'history' | 'fullHistory' | 'none'
}

export interface DrawerOptions<Name = string> extends TabOptions<Name> {
  /** Default `closed`. */
  readonly defaultStatus?: 'open' | 'closed'
}

/** A navigator and its screens, as plain data. Without a type argument it is any tree. */
export interface ScreenTree<Own = Screens> {
  readonly type: 'stack' | 'tab' | 'drawer' | 'custom'
  readonly screens: Own
  /** The options passed to its router. */
  readonly routerOptions: StackOptions
  /** Only a custom navigator has one. */
  readonly router?: (options: never) => object
}
