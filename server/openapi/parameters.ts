import { internalsOf, schemasOf, type Route } from '../../shared/contract/route.js'
import type { Segment } from '../../shared/pattern/parse-pattern.js'
import {
  alternativesOf,
  expectsType,
  itemPlansOf,
  planFor,
  type JsonSchema,
  type Plan,
  type Schema,
} from '../../shared/schema/index.js'
import { gather, requiredIn, type Shape } from '../../shared/schema/shapes.js'
import type { Components } from './components.js'
import { describeShape, documentedShapeOf } from './describe-schema.js'
import { describeHeader } from './header-schema.js'

export interface Parameter {
  name: string
  in: 'path' | 'query' | 'header'
  required: boolean
  schema: JsonSchema
  description?: string
  style?: string
  explode?: boolean
}

export interface DescribedField {
  name: string
  required: boolean
  schema: JsonSchema
  plan: Plan
}

const isContainer = (plan: Plan): boolean =>
  expectsType(plan, 'object') || expectsType(plan, 'array')

/** Whether a query string writes a field with brackets. */
export const isNested = (plan: Plan): boolean =>
  expectsType(plan, 'object') ||
  alternativesOf(plan).some(
    (list) => expectsType(list, 'array') && itemPlansOf(list).some(isContainer),
  )

/** Merges the fields of several shapes: the parts of an intersection, or the members of a union. */
function joinFields(lists: DescribedField[][], keyword: 'allOf' | 'anyOf'): DescribedField[] {
  const fields = lists.flat()
  return [...new Set(fields.map(({ name }) => name))].map((name) => {
    const all = fields.filter((field) => field.name === name)
    const required =
      all.filter((field) => field.required).length >= (keyword === 'anyOf' ? lists.length : 1)
    const schema = all.length > 1 ? { [keyword]: all.map((field) => field.schema) } : all[0].schema
    return { ...all[0], required, schema }
  })
}

/**
 * An object schema's properties, one by one. A union's are those of all its members, required only
 * if each member requires them.
 */
export function describeFields(
  schema: Schema,
  components: Components,
  receiving: boolean,
  describe = (_name: string, field: Shape): JsonSchema =>
    describeShape(field, components, receiving),
): DescribedField[] {
  const ownFields = (part: Shape): DescribedField[] =>
    Object.entries(part.properties ?? {}).map(([name, field]) => ({
      name,
      plan: planFor([field]),
      required: requiredIn(part, receiving).includes(name),
      schema: describe(name, field),
    }))
  const visit = (shape: Shape = {}): DescribedField[] => {
    const parts = gather([shape])
    const choices = parts.flatMap((part) => [
      part.anyOf ?? [],
      part.oneOf ?? [],
      part.if === undefined ? [] : [part.then, part.else],
      ...Object.values(part.dependentSchemas ?? {}).map((dependent) => [dependent, {}]),
    ])
    const chosen = choices.map((members) =>
      joinFields(
        members.map((member) => visit(member)),
        'anyOf',
      ),
    )
    return joinFields([...parts.map(ownFields), ...chosen], 'allOf')
  }
  return visit(documentedShapeOf(schema))
}

export const describeHeaders = (
  schema: Schema,
  components: Components,
  receiving: boolean,
): DescribedField[] =>
  describeFields(schema, components, receiving, (name, field) =>
    describeHeader(name, field, components, receiving),
  )

const toParameter = (
  where: Parameter['in'],
  { name, required, schema }: DescribedField,
): Parameter => ({
  name,
  in: where,
  required,
  schema,
  ...(typeof schema.description === 'string' && { description: schema.description }),
})

function describeQuery(schema: Schema, components: Components): Parameter[] {
  const parameters = describeFields(schema, components, true).map((field) => ({
    ...toParameter('query', field),
    style: isNested(field.plan) ? 'deepObject' : 'form',
    explode: true,
  }))
  const shape = documentedShapeOf(schema)
  if (parameters.length || gather([shape]).some((part) => part.properties)) return parameters
  // A record has no fixed keys, so describe it as an exploded object, which allows any pairs.
  return [
    {
      name: 'query',
      in: 'query',
      required: false,
      schema: describeShape(shape, components, true),
      style: 'form',
      explode: true,
    },
  ]
}

/** The parameters of one variant of a route. */
export function describeParameters(
  route: Route,
  segments: Segment[],
  components: Components,
): Parameter[] {
  const refined = internalsOf(route).params.flatMap((schema) =>
    describeFields(schema, components, true),
  )
  const inPath = segments.flatMap(({ names, mark }) =>
    names.map((name): Parameter => {
      const field = refined.find((candidate) => candidate.name === name)
      return {
        ...(mark === '*' && {
          description: 'The rest of the path. Its slashes may be sent as they are or as %2F.',
        }),
        ...(field ? toParameter('path', field) : { name, in: 'path', schema: { type: 'string' } }),
        required: true,
      }
    }),
  )
  const headers = schemasOf(route, 'headers')
    .flatMap((schema) => describeHeaders(schema, components, true))
    .filter(
      ({ name }, index, all) =>
        all.findIndex((other) => other.name.toLowerCase() === name.toLowerCase()) === index,
    )
  return [
    ...inPath,
    ...(route.spec.query ? describeQuery(route.spec.query, components) : []),
    ...headers.map((field) => toParameter('header', field)),
  ]
}
