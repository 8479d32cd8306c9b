import { isObject } from '../../values.js'
import type { ZodDef, ZodSchema } from './zod.js'

/** The keys of a definition that hold a schema, or a list of them. */
const CHILD_KEYS = `
  options element items rest left right keyType valueType innerType in out catchall`
  .trim()
  .split(/\s+/)

type Children = Record<string, unknown>

/** An object with the properties of two, whose getters stay getters. */
const combine = (base: object, changes: object): object =>
  Object.defineProperties(
    {},
    { ...Object.getOwnPropertyDescriptors(base), ...Object.getOwnPropertyDescriptors(changes) },
  )

/** A definition's children, copied. Those through which a schema can recurse are copied on use. */
function childrenOf(def: ZodDef, copy: (node: ZodSchema) => ZodSchema): Children {
  const children: Children = {}
  for (const key of CHILD_KEYS) {
    const held = Reflect.get(def, key) as ZodSchema | ZodSchema[] | undefined
    if (isObject(held)) children[key] = Array.isArray(held) ? held.map(copy) : copy(held)
  }
  const { shape, getter } = def
  if (shape) {
    const copied = (children.shape = {})
    for (const key of Reflect.ownKeys(shape)) {
      const get = (): ZodSchema => copy(shape[key])
      Object.defineProperty(copied, key, { get, enumerable: true, configurable: true })
    }
  }
  // Zod keeps the result of a lazy schema's getter in its definition.
  if (getter) Object.assign(children, { getter: () => copy(getter()), _cachedInner: undefined })
  return children
}

/**
 * A deep copy of a Zod schema, with some nodes changed.
 *
 * @param changesFor returns what to change in a node's definition, if anything
 * @param onChanged receives the copy of each node for which it has returned something
 */
export function copyZod(
  root: ZodSchema,
  changesFor: (def: ZodDef) => Partial<ZodDef> | undefined,
  onChanged: (copy: ZodSchema, original: ZodSchema) => void,
): ZodSchema {
  const copies = new Map<ZodSchema, ZodSchema>()
  function copy(node: ZodSchema): ZodSchema {
    if (copies.has(node)) return copies.get(node)!
    const { def, constr: Node, bag } = node._zod
    const children = childrenOf(def, copy)
    // `z.instanceof` is changed after it is constructed, so a copy would differ.
    const changes = bag.Class ? undefined : changesFor(def)
    const isSame = !changes && !Object.keys(children).length
    const made = isSame ? node : new Node(combine(def, { ...children, ...changes }))
    if (changes) onChanged(made, node)
    copies.set(node, made)
    return made
  }
  return copy(root)
}
