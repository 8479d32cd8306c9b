import { RouteError } from '../route-error.js'
import { convert } from './convert.js'
import { standardOf } from './libraries/shape-of.js'
import type { Schema, Shape } from './shape.js'
import type { WithDefault } from './types/default-types.js'
import type { ValueOf } from './types/schema-types.js'

/**
 * Makes a TypeBox property that a caller may leave out and a handler always has. TypeBox's own
 * `default` option works at run time too, but does not show in the types.
 *
 * @throws RouteError `INVALID_SCHEMA` for a schema of another library, which has its own defaults.
 * @example
 * const query = Type.Object({ page: withDefault(Type.Integer({ minimum: 1 }), 1) })
 */
export function withDefault<Inner extends Schema>(
  schema: Inner,
  value: NoInfer<ValueOf<Inner, 'caller'>>,
): WithDefault<Inner> {
  const refuse = (message: string): never => {
    throw new RouteError('INVALID_SCHEMA', `withDefault: ${message}`)
  }
  if (standardOf(schema)) refuse("it takes a TypeBox schema; use your library's own default")
  const wire = convert(schema as Shape, value, { sending: true }, (path, message) =>
    refuse(`${['value', ...path].join('.')} ${message}`),
  )
  // A spread would lose the markers of typebox 1.x, which are not enumerable.
  const copied = {
    ...Object.getOwnPropertyDescriptors(schema),
    default: { value: wire, enumerable: true, writable: true, configurable: true },
  }
  return Object.defineProperties({}, copied) as WithDefault<Inner>
}
