import type { Body, Declared } from '../contract/body.js'
import type { Schema } from '../schema/index.js'
import { writeQuery } from '../write/write-fields.js'

/**
 * A request body of `application/x-www-form-urlencoded`, as a plain HTML form sends. Its fields are
 * read like a query's.
 *
 * @example
 * const SignIn = Type.Object({ email: Type.String(), remember: Type.Boolean() })
 * route.post('/sign-in', { body: form(SignIn) })
 */
export function form<Fields extends Schema>(schema: Fields): Body<'form', Fields>
export function form(schema: Schema): Declared {
  return {
    '~body': 'form',
    kind: 'form',
    contentType: 'application/x-www-form-urlencoded',
    schema,
    write: (value, route) => writeQuery(route.name, 'body', schema, value),
  }
}
