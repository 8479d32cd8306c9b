import type { Readable } from 'node:stream'
import type {
  FastifyInstance,
  FastifyReply,
  FastifyRequest,
  preValidationHookHandler,
} from 'fastify'
import { handleError } from '../lifecycle/handle-error.js'
import { readBody } from '../lifecycle/read-body.js'
import { validateBody } from '../lifecycle/validate.js'
import { hasBody } from '../node/connection.js'
import { readNodeBody } from '../node/read-node-body.js'
import type { BodyValidation } from '../request/request-reader.js'
import { contextOf } from './fastify-context.js'
import { forwardTo } from './fastify-errors.js'
import { attachValidationError } from './fastify-request-error.js'

/** Fastify caches the parser lookup for a named type, but repeats it on each request for `*`. */
const COMMON_TYPES = ['application/json', 'text/plain', 'application/x-www-form-urlencoded']

function parse(
  request: FastifyRequest,
  payload: Readable,
  done: (error: Error | null, body?: unknown) => void,
): void {
  const context = contextOf(request)!
  const { bodyLimit } = request.routeOptions
  const reading = readNodeBody(context.binding.reader, request.raw, bodyLimit, payload)
  readBody(context, reading, (body) => done(null, body), forwardTo(context, done))
}

/**
 * Makes the contract parse the bodies in a scope. Outside it, the app's parsers are unchanged.
 *
 * @param keepsOthers whether to keep the app's parsers for types other than `COMMON_TYPES`
 */
export function useContractParser(scope: FastifyInstance, keepsOthers: boolean): void {
  if (keepsOthers) scope.removeContentTypeParser(COMMON_TYPES)
  else scope.removeAllContentTypeParsers()
  scope.addContentTypeParser(COMMON_TYPES, parse)
  scope.addContentTypeParser('*', parse)
}

/** Fastify skips the parser for an HTTP/2 body that has neither a content type nor a length. */
const isUnparsed = ({ raw }: FastifyRequest, reply: FastifyReply): boolean =>
  !raw.readableDidRead && (!raw.readableEnded || raw.aborted) && hasBody(raw, reply.raw)

/**
 * The last `preValidation` hook. It validates and decodes the body at the point where Fastify's own
 * validation would run.
 */
export const readContractBody: preValidationHookHandler = (request, reply, done) => {
  const context = contextOf(request)!
  const onValid = ({ body }: BodyValidation): void => {
    request.body = body
    done()
  }
  const onError = (error: unknown): void =>
    attachValidationError(request, error)
      ? done()
      : handleError(context, error, forwardTo(context, done))
  const validate = (parsed: unknown): void => validateBody(context, parsed, onValid, onError)
  if (request.body !== undefined || !isUnparsed(request, reply)) return validate(request.body)
  parse(request, request.raw, (error, parsed) => (error ? done(error) : validate(parsed)))
}
