// A library calls a default's function when it generates JSON Schema, so a timestamp or a random id
// would make each snapshot or document differ. Converting the schema twice detects such a default.

import { bigintAsText } from '../../../values.js'
import { someShape, type Schema, type Shape } from '../../shape.js'
import { standardOf } from '../standard.js'
import { isNow } from './rule-text.js'

export const hasGeneratedDefault = (shape: Shape): boolean =>
  typeof shape.default === 'function' || isNow(shape.default)

function withDefaults(root: Shape): Shape[] {
  const found: Shape[] = []
  someShape([root], (shape) => void (shape.default !== undefined && found.push(shape)))
  return found
}

const textOf = (shape: Shape | undefined): string => JSON.stringify(shape?.default, bigintAsText)

const mayBeClock = (shape: Shape): boolean => /\d{12}|T\d\d:\d\d/.test(textOf(shape))

function waitForTick(): void {
  const start = Date.now()
  const giveUp = process.hrtime.bigint() + 2_000_000n
  while (Date.now() === start && process.hrtime.bigint() < giveUp);
}

/**
 * A schema's shape, in which each default that varies between calls is replaced by a function.
 *
 * @param read returns a new shape at each call
 */
export function stableShape(schema: Schema, read: (schema: Schema) => Shape): Shape {
  const shape = read(schema)
  const first = standardOf(schema) ? withDefaults(shape) : []
  if (!first.length) return shape
  if (first.some(mayBeClock)) waitForTick()
  const second = withDefaults(read(schema))
  first.forEach((holder, index) => {
    const { default: value } = holder
    if (textOf(holder) !== textOf(second[index])) holder.default = () => value
  })
  return shape
}
