import type { FastifySchema, RouteOptions } from 'fastify'
import { describeOperation, toTemplate } from '../openapi/operation.js'
import type { Parameter } from '../openapi/parameters.js'
import { routeInfoOf } from './fastify-mount.js'
import { REQUEST_ERROR_SCHEMA } from './fastify-request-error.js'
import { correctionFor, correctOnRead } from './swagger-corrections.js'
import { SwaggerDocument, type SwaggerTarget } from './swagger-document.js'

/** What @fastify/swagger passes for one route. */
interface TransformInput extends SwaggerTarget {
  schema?: FastifySchema
  route: RouteOptions
}

const documents = new WeakMap<object, SwaggerDocument>()

function documentOf(target: SwaggerTarget): SwaggerDocument {
  const key: object = target.openapiObject ?? target.swaggerObject!
  if (!documents.has(key)) {
    documents.set(key, new SwaggerDocument(target))
    correctOnRead(key)
  }
  return documents.get(key)!
}

/**
 * A route's `config.swaggerTransform`. It runs only when a document is requested, so it costs
 * nothing until then.
 */
export function swaggerTransform(input: TransformInput): { url: string; schema: object } {
  const { schema, route } = input
  const { mount, variant } = routeInfoOf(route.config)!
  const { item, segments } = variant
  const document = documentOf(input)
  const { components, schemes } = document
  const operation = describeOperation(item.name, item.route, segments, {
    components,
    schemes,
    requestErrorStatuses: mount.requestErrorStatuses,
  })
  if (operation.security?.length) document.listSchemes()
  const { parameters = [], requestBody: _body, responses, operationId, ...about } = operation
  const outer = mount.paramNames.map((name): Parameter => ({
    name,
    in: 'path',
    required: true,
    schema: { type: 'string' },
  }))
  const declared = Object.entries(responses).map(([status, response]) => [
    status,
    document.response(response),
  ])
  // The app's options and `onRoute` hooks may list more.
  const added = Object.entries(schema?.response ?? {}).filter(
    ([, given]) => given !== REQUEST_ERROR_SCHEMA,
  )
  // Swagger reads `:`, `(` and `*` in a URL as Fastify's syntax.
  const path = toTemplate(segments).replaceAll(':', '::').replaceAll('(', '%28')
  return {
    url: mount.prefix && path === '/' ? mount.prefix : mount.prefix.replace(/\/$/, '') + path,
    schema: {
      ...about,
      // A GET route also serves HEAD.
      operationId: document.uniqueId(
        route.method === item.method ? operationId : `${operationId}-head`,
      ),
      params: document.parameters([...outer, ...parameters], 'path'),
      querystring: document.parameters(parameters, 'query'),
      headers: document.parameters(parameters, 'header'),
      ...document.body(operation),
      ...schema,
      ...correctionFor(operation, (json) => document.schema(json), schema),
      response: Object.fromEntries([...added, ...declared]),
    },
  }
}
