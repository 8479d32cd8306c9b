// @fastify/swagger builds an operation from a route's schemas, in which some things cannot be said:
// it calls every body required, and drops a parameter's style. It has no hook after that, but it does
// copy a schema's `x-` keys. So a correction travels under such a key, and is made when the
// document's paths are next read.

import type { FastifySchema } from 'fastify'
import type { JsonSchema } from '../../shared/schema/index.js'
import type { Operation } from '../openapi/operation.js'
import type { Parameter } from '../openapi/parameters.js'

const CORRECTION = 'x-route-contract-correction'

/** An operation as swagger has built it. In Swagger 2 the body is a parameter. */
interface Built extends Omit<Operation, 'parameters'> {
  parameters?: (Omit<Partial<Parameter>, 'in'> & { in: string })[]
  [CORRECTION]?: (built: Built) => void
}

type Paths = Record<string, Record<string, Built | undefined>>

/** Makes a document apply the corrections that its operations hold, before anyone sees them. */
export function correctOnRead(document: { paths?: Paths }): void {
  let { paths = {} } = document
  Object.defineProperty(document, 'paths', {
    enumerable: true,
    configurable: true,
    get(): Paths {
      for (const path in paths) {
        for (const method in paths[path]) {
          const built = paths[path][method]
          if (!built?.[CORRECTION]) continue
          built[CORRECTION](built)
          delete built[CORRECTION]
        }
      }
      return paths
    },
    set: (given: Paths) => void (paths = given),
  })
}

/** Converts a schema to the document's version. */
type Adapt = (schema: JsonSchema) => JsonSchema

/**
 * Swagger drops what stands beside a `$ref`, applies a key pattern to every key, reads the tags of a
 * discriminator as keywords, and makes a nullable intersection one that `null` fails.
 */
function correctSchema(
  found: { schema?: JsonSchema } | undefined,
  schema: JsonSchema,
  adapt: Adapt,
): void {
  const text = JSON.stringify(schema)
  const isAltered =
    schema.$ref ||
    /"(discriminator|patternProperties)":/.test(text) ||
    (text.includes('"allOf":') && text.includes('"type":"null"'))
  if (found?.schema && isAltered) found.schema = adapt(schema)
}

function correctBody(built: Built, { requestBody }: Operation, adapt: Adapt): void {
  if (!requestBody) return
  const body = built.requestBody ?? built.parameters?.find((parameter) => parameter.in === 'body')
  if (body) body.required = requestBody.required
  for (const [type, { schema, encoding }] of Object.entries(requestBody.content)) {
    const media = built.requestBody?.content[type]
    correctSchema(media, schema, adapt)
    if (media && encoding) media.encoding = encoding
  }
}

function correctQuery(built: Built, { parameters = [] }: Operation, adapt: Adapt): void {
  for (const { name, style, explode, schema } of parameters) {
    const found = built.parameters?.find((own) => own.in === 'query' && own.name === name)
    if (!found?.schema || !style) continue
    correctSchema(found, schema, adapt)
    if (style !== 'form') Object.assign(found, { style, explode })
    if (schema.required) found.schema.required = schema.required
  }
}

function correctResponses(built: Built, { responses }: Operation, adapt: Adapt): void {
  for (const [status, { content = {}, headers = {} }] of Object.entries(responses)) {
    for (const [type, { schema }] of Object.entries(content)) {
      correctSchema(built.responses[status]?.content?.[type], schema, adapt)
    }
    for (const [name, { required }] of Object.entries(headers)) {
      const found = built.responses[status]?.headers?.[name]
      if (found?.schema) found.required = required
    }
  }
}

/**
 * The key to add to a route's schema.
 *
 * @param own the app's schema for the route, whose parts replace the contract's
 */
export const correctionFor = (
  operation: Operation,
  adapt: Adapt,
  own: FastifySchema = {},
): object => ({
  [CORRECTION](built: Built): void {
    if (!own.body) correctBody(built, operation, adapt)
    if (!own.querystring) correctQuery(built, operation, adapt)
    correctResponses(built, operation, adapt)
  },
})
