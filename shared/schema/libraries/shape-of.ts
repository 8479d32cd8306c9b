import type { Schema, Shape } from '../shape.js'
import { arktypeShape } from './arktype.js'
import { standardOf, libraryJsonSchema } from './standard.js'
import { typeboxShape } from './typebox.js'
import { valibotJson, valibotShape } from './valibot.js'
import { zodShape } from './zod.js'

const shapes = new WeakMap<Schema, Shape>()

function read(schema: Schema): Shape {
  const standard = standardOf(schema)
  if (!standard) return typeboxShape(schema)
  if (!standard.jsonSchema) return typeboxShape({})
  if (standard.vendor === 'zod') return zodShape(standard)
  if (standard.vendor === 'valibot') return valibotShape(valibotJson(standard))
  if (standard.vendor === 'arktype') return arktypeShape(standard)
  return typeboxShape(libraryJsonSchema(standard, {}))
}

/** What a schema takes in, as a shape. A library that gives no JSON Schema has an open one. */
export function shapeOf(schema: Schema): Shape {
  if (!shapes.has(schema)) shapes.set(schema, read(schema))
  return shapes.get(schema)!
}
