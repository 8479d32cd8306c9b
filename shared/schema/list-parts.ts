import type { Path } from './plan/plan.js'
import { isObject, type Shape } from './shape.js'

/** A shape, and where it stands. `*` in the path is any item or any further property. */
export interface Part {
  readonly shape: Shape
  readonly path: Path
  /** The shape that holds it. */
  readonly outer?: Shape
}

/** The shapes that say what a shape's values hold, each with its key if it is one level down. */
function innerOf(shape: Shape): [key: string | undefined, inner: Shape][] {
  const dependents = Object.values(shape.dependentSchemas ?? {})
  const same = [
    shape['~target'],
    shape.anyOf,
    shape.oneOf,
    shape.allOf,
    shape.then,
    shape.else,
    dependents,
  ]
  const others = [
    shape.items,
    shape.prefixItems,
    shape.additionalProperties,
    shape.unevaluatedProperties,
    Object.values(shape.patternProperties ?? {}),
  ]
  return [
    ...same
      .flat()
      .filter(isObject)
      .map((inner): [undefined, Shape] => [undefined, inner as Shape]),
    ...others
      .flat()
      .filter(isObject)
      .map((inner): [string, Shape] => ['*', inner as Shape]),
    ...Object.entries(shape.properties ?? {}),
  ]
}

/**
 * Lists a shape and all that it is made of, outermost first.
 *
 * @param levels down to this depth a shared shape is listed at each place that it stands in; below
 * it, once
 */
export function listParts(root: Shape, levels = 0): Part[] {
  const parts: Part[] = []
  const seen = new Set<unknown>()
  const visit = (part: Part): void => {
    const { shape, path } = part
    parts.push(part)
    if (!isObject(shape)) return
    const place = path.length < levels ? `${shape['~serial']} ${path}` : shape
    if (seen.has(place)) return
    seen.add(place)
    for (const [key, inner] of innerOf(shape)) {
      visit({ shape: inner, path: key === undefined ? path : [...path, key], outer: shape })
    }
  }
  visit({ shape: root, path: [] })
  return parts
}
