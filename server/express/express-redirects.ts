import type { Request, Response } from 'express'
import type { Route } from '../../shared/contract/route.js'
import type { UrlParts } from '../../shared/write/write-url.js'
import { escapeBytes } from '../common/target.js'
import { hrefWithin, redirectStatus, type Mount, type Mounts } from '../response/mounts.js'

/** A mount's params are user input, so stop `/\host` and `//host` from becoming another origin. */
const toSafePrefix = (baseUrl: string): string =>
  escapeBytes(baseUrl).replace(/[^\w.~!$&'()*+,;=:@%/-]|(?<=^\/)\//g, (character) =>
    encodeURIComponent(character),
  )

/** Adds `res.href` and `res.redirectTo`. */
export function addRedirects(
  req: Request,
  res: Response,
  mounts: Mounts<Mount>,
  route: Route,
  names: string[],
  texts: string[],
): void {
  const { baseUrl } = req
  const href = hrefWithin(mounts, route, names, texts, () => toSafePrefix(baseUrl))
  const redirectTo = (target: Route | string, input?: UrlParts, status?: number): Response => {
    const location = href(target, input)
    return res
      .status(redirectStatus(target, req.method, status))
      .setHeader('location', location)
      .end()
  }
  Object.assign(res, { href, redirectTo })
}
