import { href, RouteError } from 'route-contract'
import { contract } from '../../contract.js'
import { h } from '../dom.js'
import { findPage } from '../navigation.js'

export const problemScreen = (title: string, reason: string): Node[] => [
  h('h1', {}, title),
  h('p', {}, reason),
  h('p', {}, h('a', { href: href(contract.pages.books) }, 'Browse the shelf')),
]

/** Says what is wrong with a URL: no page has its path, or one has and a value is invalid. */
export function notFoundScreen(url: string): Node[] {
  const found = findPage(url)
  if (!(found instanceof RouteError)) {
    return problemScreen('No such page', `The shop has nothing at ${url}.`)
  }
  const reasons = (found.issues ?? []).map(({ path, message }) => `${path.join('.')} ${message}`)
  return problemScreen('This link is broken', `In ${url}, ${reasons.join(', and ')}.`)
}
