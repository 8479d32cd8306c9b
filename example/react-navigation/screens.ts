import { createLinking, stack, tabs, type ParamList } from 'route-contract/linking'
import { contract } from '../contract.js'

export const library = stack({ Books: contract.pages.books, Book: contract.pages.book })
export const main = tabs({ Library: library, Arrivals: contract.pages.arrivals })
export const screens = stack({ Main: main, NotFound: contract.pages.notFound })

export const linking = createLinking(screens, { prefixes: ['bookshop://'], notFound: 'NotFound' })

// This is how React Navigation types `useNavigation()` and `<Link>` everywhere.
declare global {
  // eslint-disable-next-line @typescript-eslint/no-namespace
  namespace ReactNavigation {
    interface RootParamList extends ParamList<typeof screens> {}
  }
}
