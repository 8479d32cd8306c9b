// Express matches `app.use('/admin', guard)` against the raw path, while a contract matches the
// decoded one. So a request for `/%61dmin` would bypass the guard and still reach the route. Such a
// request is redirected to its canonical path, or sent through the app again with that path.

import type { EventEmitter } from 'node:events'
import type { Application, Request, Response } from 'express'
import { hasDots } from '../../shared/pattern/dot-segments.js'
import type { Segment } from '../../shared/pattern/parse-pattern.js'
import { decodeStrictly, isBroken } from '../../shared/pattern/percent.js'
import { splitSegment } from '../../shared/pattern/split-segment.js'
import { foldCase } from '../../shared/read/path-finder.js'
import { escapeBytes, splitTarget } from '../common/target.js'

/** No client escapes a letter or a digit, except to get past a guard. */
const decodeLetters = (text: string): string =>
  text.replace(/%([46][1-9a-f]|[57][\da]|3\d)/gi, (escape) => decodeURIComponent(escape))

/** Rewrites a path's static text as `href` writes it. `texts` are the params' decoded values. */
function toCanonicalPath(path: string, segments: Segment[], texts: string[]): string {
  const parts = path.slice(1).split('/')
  let used = 0
  const canonicalParts = parts.map((part, index) => {
    const segment = segments[index]
    if (!segment || segment.mark === '*') return decodeLetters(part)
    const written = segment.written.map((text, at) => (at ? text : text.slice(1)))
    const values = texts.slice(used, (used += segment.names.length))
    if (!values.length) return written[0]
    if (splitSegment(written, part)) return decodeLetters(part)
    return written.reduce((head, text, at) => head + encodeURIComponent(values[at - 1]) + text)
  })
  return `/${canonicalParts.join('/')}`
}

/** What to do with a request: serve it, pass it on, or redirect or restart it with this path. */
export type PathAction = 'serve' | 'pass' | { readonly path: string }

export const isExpress4 = (req: Request): boolean => 'param' in req

/** The new target of each request that has been restarted. */
const restarted = new WeakMap<Request, string>()

const targetOf = (req: Request): string => restarted.get(req) ?? req.originalUrl

/** Routers parse a target with a host or a fragment differently, and may have seen another path. */
const hasHostOrFragment = (target: string): boolean => target[0] !== '/' || target.includes('#')

/** Whether such a target gives the same path however it is parsed. */
const parsesAlike = (target: string): boolean =>
  /^(https?:\/\/[\w.-]+(:\d+)?)?\/[\w.~!$&()*+,;=:@%/-]*($|[?#])/.test(target)

/**
 * Express 4 lets a mount consume a second slash, so `/api//admin` arrives as `/admin` and bypasses
 * a guard on `/api/admin`. That is indistinguishable from middleware having merged the slashes.
 */
function withoutMountSlash(req: Request, requested: string): string | undefined {
  const { baseUrl } = req
  if (!isExpress4(req) || baseUrl === '' || !requested.includes('//')) return requested
  const depth = baseUrl.split('/').length
  const parts = requested.split('/')
  const emptyAt = parts.indexOf('', 1)
  if (emptyAt === 1 || emptyAt > depth || (baseUrl + req.path).split('/')[emptyAt] === '') {
    return requested
  }
  return emptyAt === depth ? parts.filter((_part, index) => index !== emptyAt).join('/') : undefined
}

const isEquivalent = (a: string, b: string): boolean =>
  foldCase(decodeStrictly(a)) === foldCase(decodeStrictly(b))

/**
 * The path that the client should have requested. Middleware may have rewritten the URL, and will
 * do so again, so segments are paired from the end. Returns `undefined` if a non-canonical segment
 * of the routed path has no counterpart in the requested one.
 */
function canonicalizeRequested(
  requested: string,
  routed: string,
  canonical: string,
): string | undefined {
  const parts = requested.split('/')
  const [given, wanted] = [routed.split('/'), canonical.split('/')]
  let at = parts.length - 1
  for (let index = given.length - 1; index > 0; index--) {
    if (given[index] === '') continue
    while (at > 0 && parts[at] === '') at--
    if (at > 0 && isEquivalent(parts[at], given[index])) {
      if (given[index] !== wanted[index]) {
        // The client may have sent the canonical form already, if the app lower-cased the path.
        if (parts[at] === wanted[index] && given[index] !== wanted[index].toLowerCase()) {
          return undefined
        }
        parts[at] = wanted[index]
      }
      at--
    } else if (given[index] !== wanted[index]) return undefined
  }
  return parts.join('/')
}

/** How a route was found for a request. */
export interface FoundRoute {
  /** The request's path under the mount. */
  readonly path: string
  readonly segments: Segment[]
  readonly texts: string[]
  /** Whether it matched without ignoring letter case or a trailing slash. */
  readonly isExact: boolean
}

/** The canonical form of a request's path under its mount. */
export function canonicalPathOf({ path, segments, texts, isExact }: FoundRoute): string {
  // Invalid escapes and dot segments have no canonical form, and are about to be rejected.
  const isUnchanged =
    (isExact && !path.includes('%')) || texts.some((text) => isBroken(text) || hasDots(text, true))
  return isUnchanged ? path : toCanonicalPath(path, segments, texts)
}

/** Serves a request only if earlier guards saw it as they would have seen its canonical path. */
export function choosePathAction(req: Request, canonical: string, canRestart: boolean): PathAction {
  const target = targetOf(req)
  if (canonical === req.path && !hasHostOrFragment(target) && !target.includes('//')) return 'serve'
  const requested = splitTarget(target).path
  const whole = withoutMountSlash(req, requested)
  const path = whole && canonicalizeRequested(whole, escapeBytes(req.path), canonical)
  if (!path) return 'pass'
  const isMisread = hasHostOrFragment(target) && !parsesAlike(target)
  if (path === requested && !isMisread) return 'serve'
  return restarted.has(req) || (isMisread && !canRestart) ? 'pass' : { path }
}

const queryOf = ({ originalUrl }: Request): string => {
  const { query } = splitTarget(originalUrl)
  return query && `?${query}`
}

/**
 * Responds with a 308 to a path. The location is relative, so it cannot leave the origin, and it
 * works behind a proxy that strips a prefix.
 */
export function redirectToPath(req: Request, res: Response, path: string): void {
  const requested = splitTarget(req.originalUrl).path.split('/')
  const parts = path.split('/')
  const differs = parts.findIndex((part, index) => part !== requested[index])
  const from = differs < 0 ? parts.length - 1 : differs
  const up = '../'.repeat(requested.length - 1 - from) || './'
  // A browser would treat a backslash as a slash.
  const location = up + parts.slice(from).join('/').replaceAll('\\', '%5C') + queryOf(req)
  res.status(308).setHeader('location', location).end()
}

type App = Application & { parent?: App; handle(req: Request, res: Response): void }

/** The app that the server calls. An app that is mounted on a router does not know its parent. */
export function rootOf(req: Request): App {
  const { server } = req.socket as { server?: EventEmitter }
  let app = (server?.listeners('request').find((listener) => 'handle' in listener) ??
    req.app) as App
  while (app.parent) app = app.parent
  return app
}

/** Sends a request through the whole app again, with another path. */
export function restart(req: Request, res: Response, path: string): void {
  req.url = path + queryOf(req)
  req.baseUrl = ''
  restarted.set(req, req.url)
  rootOf(req).handle(req, res)
}
