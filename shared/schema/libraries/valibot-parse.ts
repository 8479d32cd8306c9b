import { typeOf } from '../../values.js'
import { markHandled } from '../convert/promises.js'
import type { Schema } from '../shape.js'
import type { StandardResult } from './standard.js'

/** A schema or an action. */
interface PipeItem {
  kind: string
  type: string
  pipe?: PipeItem[]
  options?: PipeItem[]
  wrapped?: PipeItem
  '~run'(dataset: object, config: object): StandardResult
}

function transform(value: unknown, item: PipeItem): unknown {
  if (item.pipe) return item.pipe.reduce(transform, value)
  if (item.kind !== 'transformation') return value
  return markHandled(item['~run']({ typed: true, value }, {})).value
}

/** The members of a union, and of the unions and wrappers inside it. */
const membersOf = (item: PipeItem): PipeItem[] =>
  (item.options ?? (item.wrapped && [item.wrapped]))?.flatMap(membersOf) ?? [item]

/** Runs the transforms of the union's first member that has the value's type. */
export function transformByValibotUnion(schema: Schema, value: unknown): unknown {
  const type = typeOf(value).toLowerCase()
  const member = membersOf(schema as PipeItem).find((each) => each.type === type)
  return member && markHandled(transform(value, member))
}
