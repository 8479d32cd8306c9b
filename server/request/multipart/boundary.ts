import { parseParameters } from './parameters.js'
import { syntaxError } from './syntax-error.js'

/** RFC 2046, 5.1.1. */
const MAX_BOUNDARY_LENGTH = 70

/** The boundary in a multipart body's content type. Throws a request error if it has no valid one. */
export function boundaryOf(route: string, contentType: string): string {
  const [, value] = parseParameters(contentType)?.find(([name]) => name === 'boundary') ?? []
  if (!value) throw syntaxError(route, 'Boundary not found in its content type')
  const boundary = value.replace(/\\(.)/g, '$1')
  if (boundary.length > MAX_BOUNDARY_LENGTH) {
    const reason = `Multipart boundary exceeds maximum length of ${MAX_BOUNDARY_LENGTH} characters`
    throw syntaxError(route, reason)
  }
  return boundary
}
