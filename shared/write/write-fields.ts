import { isBroken } from '../pattern/percent.js'
import type { Issue } from '../route-error.js'
import { basePlanOf, isList, planOf, type Plan, type Schema } from '../schema/index.js'
import { isObject } from '../values.js'
import { encode, rejectValue, toText } from './encode.js'

const ANY: Schema = {}

const isScalar = (value: unknown): boolean => !isObject(value) || value instanceof Date

const canBeKey = (key: string): boolean =>
  key !== '' && key !== '__proto__' && !/[[\]]/.test(key) && !isBroken(key)

/**
 * Flattens a query or a form into fields, such as `tag` twice or `rows[0][x]`.
 *
 * @param write receives each field's keys and its text, which is `null` for a bare key
 * @param isLeaf selects the objects, such as files, that are passed to `write` as they are
 */
export function writeFields<Leaf = never>(
  route: string,
  part: Issue['in'],
  schema: Schema | undefined,
  input: unknown,
  write: (keys: Issue['path'], value: string | null | Leaf) => void,
  isLeaf?: (value: unknown, keys: Issue['path']) => value is Leaf,
): void {
  const visit = (keys: Issue['path'], value: unknown, plan?: Plan): void => {
    if (value === null || isLeaf?.(value, keys)) return write(keys, value)
    if (isScalar(value)) return write(keys, toText(route, part, keys, value))
    // Undeclared values have not been through `encode`, so their depth is still unchecked.
    if (keys.length > 500) rejectValue(route, part, keys.slice(0, 1), 'is nested too deeply')
    const list = Array.isArray(value)
    const entries = list
      ? [...value.entries()]
      : Object.entries(value as object).filter(([, item]) => item !== undefined)
    if (!list && Symbol.iterator in (value as object)) {
      rejectValue(route, part, keys, 'is not a plain object or an array')
    }
    if (!entries.length && keys.length) write([...keys, ''], null)
    const short =
      list &&
      value.every((item) => isScalar(item) || isLeaf?.(item, keys)) &&
      (value.length > 1 || (plan && isList(plan) && value[0] !== '' && value[0] !== null))
    for (const [key, item] of entries) {
      if (!canBeKey(`${key}`)) {
        rejectValue(route, part, [...keys, key], 'cannot be a key')
      }
      visit(short ? keys : [...keys, key], item, plan && basePlanOf(plan).fieldAt(`${key}`)?.plan)
    }
  }
  const fields = encode(route, part, schema ?? ANY, input)
  if (isScalar(fields) || Array.isArray(fields)) rejectValue(route, part, [], 'must be an object')
  visit([], fields, schema && planOf(schema))
}

/** A query or a form as `a=1&b[c]=2`. */
export function writeQuery(
  route: string,
  part: Issue['in'],
  schema: Schema | undefined,
  input: unknown,
): string {
  let query = ''
  writeFields(route, part, schema, input, (keys, text) => {
    const [name, ...inner] = keys.map(encodeURIComponent)
    query += `&${name}${inner.map((key) => `[${key}]`).join('')}`
    if (text !== null) query += `=${encodeURIComponent(text)}`
  })
  return query.slice(1)
}
