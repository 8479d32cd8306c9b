import type { FastifyContentTypeParser, FastifyInstance, preValidationHookHandler } from 'fastify'
import { isRequestError } from '../common/request-error.js'
import { readNodeBody } from '../node/read-node-body.js'
import { whenValidated } from '../request/request-reader.js'
import { handleError } from './fastify-errors.js'
import { replyOf } from './fastify-head.js'
import { routeInfoOf, type FastifyBinding } from './fastify-mount.js'
import { asFastifyError } from './fastify-request-error.js'

/** Fastify remembers the parser of a type that is named, and searches again each time for `*`. */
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
 * Makes the contract read the bodies in a scope. The app's parsers stay as they are outside it.
 *
 * @param keepsOthers the app's parsers of other types than the usual ones stay
 */
export function useContractParser(scope: FastifyInstance, keepsOthers: boolean): void {
  if (keepsOthers) scope.removeContentTypeParser(COMMON_TYPES)
  else scope.removeAllContentTypeParsers()
  scope.addContentTypeParser(COMMON_TYPES, parse)
  scope.addContentTypeParser('*', parse)
}

/**
 * The last `preValidation` hook, which stands where Fastify's own validation would: it checks and
 * decodes the body.
 */
export const createBodyHook = (binding: FastifyBinding): preValidationHookHandler =>
  function readContractBody(request, reply, done) {
    const validation = binding.reader.readBody(request.body)
    whenValidated(validation, (error) => {
      if (!error) request.body = validation.body
      else if (request.routeOptions.attachValidation) {
        request.validationError ??= asFastifyError(error)
      } else return handleError(binding, reply, error, done)
      done()
    })
  }
