import type { FastifySchema, RouteOptions } from 'fastify'
import type { Issue, RouteError } from '../../shared/route-error.js'
import { isRequestError, toErrorBody } from '../common/request-error.js'

const toPointer = (path: Issue['path']): string =>
  path.map((key) => `/${`${key}`.replaceAll('~', '~0').replaceAll('/', '~1')}`).join('')

/**
 * A refusal with the fields that Fastify's own validation errors have, which apps' error handlers
 * look for.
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
            ...issue,
            keyword: 'contract',
            instancePath: toPointer(issue.path),
            schemaPath: '',
            params: {},
          }))
        : undefined,
    validationContext: issues[0].in === 'query' ? 'querystring' : issues[0].in,
  })
}

/** Fastify's last error handler passes an object that inherits from the error. */
function serialize(payload: unknown): string {
  if (!(payload instanceof Error)) return JSON.stringify(payload)
  const { statusCode, code, error, message } = payload as Error & Record<string, unknown>
  return JSON.stringify(
    isRequestError(payload) && payload.status === statusCode
      ? toErrorBody(payload)
      : { statusCode, code, error, message },
  )
}

/** Stands in a route's `schema.response`, so that Fastify asks for a serializer for refusals. */
export const REQUEST_ERROR_SCHEMA = {}

export const withRequestErrors = (schema: FastifySchema | undefined): FastifySchema => ({
  ...schema,
  response: { '4xx': REQUEST_ERROR_SCHEMA, ...(schema?.response as object) },
})

const compileSerializer = (): typeof serialize => serialize

/**
 * Makes Fastify's default error handler send a refusal's `issues`. The app's own handler still
 * comes first. This is for a route that has been added: given any sooner, the compiler would also
 * be the one that `reply.serializeInput` uses.
 */
export function sendIssues(route: RouteOptions): void {
  route.serializerCompiler = compileSerializer
}
