import { isBroken } from '../pattern/percent.js'
import { RouteError, type Issue } from '../route-error.js'
import { planOf, send, type Schema, type WalkOptions } from '../schema/index.js'

/** Throws `INVALID_VALUE` for a value that would not survive serialization. */
export function rejectValue(
  route: string,
  part: Issue['in'],
  path: Issue['path'],
  message: string,
): never {
  throw new RouteError('INVALID_VALUE', `${[part, ...path].join('.')} ${message}`, {
    route,
    issues: [{ in: part, path, message }],
  })
}

/** Runs a schema's codecs on a value that is about to be sent. */
export const encode = (
  route: string,
  part: Issue['in'],
  schema: Schema,
  value: unknown,
  options: WalkOptions = { medium: 'text' },
): unknown =>
  send(planOf(schema), value, options, (path, message) => rejectValue(route, part, path, message))

/** Serializes a scalar, or throws `INVALID_VALUE`. */
export function toText(
  route: string,
  part: Issue['in'],
  path: Issue['path'],
  value: unknown,
): string {
  if (typeof value === 'string') {
    return isBroken(value) ? rejectValue(route, part, path, 'has a lone surrogate') : value
  }
  if (typeof value === 'bigint' || typeof value === 'boolean' || Number.isFinite(value)) {
    return `${value}`
  }
  return (
    (value instanceof Date && value.toJSON()) ||
    rejectValue(route, part, path, 'must be text, a finite number, a boolean or a valid date')
  )
}
