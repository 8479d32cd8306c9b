// Zod and Valibot accept a `Date` as an object that has no properties. So in a union, an object
// with only optional properties would take a date that is meant for a later member, and return `{}`.
// Neither has an option for this. The objects of such a schema are therefore made to reject the
// dates that this package has revived. For any other value they behave as before.
import { objectsIn } from '../../values.js'
import { someInPlace, someShape, type Schema, type Shape } from '../shape.js'
import { shapeOf } from './shape-of.js'
import { standardOf } from './standard.js'
import { valibotJson } from './valibot.js'
import { visitZod } from './zod.js'

/** How both libraries run one node of a schema. */
type Run = (this: unknown, input: { value: unknown }, options: unknown) => unknown

const revived = new WeakSet<object>()
const guarded = new WeakSet<object>()
const needsGuard = new WeakMap<Schema, boolean>()

function guard(node: object, method: string): void {
  if (guarded.has(node)) return
  guarded.add(node)
  const run = Reflect.get(node, method) as Run
  const guardedRun: Run = function (input, options) {
    const { value } = input
    const asText = revived.has(value as Date) && { ...input, value: (value as Date).toJSON() }
    return run.call(this, asText || input, options)
  }
  Reflect.set(node, method, guardedRun)
}

const hasDateBesideObject = (shape: Shape): unknown =>
  shape.anyOf && ['Date', 'object'].every((name) => someInPlace(shape, ({ type }) => type === name))

function guardObjects(schema: Schema): boolean {
  if (!someShape([shapeOf(schema)], hasDateBesideObject)) return false
  const standard = standardOf(schema)!
  if (standard.vendor === 'zod') {
    visitZod(standard, ({ _zod }) => _zod.def.type === 'object' && guard(_zod, 'run'))
  } else if (standard.vendor === 'valibot') {
    valibotJson(standard, {}, (node) => {
      if (/object|record/.test(node.type)) guard(node, '~run')
      return {}
    })
  }
  return true
}

/** Keeps a schema's objects from accepting the dates in a value that it is about to parse. */
export function guardDates(schema: Schema, value: unknown): void {
  if (!needsGuard.has(schema)) needsGuard.set(schema, guardObjects(schema))
  if (!needsGuard.get(schema)) return
  for (const object of objectsIn(value)) if (object instanceof Date) revived.add(object)
}
