import type { FastifyContentTypeParser, FastifyInstance, preValidationHookHandler } from 'fastify'
import { isRequestError } from '../common/request-error.js'
import { readNodeBody } from '../node/read-node-body.js'
import { whenValidated } from '../request/request-reader.js'
import { handleError } from './fastify-errors.js'
import { replyOf } from './fastify-head.js'
import { routeInfoOf, type FastifyBinding } from './fastify-mount.js'
import { asFastifyError } from './fastify-request-error.js'

/** Fastify caches the parser lookup for a named type, but repeats it on each request for `*`. */
const COMMON_TYPES = ['application/json', 'text/plain', 'application/x-www-form-urlencoded']

const parse: FastifyContentTypeParser = (request, payload, done) => {
  const { config, bodyLimit } = request.routeOptions
  const binding = routeInfoOf(config)!.variant.item
  readNodeBody(binding.reader, request.raw, bodyLimit, payload).then(
    (body) => done(null, body),
    (error: Error) =>
      isRequestError(error) ? handleError(binding, replyOf(request), error, done) : done(error),
  )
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

/**
 * The last `preValidation` hook. It validates and decodes the body at the point where Fastify's own
 * validation would run.
 */
export const createBodyHook = (binding: FastifyBinding): preValidationHookHandler =>
  function readContractBody(request, reply, done) {
    const validation = binding.reader.readBody(request.body)
    whenValidated(validation, (error) => {
      if (!error) request.body = validation.body
      else if (request.routeOptions.attachValidation && isRequestError(error)) {
        request.validationError ??= asFastifyError(error)
      } else return handleError(binding, reply, error, done)
      done()
    })
  }
