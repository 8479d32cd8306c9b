import type { RouteOptions } from 'fastify'
import { Components } from '../openapi/components.js'
import { describeOperation, toTemplate, type Operation } from '../openapi/operation.js'
import { placeOf } from './fastify-mount.js'

/** What @fastify/swagger passes, for an OpenAPI 3 or a Swagger 2 document. */
interface Listing {
  schema?: object
  route: RouteOptions
  openapiObject?: { components: { schemas: Record<string, unknown> } }
  swaggerObject?: { definitions: Record<string, unknown> }
}

const documents = new WeakMap<object, { components: Components; ids: Set<string> }>()

function toObjectSchema({ parameters = [] }: Operation, where: string): object | undefined {
  const own = parameters.filter((parameter) => parameter.in === where)
  if (!own.length) return
  return {
    type: 'object',
    properties: Object.fromEntries(own.map(({ name, schema }) => [name, schema])),
    required: own.filter(({ required }) => required).map(({ name }) => name),
  }
}

/**
 * A route's `config.swaggerTransform`. It runs only when a document is asked for, so a route costs
 * nothing until then.
 */
export function swaggerTransform({ schema, route, openapiObject, swaggerObject }: Listing): {
  url: string
  schema: object
} {
  const {
    mount,
    variant: { item, segments },
  } = placeOf(route.config)!
  const document = openapiObject ?? swaggerObject!
  if (!documents.has(document)) {
    const components = openapiObject
      ? new Components(openapiObject.components.schemas)
      : new Components(swaggerObject!.definitions, '#/definitions/')
    documents.set(document, { components, ids: new Set() })
  }
  const { components, ids } = documents.get(document)!
  const operation = describeOperation(item.name, item.route, segments, components)
  const { parameters = [], requestBody, responses, operationId, ...about } = operation
  operation.parameters = [
    ...mount.paramNames.map((name) => ({
      name,
      in: 'path' as const,
      required: true,
      schema: { type: 'string' },
    })),
    ...parameters,
  ]
  const [consumed] = Object.entries(requestBody?.content ?? {})
  const response = Object.entries(responses).map(([status, { description, content, headers }]) => [
    status,
    {
      ...(!content
        ? { type: 'null' }
        : openapiObject
          ? { content }
          : Object.values(content)[0].schema),
      description,
      headers:
        headers &&
        Object.fromEntries(Object.entries(headers).map(([name, header]) => [name, header.schema])),
    },
  ])
  // Swagger reads `:`, `(` and `*` in a URL as Fastify's syntax.
  const path = toTemplate(segments).replaceAll(':', '::').replaceAll('(', '%28')
  // An id must be unique, though a contract may be mounted twice and a GET route answers HEAD too.
  let id = route.method === item.method ? operationId : `${operationId}-head`
  if (ids.has(id)) id += `_${ids.size}`
  ids.add(id)
  return {
    url: mount.prefix && path === '/' ? mount.prefix : mount.prefix.replace(/\/$/, '') + path,
    schema: {
      ...about,
      operationId: id,
      params: toObjectSchema(operation, 'path'),
      querystring: toObjectSchema(operation, 'query'),
      headers: toObjectSchema(operation, 'header'),
      ...(consumed && { consumes: [consumed[0]], body: consumed[1].schema }),
      ...schema,
      response: Object.fromEntries(response),
    },
  }
}
