import { STATUS_CODES } from 'node:http'
import { declaredAs, type Declared } from '../../shared/contract/body.js'
import {
  internalsOf,
  responsesOf,
  securityOf,
  tagsOf,
  type Route,
} from '../../shared/contract/route.js'
import { mediaTypeOf } from '../../shared/media-type.js'
import { namesIn, type Segment } from '../../shared/pattern/parse-pattern.js'
import { filesOf, mayBeAbsent, planOf, type JsonSchema } from '../../shared/schema/index.js'
import { shapeOf } from '../../shared/schema/shapes.js'
import type { Components } from './components.js'
import { describeFields, describeParameters, isNested, type Parameter } from './parameters.js'
import type { Requirement, SecuritySchemes } from './security-schemes.js'

type Content = Record<string, { schema: JsonSchema; encoding?: object }>

export interface Operation {
  operationId: string
  summary?: string
  description?: string
  tags?: string[]
  deprecated?: boolean
  security?: Requirement[]
  parameters?: Parameter[]
  requestBody?: { required: boolean; content: Content }
  responses: Record<
    string,
    {
      description: string
      content?: Content
      headers?: Record<string, { required: boolean; schema: JsonSchema }>
    }
  >
}

/** The statuses of the adapter's own request errors that a document lists. */
export type RequestErrorStatuses = readonly (400 | 401 | 413 | 415)[]

/** What the operations of one document share. */
export interface DocumentContext {
  readonly components: Components
  readonly schemes: SecuritySchemes
  readonly requestErrorStatuses: RequestErrorStatuses | undefined
}

const RANGES: Record<string, string> = { '4XX': 'Client Error', '5XX': 'Server Error' }

const requestErrorSchema = (): JsonSchema => ({
  type: 'object',
  required: ['statusCode', 'code', 'error', 'message', 'issues'],
  properties: {
    statusCode: { type: 'integer' },
    code: { type: 'string' },
    error: { type: 'string' },
    message: { type: 'string' },
    issues: {
      type: 'array',
      items: {
        type: 'object',
        required: ['in', 'path', 'message'],
        properties: {
          in: { type: 'string', enum: ['params', 'query', 'headers', 'body'] },
          path: { type: 'array', items: { anyOf: [{ type: 'string' }, { type: 'integer' }] } },
          message: { type: 'string' },
        },
      },
    },
  },
})

function describeContent(
  { kind, schema, contentType }: Declared,
  components: Components,
  receiving: boolean,
): Content {
  const type = mediaTypeOf(contentType)
  if (!schema) {
    return {
      [type]: {
        schema: kind === 'text' ? { type: 'string' } : { type: 'string', format: 'binary' },
      },
    }
  }
  const shape = shapeOf(schema)
  const fields =
    kind === 'form' || kind === 'multipart' ? describeFields(schema, components, true) : []
  const encoding = fields.flatMap(({ name, plan }): [string, object][] => {
    const types = filesOf(plan)[0]?.contentTypes
    if (isNested(plan)) return [[name, { style: 'deepObject', explode: true }]]
    return types ? [[name, { contentType: types.join(', ') }]] : []
  })
  return {
    [type]: {
      schema: components.describe(shape, receiving),
      ...(encoding.length > 0 && { encoding: Object.fromEntries(encoding) }),
    },
  }
}

/** Adds the error responses that the adapter itself sends. */
function addRequestErrors(
  responses: Operation['responses'],
  route: Route,
  { components, requestErrorStatuses }: DocumentContext,
): void {
  const possible: RequestErrorStatuses = [
    400,
    ...(securityOf(route).length ? ([401] as const) : []),
    ...(declaredAs(route.spec.body).contentType ? ([413, 415] as const) : []),
  ]
  for (const status of possible.filter((each) => requestErrorStatuses?.includes(each) ?? true)) {
    const $ref = components.define('InvalidRequest', '', requestErrorSchema)
    const declared = responses[status] ?? {
      ...responses['4XX'],
      description: STATUS_CODES[status]!,
    }
    const own = declared.content?.['application/json']?.schema
    const json = { schema: own ? { anyOf: [own, { $ref }] } : { $ref } }
    responses[status] = { ...declared, content: { ...declared.content, 'application/json': json } }
  }
}

function describeResponses(route: Route, components: Components): Operation['responses'] {
  const responses: Operation['responses'] = {}
  for (const [status, given] of responsesOf(route)) {
    const declared = declaredAs(given)
    const own = declared.schema && shapeOf(declared.schema).description
    const note =
      declared.kind === 'events'
        ? "Server-sent events. The schema is that of the JSON in each event's data."
        : undefined
    responses[status] = {
      description:
        note ??
        (typeof own === 'string' ? own : (STATUS_CODES[status] ?? RANGES[status] ?? status)),
      ...(declared.contentType &&
        route.method !== 'HEAD' && { content: describeContent(declared, components, false) }),
      ...(declared.headers && {
        headers: Object.fromEntries(
          describeFields(declared.headers, components, false).map(({ name, required, schema }) => [
            name,
            { required, schema },
          ]),
        ),
      }),
    }
  }
  if (!Object.keys(responses).length) {
    responses[200] = { description: 'The route does not declare its response.' }
  }
  return responses
}

/** The operation for one variant of a route. Its id names any optional params that it omits. */
export function describeOperation(
  name: string,
  route: Route,
  segments: Segment[],
  context: DocumentContext,
): Operation {
  const { components, schemes } = context
  const { summary, description, deprecated } = route.spec
  const tags = tagsOf(route)
  const present = namesIn(segments)
  const absent = namesIn(internalsOf(route).segments).filter((param) => !present.includes(param))
  const parameters = describeParameters(route, segments, components)
  const body = declaredAs(route.spec.body)
  const operation: Operation = {
    operationId: absent.length ? `${name}_without_${absent.join('_')}` : name,
    summary,
    description,
    tags: tags.length || route.spec.tags ? tags : undefined,
    deprecated,
    security: schemes.requirementsOf(route),
    parameters: parameters.length ? parameters : undefined,
    requestBody: body.contentType
      ? {
          required: !(body.schema && mayBeAbsent(planOf(body.schema))),
          content: describeContent(body, components, true),
        }
      : undefined,
    responses: describeResponses(route, components),
  }
  addRequestErrors(operation.responses, route, context)
  // Plain JSON, with no undefined fields.
  return JSON.parse(JSON.stringify(operation))
}

/** A variant's path as a template, such as `/books/{id}`. */
export const toTemplate = (segments: Segment[]): string =>
  segments
    .map(({ written, names }) =>
      written.reduce((head, text, index) => `${head}{${names[index - 1]}}${text}`),
    )
    .join('')
