// Finds the saved schemas that a change lies in, so that one which many routes share can be reported
// and accepted once.

import { hashOf } from '../../../shared/hash-of.js'
import type { SavedSchema, Snapshot } from '../../../shared/snapshot/snapshot.js'
import { isObject } from '../../../shared/values.js'
import type { Change, Origin } from '../change.js'
import { textsIn } from './unchanged.js'

/** A schema that a change lies in, and the keys that lead from it to the change. */
export interface ChangedSchema {
  /** One word, so that a shell needs no quotes for it. */
  readonly name: string
  readonly path: string[]
}

type Keywords = Record<string, unknown>

const IN_PLACE = ['$ref', 'allOf', 'anyOf', 'oneOf', 'then', 'else']

const toWord = (name: string): string => name.match(/[\p{L}\p{N}_.]+/gu)?.join('-') ?? '-'

const isName = ({ schemas }: Snapshot, saved: unknown): saved is string =>
  typeof saved === 'string' && Object.hasOwn(schemas, saved)

/** What one schema declares for a key of a change's path. A header's key is in lower case. */
function childrenOf(saved: Keywords, key: string): unknown[] {
  if (key === '(key)') return [saved.propertyNames]
  if (key === '*') {
    return [
      saved.items,
      saved.additionalProperties,
      ...Object.values(saved.patternProperties ?? {}),
    ]
  }
  const tuple = saved.prefixItems ?? saved.items
  if (Array.isArray(tuple)) return [tuple[+key]]
  const properties = Object.entries(saved.properties ?? {})
  const found =
    properties.find(([name]) => name === key) ??
    properties.find(([name]) => name.toLowerCase() === key)
  return [found?.[1]]
}

/** Follows a path. Returns the named schemas on the way, innermost first, and what it ends at. */
function follow(
  snapshot: Snapshot,
  root: SavedSchema | undefined,
  path: string[],
): { named: ChangedSchema[]; ends: unknown[] } {
  const named: ChangedSchema[] = []
  const ends: unknown[] = []
  const seen = new Set<string>()

  /** @returns whether the schema declares the path's key at `depth` */
  function visit(saved: unknown, depth: number): boolean {
    if (isName(snapshot, saved)) {
      const key = `${depth} ${saved}`
      if (seen.has(key)) return false
      seen.add(key)
      const declares = visit(snapshot.schemas[saved], depth)
      if (declares) named.push({ name: toWord(saved), path: path.slice(depth) })
      return declares
    }
    if (!isObject(saved)) return false
    if (depth === path.length) {
      ends.push(saved)
      visit(saved.$ref, depth)
      return true
    }
    const children = childrenOf(saved, path[depth]).filter((child) => child !== undefined)
    for (const child of children) visit(child, depth + 1)
    const inPlace = IN_PLACE.flatMap((keyword) => saved[keyword] ?? [])
    const declaring = inPlace.filter((inner) => visit(inner, depth))
    // A property that is new belongs to the object that it has been added to.
    const isOwner = depth === path.length - 1 && saved.properties !== undefined
    return children.length > 0 || declaring.length > 0 || isOwner
  }

  visit(root, 0)
  return { named, ends }
}

/** The named schemas that a part refers to, at any depth, and that the new version has changed. */
function changedWithin(old: Snapshot, now: Snapshot, root: unknown): ChangedSchema[] {
  const names = new Set(textsIn(root).filter((text) => isName(old, text)))
  for (const name of names) {
    for (const text of textsIn(old.schemas[name])) if (isName(old, text)) names.add(text)
  }
  return [...names]
    .filter((name) => JSON.stringify(old.schemas[name]) !== JSON.stringify(now.schemas[name]))
    .map((name) => ({ name: toWord(name), path: [] }))
}

/** The schemas of the old version that a change lies in, innermost first. */
export function changedSchemasOf(
  old: Snapshot,
  now: Snapshot,
  { level, code }: Change,
  { saved, path }: Origin,
): ChangedSchema[] {
  if (level === 'safe' && !path.length) return changedWithin(old, now, saved.old)
  const { named, ends } = follow(old, saved.old, path)
  if (!ends.length || (code !== 'VALUES_CHANGED' && code !== 'RULE_CHANGED')) return named
  // A snapshot gives a short schema no name, however often it is used. Its two versions identify it.
  const versions = JSON.stringify([ends, follow(now, saved.now, path).ends])
  const { type } = ends[0] as Keywords
  const name = toWord(`${type ?? 'union'} ${hashOf(versions).toString(36)}`)
  return [...named, { name, path: path.slice(-1) }]
}
