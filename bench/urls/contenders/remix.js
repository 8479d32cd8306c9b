import { RoutePattern } from '@remix-run/route-pattern'
import { createHref } from '@remix-run/route-pattern/href'
import { createMultiMatcher } from '@remix-run/route-pattern/match'

const parse = (pattern) => RoutePattern.parse(pattern.replace(/(\/:\w+)\?/, '($1)'))

export function builder(cases) {
  const patterns = cases.map(({ pattern }) => parse(pattern))
  return (index, params) => createHref(patterns[index], params)
}

export function matcher(cases) {
  const routes = createMultiMatcher()
  for (const { pattern } of cases) routes.add(parse(pattern), pattern)
  return {
    // It takes whole URLs only.
    origin: 'https://shop.example',
    match: (url) => routes.match(url),
    read: (found) => ({ pattern: found.data, params: found.params }),
  }
}
