import { Readable } from 'node:stream'
import type { FastifyReply, RouteHandlerMethod } from 'fastify'
import { isObject } from '../../shared/schema/shape.js'
import type { ResponseWriter } from '../response/response-writer.js'
import type { FastifyBinding } from './fastify-mount.js'

function sendChecked(reply: FastifyReply, writer: ResponseWriter, value: unknown): FastifyReply {
  const log = (err: unknown): void =>
    reply.log.error({ err }, 'the response does not match the contract, or its stream failed')
  let answer
  try {
    answer = writer.write(reply, value, reply.request.method === 'HEAD', log)
  } catch (error) {
    // Logged here, since an app's own error handler may not.
    log(error)
    return reply.code(500).send(error)
  }
  const { json, body, headers } = answer
  if (headers) reply.headers(headers)
  if (json && typeof body === 'string') {
    if (!reply.hasHeader('content-type')) reply.type('application/json; charset=utf-8')
    return reply.send(JSON.stringify(body))
  }
  reply.send(body)
  if (body instanceof Readable) {
    // An async handler that does not return the reply would make Fastify end the stream with an
    // empty answer.
    const { send } = reply
    reply.send = (payload) => (payload === undefined ? reply : send.call(reply, payload))
  }
  return reply
}

/** @fastify/static answers with statuses and types of its own, such as 206 for a range. */
function leaveFilesAlone(reply: object, restore: () => void): void {
  const methods = reply as Record<string, (...parameters: unknown[]) => unknown>
  for (const name of ['sendFile', 'download']) {
    const original = methods[name]
    methods[name] = (...parameters) => {
      restore()
      return original.apply(reply, parameters)
    }
  }
}

/**
 * Wraps a handler so that what it sends is filtered and checked. What hooks and error handlers send
 * is not.
 */
export function wrapHandler(binding: FastifyBinding): RouteHandlerMethod {
  return function contractHandler(request, reply) {
    const { handler, writer } = binding
    if (!writer.declares) return handler.call(this, request, reply)
    const { send } = reply
    const restore = (): void => void (reply.send = send)
    // Not `reply.code`, which `reply.redirect` would take for the handler's choice.
    if (reply.raw.statusCode === 200) reply.raw.statusCode = writer.defaultStatus
    reply.send = (value) => {
      restore()
      return value instanceof Error || request.is404
        ? reply.send(value)
        : sendChecked(reply, writer, value)
    }
    if ('sendFile' in reply) leaveFilesAlone(reply, restore)
    try {
      const result = handler.call(this, request, reply)
      if (result !== reply && isObject(result) && typeof result.then === 'function') {
        // A query builder runs once for each `then`, so it becomes a promise first.
        const promise = Promise.resolve(result)
        promise.catch(restore)
        return promise
      }
      return result
    } catch (error) {
      restore()
      throw error
    }
  }
}
