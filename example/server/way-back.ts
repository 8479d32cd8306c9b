import { RouteError, type Route, type UrlInput } from 'route-contract'
import { createMatcher } from 'route-contract/match'
import { contract } from '../contract.js'

const { pages, site } = contract
const match = createMatcher({ ...pages, coverForm: site.coverForm })

/**
 * The arguments of a redirect to where a reader was. Anyone can write a `next`, so it is read as
 * one of the shop's pages, or else stands for the shelf.
 */
export function wayBack(next = '/'): [Route<'GET'>, UrlInput<Route<'GET'>>] {
  try {
    const found = match(next)
    if (found) return [found.route, { params: found.params, query: found.query }]
  } catch (error) {
    if (!(error instanceof RouteError)) throw error
  }
  return [pages.books, {}]
}
