import type {
  FastifyInstance,
  FastifyRequest,
  FastifySchema,
  onRequestHookHandler,
  preValidationHookHandler,
  RouteOptions,
} from 'fastify'
import type { Variant } from '../../shared/pattern/route-tree.js'
import type { Issue, RouteError } from '../../shared/route-error.js'
import { isRefusal, toErrorBody } from '../common/refusal.js'
import { parseBody } from '../request/parse-body.js'
import { whenRead } from '../request/request-reader.js'
import { placeOf, type FastifyBinding, type FastifyMount } from './fastify-mount.js'

const toPointer = (path: Issue['path']): string =>
  path.map((key) => `/${`${key}`.replaceAll('~', '~0').replaceAll('/', '~1')}`).join('')

/**
 * A refusal with the fields that Fastify's own validation errors have, which apps' error handlers
 * look for.
 */
function asFastifyError(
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

function settle(request: FastifyRequest, error: RouteError, done: (error?: Error) => void): void {
  if (!request.routeOptions.attachValidation) return done(asFastifyError(error))
  request.validationError ??= asFastifyError(error)
  done()
}

/** The first of a route's own hooks: it decodes params, query and headers. */
export function createHeadHook(
  mount: FastifyMount,
  { item: binding, segments, names }: Variant<FastifyBinding>,
): onRequestHookHandler {
  return (request, reply, done) => {
    const { parts, query } = mount.split(request.url)
    const texts = mount.textsOf(segments, parts)
    const outer = mount.paramNames.map((name) => (request.params as Record<string, string>)[name])
    if (!texts || outer.includes('')) return reply.callNotFound()
    const head = outer.length
      ? binding.reader.readHead(
          [...mount.paramNames, ...names],
          [...outer, ...texts],
          query,
          request,
        )
      : binding.reader.readHead(names, texts, query, request)

    whenRead(head, (error) => {
      if (error) return settle(request, error, done)
      request.params = head.params
      request.query = head.query
      // Fastify's setter would merge the raw headers back in, and copy them on each read.
      if (head.headers) {
        Object.defineProperty(request, 'headers', {
          value: head.headers,
          writable: true,
          configurable: true,
        })
      }
      done()
    })
  }
}

/**
 * The last `preValidation` hook, which stands where Fastify's own validation would: it checks and
 * decodes the body.
 */
export const createBodyHook =
  (binding: FastifyBinding): preValidationHookHandler =>
  (request, _reply, done) => {
    const reading = binding.reader.readBody(request.body)
    whenRead(reading, (error) => {
      if (error) return settle(request, error, done)
      request.body = reading.body
      done()
    })
  }

/** Makes the contract read every body in a scope. The app's parsers stay as they are outside it. */
export function useContractParser(scope: FastifyInstance): void {
  scope.removeAllContentTypeParsers()
  scope.addContentTypeParser('*', (request, payload, done) => {
    const { config, bodyLimit } = request.routeOptions
    const { reader } = placeOf(config)!.variant.item
    parseBody(reader, request.raw, bodyLimit, payload).then(
      (body) => done(null, body),
      (error: RouteError) => done(asFastifyError(error)),
    )
  })
  // After a parser's error Fastify closes the connection, which resets it before a client that is
  // still sending has read the answer.
  scope.addHook('onError', (_request, reply, error, done) => {
    if (isRefusal(error)) reply.removeHeader('connection')
    done()
  })
}

/** Fastify's last error handler passes an object that inherits from the error. */
function serialize(payload: unknown): string {
  if (!(payload instanceof Error)) return JSON.stringify(payload)
  const { statusCode, code, error, message } = payload as Error & Record<string, unknown>
  return JSON.stringify(
    isRefusal(payload) && payload.status === statusCode
      ? toErrorBody(payload)
      : { statusCode, code, error, message },
  )
}

/**
 * Route options under which Fastify's default error handler sends a refusal's `issues`. The app's
 * own handler still comes first.
 */
export const withIssues = (
  schema: FastifySchema | undefined,
): Pick<RouteOptions, 'schema' | 'serializerCompiler'> => ({
  schema: { ...schema, response: { '4xx': {} } },
  serializerCompiler,
})

const serializerCompiler = (): typeof serialize => serialize
