import { pipeline, Readable } from 'node:stream'
import type { NextFunction, Request, Response } from 'express'
import type { Route } from '../../shared/contract/route.js'
import type { UrlParts } from '../../shared/write/write-url.js'
import { escapeBytes } from '../common/target.js'
import { redirectStatus, type Current, type Mount, type Mounts } from '../response/mounts.js'
import type { Answer, ResponseWriter } from '../response/response-writer.js'

/** Express has no logger, and its last error handler prints an error without its cause. */
const log = (error: unknown): void => console.error(error)

/** A mount's params are the user's text: keep `/\host` and `//host` from being another origin. */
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
  const href = (target: Route | string, input?: UrlParts): string => {
    const current: Current<Mount> = {
      mount: mounts.all[0],
      pattern: route.path,
      texts: Object.fromEntries(names.map((name, index) => [name, texts[index]])),
      prefixOf: () => toSafePrefix(baseUrl),
    }
    return mounts.href(target, input, current)
  }
  const redirectTo = (target: Route | string, input?: UrlParts, status?: number): Response => {
    const location = href(target, input)
    return res
      .status(redirectStatus(target, req.method, status))
      .setHeader('location', location)
      .end()
  }
  Object.assign(res, { href, redirectTo })
}

function sendAnswer(res: Response, { json, body, headers }: Answer, fail: NextFunction): Response {
  for (const name in headers) res.setHeader(name, headers[name])
  if (json) return res.json(body)
  if (!(body instanceof Readable)) return res.send(body)
  // Until the first chunk, a stream's error (a missing file) can still become an error response.
  const onEarlyError = (error: Error): void => {
    for (const name of ['content-type', 'content-length']) res.removeHeader(name)
    res.statusCode = 500
    fail(error)
  }
  const leave = (): void => void body.destroy()
  res.once('close', leave)
  if (res.destroyed) leave()
  body.once('error', onEarlyError).once('readable', () => {
    body.off('error', onEarlyError)
    pipeline(
      body,
      res,
      (error) => error && error.code !== 'ERR_STREAM_PREMATURE_CLOSE' && log(error),
    )
  })
  return res
}

/**
 * Makes what a handler sends go through its route's writer, and gives the function that ends that.
 */
export function checkSending(
  req: Request,
  res: Response,
  writer: ResponseWriter,
  fail: NextFunction,
): () => void {
  const { json, send, sendStatus, set, statusCode } = res
  const restore = (): void => {
    res.json = json
    res.send = send
    res.sendStatus = sendStatus
  }
  if (statusCode === 200) res.statusCode = writer.defaultStatus

  res.json = res.send = (value) => {
    restore()
    let answer
    try {
      answer = writer.write(res, value, req.method === 'HEAD', log)
    } catch (error) {
      log(error)
      res.statusCode = 500
      fail(error)
      return res
    }
    return sendAnswer(res, answer, fail)
  }
  // Express's own would send the status's name as a body.
  res.sendStatus = (status) => res.status(status).send()

  const { headerNames } = writer
  if (headerNames.length) {
    // `res.set` would turn a declared header's Date or object into text before its codec saw it.
    res.set = res.header = ((name: string | object, value?: string): Response => {
      if (typeof name === 'object') {
        for (const [key, item] of Object.entries(name)) res.set(key, item)
      } else if (headerNames.includes(name.toLowerCase())) res.setHeader(name, value!)
      else set.call(res, name, value)
      return res
    }) as Response['set']
  }

  return () => {
    restore()
    if (!res.headersSent && res.statusCode === writer.defaultStatus) res.statusCode = statusCode
  }
}
