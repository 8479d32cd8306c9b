import type { Failure } from '../common/request-error.js'
import { challengeOf } from '../request/challenge.js'
import type { OutgoingResponse, SendOptions } from '../response/outgoing-response.js'
import { discardValue } from '../response/streams.js'
import { failRequest, removeBodyHeaders } from './call-app.js'
import { mapError } from './map-error.js'
import type { RequestContext } from './request-context.js'

type Send = (response: OutgoingResponse) => void

export const sendOptionsOf = (context: RequestContext): SendOptions => ({
  head: context.request.method === 'HEAD',
  log: (error) => context.log(error),
  mapError: (error) => mapError(context, error),
})

/** Adds the route's challenge to a 401, unless the app has set its own. */
export function addChallenge({ binding, response, challenge }: RequestContext): void {
  if (response.getHeader('www-authenticate')) return
  response.header('www-authenticate', challenge ?? challengeOf(binding.security))
}

/**
 * Sends the response that `write` returns. If it cannot be written or sent, that is a 500.
 */
export function respond(
  context: RequestContext,
  write: () => OutgoingResponse,
  send: Send = (response) => context.send(response),
): void {
  try {
    const response = write()
    if ((response.status ?? context.response.statusCode) === 401) addChallenge(context)
    context.hasSent = true
    send(response)
  } catch (error) {
    failRequest(context, error)
  }
}

/** Filters, encodes and validates a handler's value, and sends it. */
export function sendValue(context: RequestContext, value: unknown, send?: Send): void {
  const { binding, response } = context
  context.sentValue = value
  respond(context, () => binding.writer.write(response, value, sendOptionsOf(context)), send)
}

/** Releases a value that comes too late to be sent, unless it is the one that is being sent. */
export function dropValue(context: RequestContext, value: unknown): void {
  if (value !== context.sentValue) discardValue(value)
}

/** Sends a failure as the route declares it. */
export function sendFailure(context: RequestContext, failure: Failure): void {
  const { binding, response } = context
  removeBodyHeaders(context)
  respond(context, () => binding.writer.writeFailure(response, failure, sendOptionsOf(context)))
}
