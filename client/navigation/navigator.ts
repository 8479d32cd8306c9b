export { createNavigator } from './navigator/create-navigator.js'
export { browserHistory, memoryHistory, type NavigatorHistory } from './navigator/histories.js'
export type { CurrentRoute, Navigator, NavigatorOptions } from './navigator/navigator-types.js'
export { scrollHistory, type ScrollHistory } from './navigator/scroll-history.js'
