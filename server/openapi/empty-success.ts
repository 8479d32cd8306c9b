import { hasOnlyErrors, responsesOf, type Route } from '../../shared/contract/route.js'

/** Whether a route sends an empty 200: it declares no response, and its groups only errors. */
export const hasEmptySuccess = (route: Route): boolean =>
  !Object.keys(route.spec.responses ?? {}).length &&
  hasOnlyErrors(responsesOf(route).map(([status]) => status))
