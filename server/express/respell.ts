// Express matches `app.use('/admin', guard)` against the raw path, while a contract matches the
// decoded one. So a request for `/%61dmin` would pass the guard by and still reach the route. Such
// a request is given its usual spelling and sent through the app again, from the top.

import type { Application, Request, Response } from 'express'
import type { Segment } from '../../shared/pattern/parse-pattern.js'
import { splitSegment } from '../../shared/pattern/split-segment.js'
import { splitTarget } from '../request/target.js'

/** Escapes of unreserved characters mean the characters themselves (RFC 3986, 6.2.2.2). */
const decodeUnreserved = (text: string): string =>
  text.replace(/%([46][1-9a-f]|[57][\da]|3\d|2[de]|5f|7e)/gi, (escape) => decodeURIComponent(escape))

/** A path with a variant's text as `href` writes it. `texts` are the params' decoded values. */
export function usualSpelling(path: string, segments: Segment[], texts: string[]): string {
  const parts = path.slice(1).split('/')
  let used = 0
  const respelled = parts.map((part, index) => {
    const segment = segments[index]
    if (!segment || segment.mark === '*') return decodeUnreserved(part)
    const written = segment.written.map((text, at) => (at ? text : text.slice(1)))
    const values = texts.slice(used, (used += segment.names.length))
    if (!values.length) return written[0]
    if (splitSegment(written, part)) return decodeUnreserved(part)
    return written.reduce((head, text, at) => head + encodeURIComponent(values[at - 1]) + text)
  })
  return `/${respelled.join('/')}`
}

/** Express 4 lets a mount take a second slash, so `/api//admin` arrives as `/admin`, past a guard on `/api/admin`. */
export const lostSlash = ({ originalUrl, baseUrl }: Request): boolean =>
  baseUrl !== '' && originalUrl.includes('//') && splitTarget(originalUrl).path.startsWith(`${baseUrl}//`)

/** Whether the routers on the way may have seen another path than this one: they parse an odd target by other rules. */
export const isOdd = ({ originalUrl, baseUrl, path }: Request): boolean =>
  originalUrl[0] !== '/' || originalUrl.includes('#') || (originalUrl.includes('//') && splitTarget(originalUrl).path !== baseUrl + path)

const restarted = new WeakSet<Request>()

export const wasRestarted = (req: Request): boolean => restarted.has(req)

/** Sends a request through the whole app again, with another path under the current mount. */
export function restart(req: Request, res: Response, path: string, query: string): void {
  let app = req.app as Application & { parent?: Application; handle(req: Request, res: Response): void }
  while (app.parent) app = app.parent as typeof app
  restarted.add(req)
  req.url = req.baseUrl + path + (query && `?${query}`)
  req.baseUrl = ''
  app.handle(req, res)
}
