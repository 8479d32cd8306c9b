// Questions about run-time values, whatever their schema.

export const isObject = (value: unknown): value is Record<string, unknown> =>
  typeof value === 'object' && value !== null

/** Whether a value is an array or an object literal, and not an instance of another class. */
export const isPlain = (value: unknown): value is Record<string, unknown> =>
  isObject(value) && (Array.isArray(value) || Object.getPrototypeOf(value) === Object.prototype)

/** Whether a value is a `Blob`, from any realm or polyfill. */
export const isFile = (value: unknown): value is Blob =>
  isObject(value) && typeof value.arrayBuffer === 'function'

/** A value's type, by the names that a plan uses. */
export function typeOf(value: unknown): string {
  if (typeof value !== 'object') return typeof value
  if (value === null) return 'null'
  return Array.isArray(value) ? 'array' : value instanceof Date ? 'Date' : 'object'
}

/** A property's value. Class getters count, but `toString` and its like are not data. */
export function propertyOf(object: Record<string, unknown>, key: string): unknown {
  const value = object[key]
  return typeof value === 'function' && key in {} ? undefined : value
}

/** A copy of an array or an object, with each of its values replaced. */
export const mapEntries = (
  container: Record<string, unknown>,
  replace: (value: unknown, key: string | number) => unknown,
): object =>
  Array.isArray(container)
    ? container.map(replace)
    : Object.fromEntries(
        Object.entries(container).map(([key, value]) => [key, replace(value, key)]),
      )

/** The original in place of a copy that holds the same values, so that `===` finds them equal. */
export function originalIfSame(original: Record<string, unknown>, copy: object): object {
  const isSame = (value: unknown, key: string | number): boolean =>
    key in original && value === original[key]
  const isEqual = Array.isArray(copy)
    ? copy.every(isSame)
    : Object.keys(copy).length === Object.keys(original).length &&
      Object.entries(copy).every(([key, value]) => isSame(value, key))
  return isEqual ? original : copy
}

/** A value, and every object in it that arrays and object literals lead to. */
export function objectsIn(root: unknown): unknown[] {
  const found = new Set([root])
  for (const value of found) {
    if (isPlain(value)) for (const item of Object.values(value)) if (isObject(item)) found.add(item)
  }
  return [...found]
}

/** A replacer for `JSON.stringify`. */
export const bigintAsText = (_key: string, value: unknown): unknown =>
  typeof value === 'bigint' ? `${value}` : value
