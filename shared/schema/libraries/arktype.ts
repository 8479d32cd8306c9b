import { link } from '../link.js'
import type { Shape } from '../shape.js'
import { instanceShape, libraryJsonSchema, nativeShape, type Standard } from './standard.js'

/** What ArkType has no JSON Schema for. */
export interface Unrepresentable {
  code: string
  domain?: string
  proto?: { name: string }
  unit?: unknown
  after?: Date
  before?: Date
  pattern?: string
  flags?: string
  base: Shape
}

function fallback({ code, domain, proto, unit, base }: Unrepresentable): Shape {
  if (typeof unit === 'bigint') return { const: unit }
  return proto ? instanceShape(proto) : (nativeShape(domain ?? code) ?? base)
}

/** As `fallback`, with a date's bounds. */
export function arktypeBounds(node: Unrepresentable): Shape {
  const shape = fallback(node)
  const { after, before } = node
  if (after) shape.minimumTimestamp = +after
  if (before) shape.maximumTimestamp = +before
  return shape
}

/** As `arktypeBounds`, with a count of the rules that JSON Schema does not show. */
export function arktypeHiddenRules(node: Unrepresentable): Shape {
  const shape = arktypeBounds(node)
  const isOwnCode = node.code === 'predicate' || node.code === 'morph'
  return isOwnCode ? { ...shape, 'x-refinements': Number(shape['x-refinements'] ?? 0) + 1 } : shape
}

/** @param describe returns the shape of what has no JSON Schema */
export const arktypeShape = (standard: Standard, describe = fallback): Shape =>
  link(libraryJsonSchema(standard, { fallback: describe }), ({ properties, ...shape }) =>
    // Its `object`, which is open, has empty properties.
    Object.keys(properties ?? {}).length ? { ...shape, properties } : shape,
  )
