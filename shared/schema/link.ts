import { isObject, mapEntries } from '../values.js'
import { referenceOf, type Shape } from './shape.js'
import { INNER_KEYWORDS, NAMING_KEYWORDS } from './subschema-keywords.js'

/** A shape that references can start from: the root, or one with an `$id` or with definitions. */
interface Scope {
  readonly holder: Shape
  readonly outer: Scope | undefined
  /** The URI that a relative `$id` or `$ref` inside it is read against. */
  readonly base: string
  /** What has been linked inside it, which ends a recursion. */
  readonly copies: Map<Shape, Shape>
}

let serial = 0

/** A copy of a linked shape with some keywords changed. */
export const deriveShape = (shape: Shape, keywords: Shape): Shape => ({
  ...shape,
  ...keywords,
  '~serial': ++serial,
})

/** TypeBox's ids are plain names, and stay as they are. */
function toAbsolute(id: unknown, base = ''): string {
  if (typeof id !== 'string') return base
  // React Native's `URL` would keep the base's last segment.
  return base.includes('://') ? new URL(id, base.replace(/([^/]\/)[^/]*$/, '$1')).href : id
}

function findById(node: unknown, id: string, outerBase?: string): unknown {
  if (!isObject(node)) return
  const base = toAbsolute(node.$id, outerBase)
  if (base === id) return node
  for (const inner of Object.values(node)) {
    const found = findById(inner, id, base)
    if (found) return found
  }
}

/** What a reference names in one scope: a definition, an `$id`, or a JSON pointer (RFC 6901). */
function findTarget(ref: string, base: string, { holder, outer }: Scope): unknown {
  const [name, pointer = ''] = ref.split('#')
  const [anchor, ...keys] = pointer.split('/')
  const child = (node: unknown, key: string): unknown =>
    (node as Shape | undefined)?.[key.replaceAll('~1', '/').replaceAll('~0', '~')]
  function byPointer(): unknown {
    let node = name ? findById(holder, toAbsolute(name, base), outer?.base) : holder
    for (const key of keys) node = child(node, key) ?? child(node, decodeURIComponent(key))
    return node
  }
  return holder.$defs?.[ref] ?? (anchor ? undefined : byPointer()) ?? findById(holder, ref)
}

/**
 * Copies a schema with each `$ref` resolved, so that nothing later needs to know where a shape
 * stands. A definition that nothing refers to is never looked at.
 *
 * @param read copies one shape, and adds what only its library knows
 */
export function link(root: Shape, read: (shape: Shape) => Shape): Shape {
  function visit(shape: unknown, outer?: Scope): unknown {
    if (Array.isArray(shape)) return shape.map((inner) => visit(inner, outer))
    if (!isObject(shape)) return shape
    return outer?.copies.get(shape) ?? copy(shape, outer)
  }

  function copy(shape: Shape, outer?: Scope): Shape {
    const linked = Object.assign(read(shape), { '~source': shape, '~serial': ++serial })
    const scope: Scope =
      outer && !(shape.$id || shape.$defs || shape.definitions)
        ? outer
        : { holder: shape, outer, base: toAbsolute(shape.$id, outer?.base), copies: new Map() }
    outer?.copies.set(shape, linked)
    scope.copies.set(shape, linked)

    for (const keyword of Object.keys(linked)) {
      const held = linked[keyword]
      if (INNER_KEYWORDS.includes(keyword)) linked[keyword] = visit(held, scope)
      if (NAMING_KEYWORDS.includes(keyword) && held) {
        linked[keyword] = mapEntries(held as Shape, (inner) => visit(inner, scope))
      }
    }
    const ref = referenceOf(shape)
    for (let at: Scope | undefined = scope; ref && at; at = at.outer) {
      linked['~target'] ??= visit(findTarget(ref, scope.base, at), at) as Shape | undefined
    }
    return linked
  }

  return copy(root)
}
