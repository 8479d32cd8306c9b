import type { FastifyReply } from 'fastify'
import type { RouteError } from '../../shared/route-error.js'
import { toNodeBody } from '../node/to-node-body.js'
import {
  BODY_HEADERS,
  type OutgoingResponse,
  type SendOptions,
} from '../response/outgoing-response.js'
import type { ResponseWriter } from '../response/response-writer.js'

export const sendOptionsFor = (reply: FastifyReply): SendOptions => ({
  head: reply.request.method === 'HEAD',
  log: (err) =>
    reply.log.error({ err }, 'the response does not match the contract, or its stream failed'),
})

export function toJsonText(reply: FastifyReply, wire: unknown): string {
  if (!reply.hasHeader('content-type')) reply.type('application/json; charset=utf-8')
  return JSON.stringify(wire)
}

/** Sets a response's status and headers on the reply, and returns the payload to send. */
export function toPayload(reply: FastifyReply, response: OutgoingResponse): unknown {
  if (response.status) reply.code(response.status)
  if (response.headers) reply.headers(response.headers)
  // Fastify would treat a string as already serialized JSON.
  return response.json && typeof response.body === 'string'
    ? toJsonText(reply, response.body)
    : toNodeBody(response)
}

/** The payload for a failure: its body, or an error if it violates the contract. */
export function toFailurePayload(
  reply: FastifyReply,
  writer: ResponseWriter,
  failure: RouteError & { status: number },
): unknown {
  const sendOptions = sendOptionsFor(reply)
  for (const name of BODY_HEADERS) reply.removeHeader(name)
  try {
    return toPayload(reply, writer.writeFailure(reply, failure, sendOptions))
  } catch (error) {
    // Logged here, since an app's own error handler may not.
    sendOptions.log(error)
    reply.code(500)
    return error
  }
}
