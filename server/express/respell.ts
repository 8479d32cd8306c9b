// Express matches `app.use('/admin', guard)` against the raw path, while a contract matches the
// decoded one. So a request for `/%61dmin` would pass the guard by and still reach the route. Such
// a request is given its usual spelling and sent through the app again, from the top.

import type { EventEmitter } from 'node:events'
import type { Application, Request, Response } from 'express'
import type { Segment } from '../../shared/pattern/parse-pattern.js'
import { splitSegment } from '../../shared/pattern/split-segment.js'
import { splitTarget } from '../common/target.js'

/** No client escapes a letter or a digit, except to get past a guard. */
const decodeLetters = (text: string): string =>
  text.replace(/%([46][1-9a-f]|[57][\da]|3\d)/gi, (escape) => decodeURIComponent(escape))

/** A path with a variant's text as `href` writes it. `texts` are the params' decoded values. */
export function usualSpelling(path: string, segments: Segment[], texts: string[]): string {
  const parts = path.slice(1).split('/')
  let used = 0
  const respelled = parts.map((part, index) => {
    const segment = segments[index]
    if (!segment || segment.mark === '*') return decodeLetters(part)
    const written = segment.written.map((text, at) => (at ? text : text.slice(1)))
    const values = texts.slice(used, (used += segment.names.length))
    if (!values.length) return written[0]
    if (splitSegment(written, part)) return decodeLetters(part)
    return written.reduce((head, text, at) => head + encodeURIComponent(values[at - 1]) + text)
  })
  return `/${respelled.join('/')}`
}

/**
 * Express 4 lets a mount take a second slash, so `/api//admin` arrives as `/admin`, past a guard on
 * `/api/admin`.
 */
export function lostSlash({ originalUrl, baseUrl, path }: Request): boolean {
  if (baseUrl === '' || !originalUrl.includes('//')) return false
  const count = (text: string): number => text.split('//').length
  return count(splitTarget(originalUrl).path) > count(baseUrl + path)
}

/**
 * Whether the routers on the way may have seen another path than this one: they parse such a target
 * by other rules.
 */
export const isOdd = ({ originalUrl }: Request): boolean =>
  originalUrl[0] !== '/' || originalUrl.includes('#')

const restarted = new WeakSet<Request>()

export const wasRestarted = (req: Request): boolean => restarted.has(req)

type App = Application & { parent?: App; handle(req: Request, res: Response): void }

/** The app that the server calls. An app that is mounted on a router does not know its parent. */
function rootOf(req: Request): App {
  const { server } = req.socket as { server?: EventEmitter }
  let app = (server?.listeners('request').find((listener) => 'handle' in listener) ??
    req.app) as App
  while (app.parent) app = app.parent
  return app
}

/**
 * Sends a request through the whole app again, with `path` in place of its path under the current
 * mount.
 */
export function restart(req: Request, res: Response, path: string): void {
  // Middleware may have rewritten the URL and will again, so the change is made to the end of the
  // original.
  const original = splitTarget(req.originalUrl)
  const parts = original.path.split('/')
  const spelled = req.path.split('/')
  const usual = path.split('/')
  for (let back = 1; back < spelled.length && parts.at(-back) === spelled.at(-back); back++) {
    parts[parts.length - back] = usual.at(-back)!
  }
  restarted.add(req)
  req.url = parts.join('/') + (original.query && `?${original.query}`)
  req.baseUrl = ''
  rootOf(req).handle(req, res)
}
