import type { ErrorRequestHandler, NextFunction, Request, RequestHandler, Response } from 'express'

/**
 * Calls a handler, and passes what it throws or rejects with to `next`, which Express 4 does not.
 */
export function attempt(run: () => unknown, next: NextFunction): void {
  const fail = (error: unknown): void => next(error || Error('A handler failed with no error'))
  try {
    const result = run()
    if (typeof (result as Promise<unknown> | undefined)?.then === 'function') {
      ;(result as Promise<unknown>).then(undefined, fail)
    }
  } catch (error) {
    fail(error)
  }
}

/**
 * Runs a list of middleware as an Express route would: after an error, only those with four
 * parameters.
 */
export function runMiddleware(
  list: readonly (RequestHandler | ErrorRequestHandler)[],
  req: Request,
  res: Response,
  done: NextFunction,
): void {
  let index = 0
  const next = (error?: unknown): void => {
    if (error === 'route' || error === 'router' || index === list.length) return done(error)
    const middleware = list[index++]
    if (!!error !== (middleware.length === 4)) return next(error)
    attempt(
      () =>
        error
          ? (middleware as ErrorRequestHandler)(error, req, res, next)
          : (middleware as RequestHandler)(req, res, next),
      next,
    )
  }
  next()
}
