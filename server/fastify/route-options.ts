import type { RouteOptions } from 'fastify'

const HOOKS = [
  'onRequest',
  'preParsing',
  'preValidation',
  'preHandler',
  'preSerialization',
  'onSend',
  'onResponse',
  'onError',
  'onTimeout',
  'onRequestAbort',
]
const MERGED = ['config', 'schema', 'constraints']

/** Plugins add their own route options, so any key is allowed except those the contract sets. */
export const isRouteOption = (key: string): boolean =>
  !['method', 'url', 'path', 'handler', 'handlers', 'middleware'].includes(key)

/**
 * Joins layers of route options, outermost first: hooks run in that order, and otherwise the
 * innermost wins.
 */
export function mergeOptions(layers: readonly object[]): Partial<RouteOptions> {
  const merged: Record<string, unknown> = {}
  for (const layer of layers) {
    for (const key in layer) {
      const value = (layer as Record<string, unknown>)[key]
      if (HOOKS.includes(key)) merged[key] = ((merged[key] ?? []) as unknown[]).concat(value ?? [])
      else if (MERGED.includes(key)) {
        merged[key] = { ...(merged[key] as object), ...(value as object) }
      } else if (value !== undefined) merged[key] = value
    }
  }
  return merged
}
