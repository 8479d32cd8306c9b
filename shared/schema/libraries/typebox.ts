// Both lines of TypeBox make JSON Schema, with markers. `@sinclair/typebox` keeps them under
// symbols, and `typebox` 1.x under keys that a spread leaves behind.

import { link } from '../link.js'
import type { Schema, Shape } from '../shape.js'

/** A check that JSON Schema has no keyword for, as `typebox` holds it under `~refine`. */
export interface Rule {
  check(value: unknown): boolean
  error(value: unknown): string
}

interface Transform {
  Encode(value: unknown): unknown
  Decode(value: unknown): unknown
}

export const typeboxShape = (schema: Schema): Shape =>
  link(schema as Shape, (shape) => {
    const transform = shape[Symbol.for('TypeBox.Transform')] as Transform | undefined
    const codec = transform && { encode: transform.Encode, decode: transform.Decode }
    const { items, additionalItems } = shape
    // Draft 7's tuple with further items, in the keywords of draft 2020-12.
    const rest = Array.isArray(items) &&
      additionalItems && { prefixItems: items, items: additionalItems }
    return { ...shape, ...(rest as Shape), '~codec': codec ?? shape['~codec'] }
  })

export const refinementsOf = (shape: Shape): Rule[] =>
  (shape['~source']?.['~refine'] as Rule[] | undefined) ?? []

export const isTypeBox = (value: object): boolean =>
  '~kind' in value || Symbol.for('TypeBox.Kind') in value

/** Whether a schema has been through `Type.Optional`. */
export const isOptional = (schema: Schema): boolean =>
  '~optional' in schema || Symbol.for('TypeBox.Optional') in schema

/** `Type.Decode` makes a codec whose encoder only throws. */
export const lacksEncoder = (shape: Shape): boolean =>
  `${shape['~codec']?.encode}`.includes('Encode not implemented')

/** A copy of a schema with some keywords changed, and all its markers. */
export const withKeywords = <Given extends Schema>(schema: Given, keywords: Shape): Given =>
  Object.defineProperties({} as Given, {
    ...Object.getOwnPropertyDescriptors(schema),
    ...Object.getOwnPropertyDescriptors(keywords),
  })

/** Whether a schema is `Type.Undefined()` or `Type.Void()`, which stand for no body. */
export const isVoid = (schema: Schema): boolean =>
  ['undefined', 'void'].includes((schema as { type: string }).type)
