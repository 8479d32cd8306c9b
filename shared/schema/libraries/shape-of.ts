import { isObject } from '../../values.js'
import { someInPlace, someShape, type Schema, type Shape } from '../shape.js'
import { arktypeShape } from './arktype.js'
import { libraryJsonSchema, standardOf, type Standard } from './standard.js'
import { typeboxShape } from './typebox.js'
import { valibotJson, valibotShape } from './valibot.js'
import { zodShape } from './zod.js'

const shapes = new WeakMap<Schema, Shape>()

function readStandard(standard: Standard): Shape {
  if (!standard.jsonSchema) return typeboxShape({})
  if (standard.vendor === 'zod') return zodShape(standard)
  if (standard.vendor === 'valibot') return valibotShape(valibotJson(standard))
  if (standard.vendor === 'arktype') return arktypeShape(standard)
  return typeboxShape(libraryJsonSchema(standard, {}))
}

const TYPING_KEYWORDS = ['type', 'const', 'enum', 'anyOf', 'oneOf', 'allOf', '$ref']

const mayHoldUndefined = (shape: Shape): unknown =>
  shape['~undefinable'] ||
  shape.type === 'undefined' ||
  !TYPING_KEYWORDS.some((keyword) => keyword in shape)

/** A library wants a required key to be there, even if its value may be `undefined`. */
function markUndefinedKeys(shape: Shape): void {
  const keys = shape.required?.filter?.((key) => {
    const property = shape.properties?.[key]
    return isObject(property) && someInPlace(property, mayHoldUndefined)
  })
  if (keys?.length) shape['~undefinedKeys'] = keys
}

/** The shape of a schema's input. A library that has no JSON Schema gets an open one. */
export function shapeOf(schema: Schema): Shape {
  let shape = shapes.get(schema)
  if (!shape) {
    const standard = standardOf(schema)
    shape = standard ? readStandard(standard) : typeboxShape(schema)
    if (standard) someShape([shape], markUndefinedKeys)
    shapes.set(schema, shape)
  }
  return shape
}

/** A schema that stands for a shape which has already been linked. */
export function schemaWithShape(shape: Shape): Schema {
  const schema = {}
  shapes.set(schema, shape)
  return schema
}
