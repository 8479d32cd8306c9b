import type { JsonSchema, Schema } from '../../shared/schema/index.js'
import {
  hasGeneratedDefault,
  shapeWithConstraints,
  someShape,
  stableShape,
  type Shape,
} from '../../shared/schema/shapes.js'
import type { Components } from './components.js'
import { addConstraints } from './constraints.js'
import { addDiscriminator } from './discriminator.js'

const shapes = new WeakMap<Schema, Shape>()

/** A schema's shape with all its constraints, and with a function for each default that varies. */
export function documentedShapeOf(schema: Schema): Shape {
  let root = shapes.get(schema)
  if (!root) {
    root = stableShape(schema, shapeWithConstraints)
    someShape([root], (shape) => {
      const { default: value } = shape
      if (hasGeneratedDefault(shape)) shape.default = () => value
    })
    shapes.set(schema, root)
  }
  return root
}

/** The JSON Schema of a documented shape, or of a part of one, in a request or in a response. */
export const describeShape = (
  root: Shape,
  components: Components,
  receiving: boolean,
): JsonSchema =>
  components.describe(root, receiving, (shape, json) => {
    addConstraints(shape, json)
    addDiscriminator(shape, json, components, receiving)
  })
