import { defineContract, href, route } from 'route-contract'
import { createMatcher } from 'route-contract/match'

const defineRoutes = (cases, specOf) =>
  defineContract(
    Object.fromEntries(
      cases.map((item, index) => [`route${index}`, route.get(item.pattern, specOf?.(item))]),
    ),
  )

export function builder(cases, specOf) {
  const routes = Object.values(defineRoutes(cases, specOf))
  return (index, params) => href(routes[index], { params })
}

export function matcher(cases, specOf) {
  return {
    match: createMatcher(defineRoutes(cases, specOf)),
    read: (found) => ({ pattern: found.route.path, params: found.params }),
  }
}
