// A hook or middleware may set `query.tenant` before the contract reads the URL. Such changes must
// override the URL, as they do on a hand-written route.

import { toPairs, type Pair } from '../../shared/read/fields.js'
import type { Limits } from '../../shared/read/limits.js'
import { isObject } from '../../shared/values.js'

type Values = Record<string, unknown>

/** The params or the query, as parsed by the host. */
export interface HostValues {
  /** The values after any changes by earlier hooks or middleware. */
  readonly current: unknown
  /** Parses the unchanged values again. Called only when `current` differs from the URL. */
  original(): Values | undefined
}

/** Whether a query holds exactly these pairs. It nearly always does, which saves a second parse. */
function hasExactly(query: Values, pairs: Pair[]): boolean {
  if (Object.keys(query).length !== pairs.length) return false
  const keys = new Set(pairs.map(([key]) => key))
  return keys.size === pairs.length && pairs.every(([key, value]) => query[key] === (value ?? ''))
}

/**
 * Applies earlier code's changes to a query's pairs. A changed key replaces all its pairs,
 * including bracketed ones such as `key[0]`.
 */
export function withEarlierQuery(pairs: Pair[], host: HostValues, { queryDepth }: Limits): Pair[] {
  const { current } = host
  if (!isObject(current) || hasExactly(current, pairs)) return pairs
  const original =
    host.original() ?? Object.fromEntries(pairs.map(([key, value]) => [key, value ?? '']))
  const pairsAt = (query: Values, key: string): Pair[] =>
    Object.hasOwn(query, key) ? toPairs({ [key]: query[key] }, queryDepth) : []
  const changed = new Set(
    Object.keys({ ...original, ...current }).filter(
      (key) =>
        Object.hasOwn(original, key) !== Object.hasOwn(current, key) ||
        JSON.stringify(pairsAt(original, key)) !== JSON.stringify(pairsAt(current, key)),
    ),
  )
  const isReplaced = (rawKey: string): boolean =>
    changed.has(rawKey) ||
    rawKey
      .split('[', queryDepth + 1)
      .some((_key, index, keys) => changed.has(keys.slice(0, index + 1).join('[')))
  return [
    ...pairs.filter(([rawKey]) => !isReplaced(rawKey)),
    ...[...changed].flatMap((key) => pairsAt(current, key)),
  ]
}

/** Applies earlier code's changes to the params' texts. */
export function withEarlierParams(
  names: readonly string[],
  texts: readonly string[],
  host: HostValues,
): readonly string[] {
  const current = (host.current ?? {}) as Values
  const differs = (name: string, index: number): boolean =>
    current[name] !== undefined && current[name] !== texts[index]
  if (!names.some(differs)) return texts
  const original = host.original()
  return names.map((name, index) =>
    differs(name, index) && current[name] !== original?.[name]
      ? `${toPairs({ value: current[name] }, 0)[0][1]}`
      : texts[index],
  )
}
