import type { JsonSchema } from '../schema/index.js'
import { isObject } from '../values.js'
import { brokenSnapshot, mapInner, mapValues, type SavedSchema, type Snapshot } from './snapshot.js'

export type Restore = (saved: SavedSchema) => JsonSchema

function withBigInts(value: unknown): unknown {
  if (Array.isArray(value)) return value.map(withBigInts)
  if (!isObject(value)) return value
  return 'x-bigint' in value ? BigInt(value['x-bigint'] as string) : mapValues(value, withBigInts)
}

/**
 * Returns a function that restores a saved schema. Each name resolves to one shared object, like a
 * constant that a contract uses in several places.
 */
export function createRestorer({ schemas }: Snapshot): Restore {
  const $defs: Record<string, JsonSchema> = Object.create(null)
  const started = new Set<string>()

  function named(name: string): JsonSchema {
    if (name in $defs) return $defs[name]
    if (!Object.hasOwn(schemas, name) || started.has(name)) {
      throw brokenSnapshot(`has no usable schema "${name}"`)
    }
    started.add(name)
    return ($defs[name] = inline(withBigInts(schemas[name])))
  }

  function inline(saved: unknown): JsonSchema {
    if (typeof saved === 'string') return named(saved)
    return (isObject(saved) ? mapInner(saved, inline) : saved) as JsonSchema
  }

  const roots = mapValues(schemas, (_saved, name) => ({ ...named(name), $defs }))
  return (saved) =>
    typeof saved === 'string' && saved in $defs
      ? roots[saved]
      : { ...inline(withBigInts(saved)), $defs }
}
