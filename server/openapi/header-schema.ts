import type { JsonSchema } from '../../shared/schema/index.js'
import { someInPlace, type Shape } from '../../shared/schema/shapes.js'
import { isHttpDate } from '../../shared/write/write-headers.js'
import type { Components } from './components.js'
import { describeShape } from './describe-schema.js'

/** IMF-fixdate (RFC 9110, 5.6.7). The pattern is for validators that do not know the format. */
const httpDate = (): JsonSchema => ({
  type: 'string',
  format: 'http-date',
  pattern: '^[A-Z][a-z]{2}, [0-9]{2} [A-Z][a-z]{2} [0-9]{4} [0-9]{2}:[0-9]{2}:[0-9]{2} GMT$',
})

const isDate = ({ type, format }: Shape): boolean => type === 'Date' || format === 'date-time'

/** The JSON Schema of a header. In one such as `last-modified`, a date is an HTTP date. */
export function describeHeader(
  name: string,
  root: Shape,
  components: Components,
  receiving: boolean,
): JsonSchema {
  function describe(shape: Shape): JsonSchema {
    if (!someInPlace(shape, isDate)) return describeShape(shape, components, receiving)
    if (shape['~target']) return describe(shape['~target'])
    const members = shape.anyOf ?? shape.oneOf
    if (members) return { description: shape.description, anyOf: members.map(describe) }
    if (!isDate(shape)) return { description: shape.description, allOf: shape.allOf?.map(describe) }
    const { description, ...iso } = describeShape(
      { ...shape, $id: undefined },
      components,
      receiving,
    )
    // A server reads both formats, and sends a string as the handler has written it.
    return shape.type === 'Date' && !receiving
      ? { ...httpDate(), description }
      : { type: 'string', description, anyOf: [httpDate(), iso] }
  }
  return isHttpDate(name.toLowerCase(), new Date(0))
    ? describe(root)
    : describeShape(root, components, receiving)
}
