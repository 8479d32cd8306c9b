import type { Snapshot } from '../../../shared/snapshot/snapshot.js'
import { isObject } from '../../../shared/values.js'

/** Every string in some JSON, which includes every reference to a named schema. */
export function textsIn(json: unknown): string[] {
  if (typeof json === 'string') return [json]
  return isObject(json) ? Object.values(json).flatMap(textsIn) : []
}

const isEqual = (a: unknown, b: unknown): boolean => JSON.stringify(a) === JSON.stringify(b)

/**
 * Makes a fast test for whether a route, or a part of one, is identical in two snapshots. Most are,
 * and can skip the full comparison.
 */
export function createUnchangedTest(
  old: Snapshot,
  now: Snapshot,
): (a: unknown, b: unknown) => boolean {
  const dependents = new Map<string, string[]>()
  const changed = new Set<string>()
  for (const [name, saved] of Object.entries(old.schemas)) {
    if (!isEqual(saved, now.schemas[name])) changed.add(name)
    for (const used of textsIn(saved)) {
      if (!dependents.has(used)) dependents.set(used, [])
      dependents.get(used)!.push(name)
    }
  }
  for (const name of changed) {
    for (const dependent of dependents.get(name) ?? []) changed.add(dependent)
  }
  return (a, b) => isEqual(a, b) && !(changed.size && textsIn(a).some((text) => changed.has(text)))
}
