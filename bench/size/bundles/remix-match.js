import { createMultiMatcher } from '@remix-run/route-pattern/match'

const routes = createMultiMatcher()
routes.add('/books/:id', 'show')

export const find = (url) => routes.match(url)
