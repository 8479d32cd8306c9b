import { responsesOf, type Route } from '../../shared/contract/route.js'

/** Whether some statuses or ranges include neither a success nor a redirect. */
export const hasOnlyErrors = (statuses: string[]): boolean =>
  statuses.length > 0 && statuses.every((status) => status[0] === '4' || status[0] === '5')

/** Whether a route sends an empty 200: it declares no response, and its groups only errors. */
export const hasEmptySuccess = (route: Route): boolean =>
  !Object.keys(route.spec.responses ?? {}).length &&
  hasOnlyErrors(responsesOf(route).map(([status]) => status))
