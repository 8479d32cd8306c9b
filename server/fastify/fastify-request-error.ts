import type { FastifyRequest, FastifySchema, RouteOptions } from 'fastify'
import type { Issue, RouteError } from '../../shared/route-error.js'
import { isRequestError, toErrorBody } from '../common/request-error.js'

const toPointer = (path: Issue['path']): string =>
  path.map((key) => `/${`${key}`.replaceAll('~', '~0').replaceAll('/', '~1')}`).join('')

/**
 * Adds the fields of Fastify's own validation errors to a request error, since apps' error handlers
 * look for them.
 */
export function asFastifyError(
  error: RouteError,
): RouteError & { validation: unknown; validationContext: string } {
  const issues = error.issues!
  return Object.assign(error, {
    statusCode: error.status,
    validation:
      error.status === 400
        ? issues.map((issue) => ({
            // V8 is slow to add properties after a spread.
            in: issue.in,
            path: issue.path,
            message: issue.message,
            keyword: 'contract',
            instancePath: toPointer(issue.path),
            schemaPath: '',
            params: {},
          }))
        : undefined,
    validationContext: issues[0].in === 'query' ? 'querystring' : issues[0].in,
  })
}

/** Sets `request.validationError` if the route has `attachValidation`, and says whether it has. */
export function attachValidationError(request: FastifyRequest, error: unknown): boolean {
  if (!request.routeOptions.attachValidation || !isRequestError(error)) return false
  request.validationError ??= asFastifyError(error)
  return true
}

/** Fastify's default error handler passes an object that inherits from the error. */
function serialize(payload: unknown): string {
  if (!(payload instanceof Error)) return JSON.stringify(payload)
  const { statusCode, code, error, message } = payload as Error & Record<string, unknown>
  return JSON.stringify(
    isRequestError(payload) && payload.status === statusCode
      ? toErrorBody(payload)
      : { statusCode, code, error, message },
  )
}

/**
 * A placeholder in `schema.response` that makes Fastify compile a serializer for request errors.
 */
export const REQUEST_ERROR_SCHEMA = {}

export const withRequestErrors = (schema: FastifySchema | undefined): FastifySchema => ({
  ...schema,
  response: { '4xx': REQUEST_ERROR_SCHEMA, ...(schema?.response as object) },
})

const compileSerializer = (): typeof serialize => serialize

/**
 * Makes Fastify's default error handler send a request error's `issues`. The app's own error
 * handler still comes first. Call this after the route is added: if set any sooner,
 * `reply.serializeInput` would use this compiler too.
 */
export function sendIssues(route: RouteOptions): void {
  route.serializerCompiler = compileSerializer
}
