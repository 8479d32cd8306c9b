import { declaredAs } from '../../shared/contract/body.js'
import { internalsOf, tagsOf, type Route } from '../../shared/contract/route.js'
import { namesIn, type Segment } from '../../shared/pattern/parse-pattern.js'
import { isBodyRequired } from './absent-body.js'
import type { Components } from './components.js'
import { describeContent, type Content } from './content.js'
import { describeParameters, type Parameter } from './parameters.js'
import { describeResponses, type RequestErrorStatuses, type Responses } from './responses.js'
import type { Requirement, SecuritySchemes } from './security-schemes.js'

export type { RequestErrorStatuses }

export interface Operation {
  operationId: string
  summary?: string
  description?: string
  tags?: string[]
  deprecated?: boolean
  security?: Requirement[]
  parameters?: Parameter[]
  requestBody?: { required: boolean; content: Content }
  responses: Responses
}

/** What the operations of one document share. */
export interface DocumentContext {
  readonly components: Components
  readonly schemes: SecuritySchemes
  readonly requestErrorStatuses: RequestErrorStatuses | undefined
}

/** The operation for one variant of a route. Its id names any optional params that it omits. */
export function describeOperation(
  name: string,
  route: Route,
  segments: Segment[],
  { components, schemes, requestErrorStatuses }: DocumentContext,
): Operation {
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
          required: isBodyRequired(body),
          content: describeContent(body, components, true),
        }
      : undefined,
    responses: describeResponses(route, components, requestErrorStatuses),
  }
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
