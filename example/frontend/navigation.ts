import { RouteError } from 'route-contract'
import { stack, tabs } from 'route-contract/linking'
import { createMatcher } from 'route-contract/match'
import { createNavigator, scrollHistory } from 'route-contract/navigator'
import { contract } from '../contract.js'

const { pages } = contract

const screens = tabs({
  Shelf: stack({ Books: pages.books, Book: pages.book, NotFound: pages.notFound }),
  Arrivals: pages.arrivals,
  Add: pages.add,
})

export const history = scrollHistory()

export const nav = createNavigator(screens, {
  history,
  notFound: 'NotFound',
  prefixes: [location.origin],
})

const match = createMatcher(pages, { prefixes: [location.origin] })

/** The page that a URL names, the error for an invalid value in it, or `undefined`. */
export function findPage(url: string) {
  try {
    return match(url)
  } catch (error) {
    if (error instanceof RouteError) return error
    throw error
  }
}

/**
 * Keeps a plain click on a link to one of the app's pages inside the app. Every other click is the
 * browser's.
 */
export function followLink(event: MouseEvent): void {
  const link = (event.target as Element).closest('a')
  if (!link || event.metaKey || event.ctrlKey || event.shiftKey || event.altKey) return
  if (findPage(link.href) && nav.linkTo(link.href)) event.preventDefault()
}
