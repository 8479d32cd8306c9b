import { isObject } from '../values.js'
import type { Path } from './plan/plan.js'
import { heldBy, type Shape } from './shape.js'

/** A shape and its path. `*` in the path is any item or any further property. */
export interface Part {
  readonly shape: Shape
  readonly path: Path
  /** The shape that holds it, not counting one that only includes it by `$ref` or `allOf`. */
  readonly outer?: Shape
}

/** Keywords whose shapes apply to the same value, and those whose shapes apply one level down. */
const IN_PLACE = ['~target', 'anyOf', 'oneOf', 'allOf', 'then', 'else', 'dependentSchemas']
const BELOW = [
  'items',
  'prefixItems',
  'additionalProperties',
  'unevaluatedProperties',
  'patternProperties',
]

/** The shapes that say what a shape's values hold, each with its key if it is one level down. */
function innerOf(shape: Shape): [key: string | undefined, inner: Shape][] {
  const found: [string | undefined, Shape][] = []
  for (const keyword in shape) {
    const key = BELOW.includes(keyword) ? '*' : undefined
    if (!key && !IN_PLACE.includes(keyword)) continue
    for (const inner of heldBy(shape, keyword)) if (isObject(inner)) found.push([key, inner])
  }
  return shape.properties ? found.concat(Object.entries(shape.properties)) : found
}

/**
 * Lists a shape and all that it is made of, outermost first.
 *
 * @param levels down to this depth a shared shape is listed at each of its paths; below
 * it, once
 */
export function listParts(root: Shape, levels = 0): Part[] {
  const parts: Part[] = []
  const seen = new Set<unknown>()
  const visit = (part: Part): void => {
    const { shape, path } = part
    parts.push(part)
    if (!isObject(shape)) return
    const identity = path.length < levels ? `${shape['~serial']} ${path}` : shape
    if (seen.has(identity)) return
    seen.add(identity)
    for (const [key, inner] of innerOf(shape)) {
      const isIncluded = inner === shape['~target'] || [shape.allOf].flat().includes(inner)
      const outer = isIncluded ? part.outer : shape
      visit({ shape: inner, path: key === undefined ? path : [...path, key], outer })
    }
  }
  visit({ shape: root, path: [] })
  return parts
}
