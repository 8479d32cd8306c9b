import { BROKEN_MESSAGE, decodeLeniently, isBroken } from '../pattern/percent.js'
import type { Issue } from '../route-error.js'
import { isFile, isObject } from '../values.js'
import { pastLimit } from './limits.js'
import type { Validation } from './validation.js'

/** A multipart body's part that was JSON, and so has its types already. */
export class Parsed {
  constructor(readonly json: unknown) {}
}

/** One value of a field: text, a file, JSON, or `null` for a bare key. */
export type Leaf = string | null | Blob | Parsed
export type Pair = [key: string, value: Leaf]

/**
 * A query or a form before any schema has seen it. A repeated key is a list; brackets, indexes too,
 * make objects.
 */
export type Field = Leaf | Leaf[] | Fields
export interface Fields {
  [key: string]: Field
}

/**
 * An object with no `toString` or `__proto__` to collide with, which stays as fast as a literal.
 */
const NO_KEYS: object = Object.create(null)

const BRACKETED = /^[^[\]]+(?:\[[^[\]]*\])+$/
const BRACKETED_KEY = /^[^=[]+(?:\[[^[\]]*\])+(?==)/

const decode = (text: string): string =>
  decodeLeniently(text.includes('+') ? text.replace(/\+/g, ' ') : text)

/** Splits `a=1&b` into decoded pairs. It stops one pair past `most`. */
export function splitPairs(text: string, most: number): Pair[] {
  const pairs: Pair[] = []
  for (let start = 0, end; start < text.length && pairs.length <= most; start = end + 1) {
    end = text.indexOf('&', start)
    if (end < 0) end = text.length
    const pair = text.slice(start, end)
    // A group may hold an equals sign, as `price[>=]=5` does.
    const at =
      (pair.includes(']=') ? BRACKETED_KEY.exec(pair)?.[0].length : undefined) ?? pair.indexOf('=')
    if (pair) {
      pairs.push(
        at < 0 ? [decode(pair), null] : [decode(pair.slice(0, at)), decode(pair.slice(at + 1))],
      )
    }
  }
  return pairs
}

/** Flattens what another parser has made of a query or a form back into pairs. */
export function toPairs(parsed: object, levels: number, head = ''): Pair[] {
  const toLeaf = (value: unknown): Leaf =>
    value === null ? null : value instanceof Date ? (value.toJSON() ?? '') : `${value}`
  const isLeaf = (value: unknown): boolean => !isObject(value) || value instanceof Date
  return Object.entries(parsed).flatMap(([name, value]): Pair[] => {
    const key = head ? `${head}[${name}]` : name
    if (value === undefined) return []
    // One level too many is enough for `nestFields` to reject it, and ends a cycle.
    if (isLeaf(value) || levels < 0) return [[key, levels < 0 ? '' : toLeaf(value)]]
    if (!Object.keys(value).length) return [[`${key}[]`, null]]
    return Array.isArray(value) && (value.length > 1 || key.endsWith('[]')) && value.every(isLeaf)
      ? value.map((item) => [key, toLeaf(item)])
      : toPairs(value, levels - 1, key)
  })
}

export const isNested = (field: Field): field is Fields =>
  isObject(field) && !Array.isArray(field) && !isFile(field) && !(field instanceof Parsed)

/** What a key holds once it has one more value. A bare `key[]` is the list with no items. */
function withValue(earlier: Leaf | Leaf[] | undefined, value: Leaf, listed: boolean): Field {
  if (earlier === undefined && !listed) return value
  const list = Array.isArray(earlier) ? earlier : [earlier].filter((leaf) => leaf !== undefined)
  if (!listed || value !== null) list.push(value)
  return list
}

/**
 * Nests pairs by their brackets, as qs writes them, or returns `undefined` with the reason in
 * `validation`. An index stays a key: only the schema can tell `rows[0]` from a record's `by[2026]`.
 */
export function nestFields(
  pairs: Pair[],
  part: Issue['in'],
  validation: Validation,
): Fields | undefined {
  const { limits } = validation
  const reject = (path: string[], message: string): undefined =>
    void validation.add(part, path, message)
  if (pairs.length > limits.queryPairs) return reject([], pastLimit(limits, 'queryPairs', 'pairs'))
  const root: Fields = Object.create(NO_KEYS)

  for (const [fullKey, value] of pairs) {
    if (isBroken(fullKey)) return reject([], BROKEN_MESSAGE)
    // A key with stray brackets is a name like any other.
    const keys =
      fullKey.endsWith(']') && BRACKETED.test(fullKey)
        ? fullKey.slice(0, -1).split(/\]?\[/, limits.queryDepth + 2)
        : [fullKey]
    const name = keys[0]
    if (keys.length > limits.queryDepth + 1) {
      return reject([name], pastLimit(limits, 'queryDepth', 'levels of brackets'))
    }
    if (keys.length > 1 && keys.includes('__proto__')) {
      return reject([name], 'cannot have __proto__ as a key')
    }
    const listed = keys.length > 1 && keys.at(-1) === ''
    if (listed) keys.pop()
    if (keys.includes('', 1)) {
      return reject([name], 'does not say which item a value belongs to; write [0][…], not [][…]')
    }
    if (typeof value === 'string' && isBroken(value)) return reject(keys, BROKEN_MESSAGE)

    let into: Field = root
    const last = keys.length - 1
    for (let index = 0; index < last && isNested(into); index++) {
      if (into[keys[index]] === undefined) into[keys[index]] = Object.create(NO_KEYS)
      into = into[keys[index]]
    }
    const earlier = isNested(into) ? into[keys[last]] : undefined
    if (!isNested(into) || (earlier !== undefined && isNested(earlier))) {
      return reject([name], 'is given both with and without brackets')
    }
    into[keys[last]] = withValue(earlier, value, listed)
  }
  return root
}
