// Object schemas that are made from others.
import { isObject } from '../values.js'
import { schemaWithShape, shapeOf } from './libraries/shape-of.js'
import { standardOf } from './libraries/standard.js'
import { deriveShape } from './link.js'
import { gather, type Schema, type Shape } from './shape.js'

/** A TypeBox schema in which some keys are not required. A library's schema stays as it is. */
export function withOptionalKeys(schema: Schema, keys: string[]): Schema {
  if (!keys.length || standardOf(schema)) return schema
  const relax = (shape: Shape): Shape => {
    if (!isObject(shape)) return shape
    const { required, allOf, '~target': target } = shape
    return deriveShape(shape, {
      ...(required && { required: required.filter((key) => !keys.includes(key)) }),
      ...(allOf && { allOf: allOf.map(relax) }),
      ...(target && { '~target': relax(target) }),
    })
  }
  return schemaWithShape(relax(shapeOf(schema)))
}

/**
 * An object schema with the fields of a snapshot's, renamed. A field with no new name is dropped.
 * It keeps the marks for the code that the snapshot could not save.
 */
export function renameFields(schema: Schema, rename: (key: string) => string | undefined): Schema {
  const root = shapeOf(schema)
  const parts = gather([root])
  const properties: Record<string, Shape> = {}
  for (const [oldKey, field] of parts.flatMap((part) => Object.entries(part.properties ?? {}))) {
    const key = rename(oldKey)
    const source = field['~source'] ?? field
    if (!key) continue
    properties[key] = Object.hasOwn(properties, key) ? { allOf: [properties[key], source] } : source
  }
  const count = (mark: string): number | undefined =>
    parts.reduce((sum, part) => sum + Number(part[mark] ?? 0), 0) || undefined
  return {
    type: 'object',
    properties,
    required: parts.flatMap((part) => part.required ?? []).flatMap((key) => rename(key) ?? []),
    $defs: root.$defs,
    'x-codec': count('x-codec'),
    'x-refinements': count('x-refinements'),
    'x-rules': parts.flatMap((part) => part['x-rules'] ?? []),
  }
}
