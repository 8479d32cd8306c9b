// A handler may keep running after an error has been sent, as it does after `handlerTimeout`. It
// then shares `reply.send` with the app's error handler, but only the handler's response must be
// filtered. Their async contexts tell them apart. Tracking contexts slows every promise, so it is
// enabled only while such a reply is open.

import { AsyncLocalStorage } from 'node:async_hooks'
import { finished } from 'node:stream'
import type { FastifyReply } from 'fastify'

const errorPath = new AsyncLocalStorage<FastifyReply>()
let open = 0

/** Runs the error handlers of a reply whose handler may not have finished. */
export function runErrorPath(reply: FastifyReply, run: () => void): void {
  open++
  const onFinished = (): void => {
    if (--open === 0) errorPath.disable()
  }
  finished(reply.raw, onFinished)
  errorPath.run(reply, run)
}

export const isOnErrorPath = (reply: FastifyReply): boolean =>
  open > 0 && errorPath.getStore() === reply
