import qs from 'qs'
import type { Issue } from '../route-error.js'
import { isObject } from '../schema/shape.js'
import { pastLimit } from './limits.js'
import { BROKEN_MESSAGE, decodeLeniently, isBroken } from './percent.js'
import type { Reading } from './reading.js'

/** One value of a field: text, a file, or `null` for a bare key. */
export type Leaf = string | null | Blob
export type Pair = [key: string, value: Leaf]

/** A query or a form before any schema has seen it. A repeated key is a list; brackets, indexes too, make objects. */
export type Field = Leaf | Leaf[] | Fields
export interface Fields {
  [key: string]: Field
}

/** An object with no `toString` or `__proto__` to collide with, which stays as fast as a literal. */
const NO_KEYS: object = Object.create(null)

const BRACKETED = /^[^[\]]+(?:\[[^[\]]*\])+$/

const decode = (text: string): string => decodeLeniently(text.includes('+') ? text.replaceAll('+', ' ') : text)

/** Splits `a=1&b` into decoded pairs. It stops one pair past `most`. */
export function splitPairs(text: string, most: number): Pair[] {
  const pairs: Pair[] = []
  for (let start = 0, end; start < text.length && pairs.length <= most; start = end + 1) {
    end = text.indexOf('&', start)
    if (end < 0) end = text.length
    const pair = text.slice(start, end)
    // A group may hold an equals sign, as `price[>=]=5` does.
    const at = /^[^=[]+(?:\[[^[\]]*\])+=/.exec(pair.includes(']=') ? pair : '')?.[0].lastIndexOf('=') ?? pair.indexOf('=')
    if (pair) pairs.push(at < 0 ? [decode(pair), null] : [decode(pair.slice(0, at)), decode(pair.slice(at + 1))])
  }
  return pairs
}

/** Flattens what another parser has made of a query or a form back into pairs. */
export function toPairs(parsed: object, levels: number, head = ''): Pair[] {
  const toLeaf = (value: unknown): Leaf => (value === null ? null : value instanceof Date ? (value.toJSON() ?? '') : `${value}`)
  const isLeaf = (value: unknown): boolean => !isObject(value) || value instanceof Date
  return Object.entries(parsed).flatMap(([name, value]): Pair[] => {
    const key = head ? `${head}[${name}]` : name
    if (value === undefined) return []
    // One level too many is enough for `nestFields` to refuse, and ends a cycle.
    if (isLeaf(value) || levels < 0) return [[key, levels < 0 ? '' : toLeaf(value)]]
    if (!Object.keys(value).length) return [[`${key}[]`, null]]
    return Array.isArray(value) && value.length > 1 && value.every(isLeaf) ? value.map((item) => [key, toLeaf(item)]) : toPairs(value, levels - 1, key)
  })
}

/**
 * Nests pairs by their brackets, or gives `undefined` with the reason in `reading`.
 *
 * qs does the nesting. It is given only keys that it keeps whole, and never makes arrays, since it
 * turns long ones into objects and a record's numeric keys into indexes. The schema decides that later.
 */
export function nestFields(pairs: Pair[], part: Issue['in'], reading: Reading): Fields | undefined {
  const { limits } = reading
  const refuse = (key: string | undefined, message: string): undefined => void reading.add(part, key === undefined ? [] : [key], message)
  if (pairs.length > limits.queryPairs) return refuse(undefined, pastLimit(limits, 'queryPairs', 'pairs'))
  const plain: Fields = Object.create(NO_KEYS)
  let bracketed: Fields | undefined

  for (const [spelled, value] of pairs) {
    let key = spelled
    let into = plain
    let listed = false
    if (isBroken(key)) return refuse(undefined, BROKEN_MESSAGE)
    if (key.endsWith(']') && BRACKETED.test(key)) {
      const [name, ...groups] = key.split('[', limits.queryDepth + 2)
      if (groups.length > limits.queryDepth) return refuse(name, pastLimit(limits, 'queryDepth', 'levels of brackets'))
      if (name === '__proto__' || groups.includes('__proto__]')) return refuse(name, 'cannot have __proto__ as a key')
      listed = key.endsWith('[]')
      if (listed) key = key.slice(0, -2)
      if (key.includes('[]')) return refuse(name, `does not say which item a value belongs to; write ${name}[0][…], not ${name}[][…]`)
      if (key !== name) into = bracketed ??= Object.create(null)
    }
    if (typeof value === 'string' && isBroken(value)) return refuse(key, BROKEN_MESSAGE)

    const earlier = into[key] as Leaf | Leaf[] | undefined
    const items = listed && value === null ? [] : [value]
    if (Array.isArray(earlier)) earlier.push(...items)
    else into[key] = earlier !== undefined ? [earlier, ...items] : listed ? items : value
  }
  if (!bracketed) return plain

  // qs would change some values, an empty list among them. So it nests each key's name, which then leads to the value.
  const names: Record<string, string> = Object.create(null)
  for (const key in bracketed) {
    names[key] = key
    for (let at = key.indexOf('['); at >= 0; at = key.indexOf('[', at + 1)) {
      const head = key.slice(0, at)
      if (head in plain || head in bracketed) return refuse(head, 'is given both with and without brackets')
    }
  }
  const fill = (nested: Fields): Fields => {
    for (const [key, inner] of Object.entries(nested)) nested[key] = typeof inner === 'string' ? bracketed[inner] : fill(inner as Fields)
    return nested
  }
  return Object.assign(plain, fill(qs.parse(names, { depth: limits.queryDepth, parseArrays: false, plainObjects: true }) as Fields))
}
