import type { Request } from 'express'
import { splitTarget } from '../common/target.js'
import type { HostValues } from '../request/earlier-changes.js'
import type { HeadValidation } from '../request/request-reader.js'
import { isExpress4, rootOf } from './canonical-path.js'

/** The query as parsed by Express, if earlier middleware could have changed it. */
export function hostQueryOf(req: Request): HostValues | undefined {
  // On Express 5 it is a getter that parses the URL each time, unless it has been replaced.
  if (!Object.hasOwn(req, 'query')) return undefined
  const original = (): Record<string, unknown> =>
    isExpress4(req)
      ? rootOf(req).get('query parser fn')(splitTarget(req.originalUrl).query)
      : Reflect.get(Object.getPrototypeOf(req), 'query', req)
  return { current: req.query, original }
}

/**
 * Sets the decoded values on a request. Returns a function that restores the originals, for when
 * the request falls through to later middleware.
 *
 * @param outer the params of the mount
 */
export function applyHead(
  req: Request,
  head: HeadValidation,
  outer: Request['params'],
): () => void {
  const { headers } = req
  const query = Object.getOwnPropertyDescriptor(req, 'query')
  req.params = { ...outer, ...head.params } as Request['params']
  Object.defineProperty(req, 'query', {
    value: head.query,
    writable: true,
    enumerable: true,
    configurable: true,
  })
  if (head.headers) req.headers = head.headers as Request['headers']
  return () => {
    req.headers = headers
    if (query) Object.defineProperty(req, 'query', query)
    else Reflect.deleteProperty(req, 'query')
  }
}
