import { STATUS_CODES } from 'node:http'
import { declaredAs, type Declared } from '../../shared/contract/body.js'
import { responsesOf, securityOf, type Route } from '../../shared/contract/route.js'
import type { JsonSchema } from '../../shared/schema/index.js'
import { mapValues } from '../../shared/snapshot/snapshot.js'
import type { Components } from './components.js'
import { describeContent, type Content } from './content.js'
import { documentedShapeOf } from './describe-schema.js'
import { hasEmptySuccess } from './empty-success.js'
import { describeHeaders } from './parameters.js'

export interface DescribedResponse {
  description: string
  content?: Content
  headers?: Record<string, { required: boolean; schema: JsonSchema }>
}

export type Responses = Record<string, DescribedResponse>

/** The statuses of the adapter's own request errors that a document lists. */
export type RequestErrorStatuses = readonly (400 | 401 | 413 | 415)[]

const EVENTS_NOTE =
  "Server-sent events. The schema is that of the JSON in each event's data.\n\n" +
  'If the stream fails, its last event is named `error`, with the data ' +
  '`{"message":"The stream failed"}`. For a failure that the operation declares, the data also has ' +
  'its `status` and its `body`.'

const IDS_NOTE =
  'Each event has an id, which a client sends as `Last-Event-ID` to resume. If the stream is ' +
  'complete, its last event is named `end`, with the data `{}`.'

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

/** Adds the error responses that the adapter itself sends. */
function addRequestErrors(
  responses: Responses,
  route: Route,
  components: Components,
  listed: RequestErrorStatuses | undefined,
): void {
  const possible: RequestErrorStatuses = [
    400,
    ...(securityOf(route).length ? ([401] as const) : []),
    ...(declaredAs(route.spec.body).contentType ? ([413, 415] as const) : []),
  ]
  for (const status of possible.filter((each) => listed?.includes(each) ?? true)) {
    const $ref = components.define('InvalidRequest', '', requestErrorSchema)
    const declared = responses[status] ?? {
      ...responses['4XX'],
      description: STATUS_CODES[status]!,
    }
    const own = declared.content?.['application/json']?.schema
    const json = { schema: own ? { anyOf: [own, { $ref }] } : { $ref } }
    // The adapter's own error has none of the headers that the route declares for this status.
    const headers =
      declared.headers && mapValues(declared.headers, (header) => ({ ...header, required: false }))
    responses[status] = {
      ...declared,
      ...(route.method !== 'HEAD' && {
        content: { ...declared.content, 'application/json': json },
      }),
      ...(headers && { headers }),
    }
  }
}

/** Every 401 has a challenge (RFC 9110, 15.5.2). */
function withChallenge(response: DescribedResponse): DescribedResponse {
  const { headers = {} } = response
  const name =
    Object.keys(headers).find((own) => own.toLowerCase() === 'www-authenticate') ??
    'WWW-Authenticate'
  const challenge = { required: true, schema: headers[name]?.schema ?? { type: 'string' } }
  return { ...response, headers: { ...headers, [name]: challenge } }
}

function descriptionOf(status: string, { kind, schema, idOf }: Declared): string {
  if (kind === 'events') return idOf ? `${EVENTS_NOTE}\n\n${IDS_NOTE}` : EVENTS_NOTE
  const own = schema && documentedShapeOf(schema).description
  return typeof own === 'string' ? own : (STATUS_CODES[status] ?? RANGES[status] ?? status)
}

/** All that a route may respond with: what it declares, and the request errors that are `listed`. */
export function describeResponses(
  route: Route,
  components: Components,
  listed: RequestErrorStatuses | undefined,
): Responses {
  const responses: Responses = {}
  for (const [status, given] of responsesOf(route)) {
    const declared = declaredAs(given)
    responses[status] = {
      description: descriptionOf(status, declared),
      ...(declared.contentType &&
        route.method !== 'HEAD' && { content: describeContent(declared, components, false) }),
      ...(declared.headers && {
        headers: Object.fromEntries(
          describeHeaders(declared.headers, components, false).map(({ name, required, schema }) => [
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
  if (hasEmptySuccess(route)) responses[200] = { description: STATUS_CODES[200]! }
  addRequestErrors(responses, route, components, listed)
  if (responses[401]) responses[401] = withChallenge(responses[401])
  return responses
}
