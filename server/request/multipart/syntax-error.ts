import type { RouteError } from '../../../shared/route-error.js'
import { bodyError } from '../../common/request-error.js'

/** The error for a body that is not well-formed multipart. */
export const syntaxError = (route: string, reason: string): RouteError =>
  bodyError(route, 400, `could not be read: ${reason}`)
