import { internalsOf, schemasOf, type Route } from '../../shared/contract/route.js'
import type { Segment } from '../../shared/pattern/parse-pattern.js'
import { shapeOf } from '../../shared/schema/libraries/shape-of.js'
import { isRequired, type JsonSchema } from '../../shared/schema/lower.js'
import {
  enter,
  fieldsOf,
  membersOf,
  type Schema,
  type Scope,
  type Shape,
} from '../../shared/schema/shape.js'
import type { Components } from './components.js'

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
  /** How a query spells it, where that is with brackets. */
  nested: boolean
  shape: Shape
}

function isNested(shape: Shape, outer: Scope, inArray = false): boolean {
  const scope = enter(shape, outer)
  const members = membersOf(shape, scope)
  if (members) return members.some((member) => isNested(member, scope, inArray))
  if (shape.type !== 'array') return shape.type === 'object'
  return (
    inArray ||
    [shape.items, shape.prefixItems]
      .flat()
      .some((item) => typeof item === 'object' && isNested(item, scope, true))
  )
}

/**
 * An object schema's properties, one by one. A union's are those of all its members, required only
 * if each member requires them.
 */
export function describeFields(
  schema: Schema,
  components: Components,
  receiving: boolean,
): DescribedField[] {
  const visit = (shape: Shape, outer: Scope): DescribedField[] => {
    const scope = enter(shape, outer)
    const members = membersOf(shape, scope)?.map((member) => visit(member, scope))
    if (!members) {
      return Object.entries(shape.properties ?? {}).map(([name, field]) => ({
        name,
        shape: field,
        required: isRequired(shape, name, receiving),
        schema: components.describe(field, scope, receiving),
        nested: isNested(field, scope),
      }))
    }
    const union = !shape.allOf
    return [...new Set(members.flat().map(({ name }) => name))].map((name) => {
      const all = members.flat().filter((field) => field.name === name)
      const required = all.filter((field) => field.required).length >= (union ? members.length : 1)
      return {
        ...all[0],
        required,
        schema:
          all.length > 1
            ? { [union ? 'anyOf' : 'allOf']: all.map((field) => field.schema) }
            : all[0].schema,
      }
    })
  }
  const root = shapeOf(schema)
  return visit(root, { '#': root })
}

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
    style: field.nested ? 'deepObject' : 'form',
    explode: true,
  }))
  const shape = shapeOf(schema)
  if (parameters.length || fieldsOf(shape)) return parameters
  // A record has no names of its own: an exploded object stands for any pairs.
  return [
    {
      name: 'query',
      in: 'query',
      required: false,
      schema: components.describe(shape, { '#': shape }, true),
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
    .flatMap((schema) => describeFields(schema, components, true))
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
