import { RouteError } from '../route-error.js'
import { send } from './convert/send.js'
import { standardOf } from './libraries/standard.js'
import { withKeywords } from './libraries/typebox.js'
import { planOf } from './plan/plan-for.js'
import type { Schema } from './shape.js'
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
  const reject = (message: string): never => {
    throw new RouteError('INVALID_SCHEMA', `withDefault: ${message}`)
  }
  if (standardOf(schema)) reject("it takes a TypeBox schema; use your library's own default")
  const wire = send(planOf(schema), value, {}, (path, message) =>
    reject(`${['value', ...path].join('.')} ${message}`),
  )
  return withKeywords(schema, { default: wire }) as WithDefault<Inner>
}
