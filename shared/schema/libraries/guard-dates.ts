// Zod and Valibot accept a `Date` as an object that has no properties. So in a union, an object
// with only optional properties would take a date that is meant for a later member, and return `{}`.
import { isPlain, objectsIn } from '../../values.js'
import { keysIn, someInPlace, someShape, type Schema, type Shape } from '../shape.js'
import { shapeOf } from './shape-of.js'

const known = new WeakMap<Schema, string[]>()

/** The keys of the objects that share a union with a date. `''` stands for a record's. */
function rivalKeysOf(schema: Schema): string[] {
  const rivals: Shape[] = []
  someShape([shapeOf(schema)], (union) => {
    if (union.anyOf && someInPlace(union, ({ type }) => type === 'Date')) {
      someInPlace(union, (member) => void (member.type === 'object' && rivals.push(member)))
    }
  })
  return rivals.length ? ['', ...keysIn(rivals)] : []
}

/** Puts back each date that an object which accepts anything has taken all the same. */
function restoreDates(parsed: unknown, given: unknown): unknown {
  if (!isPlain(parsed)) return parsed
  if (given instanceof Date) return Object.values(parsed).every(Number.isNaN) ? given : parsed
  if (!isPlain(given)) return parsed
  for (const [key, item] of Object.entries(parsed)) {
    Reflect.set(parsed, key, restoreDates(item, given[key]))
  }
  return parsed
}

/**
 * Gives each date in a value an invalid property for each of those keys, so that the objects reject
 * it. The function that it returns takes them off again, and returns the parsed value.
 */
export function guardDates(
  schema: Schema,
  value: unknown,
): ((parsed: unknown) => unknown) | undefined {
  const keys = known.get(schema) ?? known.set(schema, rivalKeysOf(schema)).get(schema)!
  if (!keys.length) return undefined
  const dates = objectsIn(value).filter((object) => object instanceof Date)
  const forEachKey = (act: (date: object, key: string) => void): void =>
    dates.forEach((date) => keys.forEach((key) => act(date, key)))
  forEachKey((date, key) => Reflect.set(date, key, NaN))
  return (parsed) => {
    forEachKey(Reflect.deleteProperty)
    return restoreDates(parsed, value)
  }
}
