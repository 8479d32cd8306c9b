// The entry for the code that writes a schema out: JSON Schema documents and snapshots. Nothing
// else outside this folder sees a shape.
export {
  toInlineJsonSchema,
  toJsonSchema,
  type JsonSchemaOptions,
} from './json-schema/to-json-schema.js'
export { isNow } from './libraries/hidden/rule-text.js'
export {
  hiddenPatternsOf,
  shapeWithConstraints,
  type Pattern,
} from './libraries/hidden/shape-with-constraints.js'
export { shapeWithExamples } from './libraries/hidden/shape-with-examples.js'
export { shapeWithRules } from './libraries/hidden/shape-with-rules.js'
export { hasGeneratedDefault, stableShape } from './libraries/hidden/stable-shape.js'
export { shapeOf } from './libraries/shape-of.js'
export { refinementsOf } from './libraries/typebox.js'
export { listParts } from './list-parts.js'
export {
  gather,
  referenceOf,
  requiredIn,
  someInPlace,
  someShape,
  valuesOf,
  type Shape,
} from './shape.js'
export { kindError, referenceError } from './validation/schema-errors.js'
