// What is wrong with a Standard Schema as a response, whose values a handler has to supply.
import { shapeOf } from '../libraries/shape-of.js'
import { standardOf } from '../libraries/standard.js'
import { traitsOf } from '../libraries/traits.js'
import { listParts, type Part } from '../list-parts.js'
import type { Schema } from '../shape.js'
import type { SchemaIssue } from './issues.js'
import { findInParts } from './schema-errors.js'

const ONE_WAY =
  "has a one-way transform, so a handler's value cannot be encoded; use a codec (z.codec), or a schema of what is sent"

/** JSON holds no class instance, so a response that requires one could never be read. */
function instanceError({ shape, outer, path }: Part): string | undefined {
  const name = shape['~class']
  const isOptional = outer?.properties && !outer.required?.includes(`${path.at(-1)}`)
  if (!name || name === 'Object' || name === 'Array' || outer?.anyOf || isOptional) return undefined
  return `must be an instance of ${name}, which JSON cannot hold; use a codec (z.codec) from a string`
}

const valid = new WeakSet<Schema>()

/** As `findSchemaError`, for a schema that has passed that and is used as a response. */
export function findResponseError(schema: Schema): SchemaIssue | undefined {
  if (!standardOf(schema) || valid.has(schema)) return undefined
  try {
    if (traitsOf(schema).oneWay) return { path: [], message: ONE_WAY }
  } catch (error) {
    return { path: [], message: `gives no JSON Schema for its output: ${(error as Error).message}` }
  }
  const issue = findInParts(listParts(shapeOf(schema)), instanceError)
  if (!issue) valid.add(schema)
  return issue
}
