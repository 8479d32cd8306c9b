import { failure, RouteError } from 'route-contract'
import { contract } from '../contract.js'
import { signInPage } from './pages.js'

/** A `mapError` that answers the cover form's 401 with the sign-in page. The API keeps its JSON. */
export function askToSignIn(error: unknown, { url }: { url: string }): RouteError | undefined {
  const { saveCover } = contract.site
  const isFormsOwn = error instanceof RouteError && error.route === saveCover.name
  if (!isFormsOwn || error.code !== 'UNAUTHORIZED') return undefined
  return failure(saveCover, 401, signInPage(url, 'Only a bookseller can change a cover.'))
}
