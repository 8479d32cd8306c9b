import { referenceOf, valuesOf, type Shape } from '../../../shared/schema/shapes.js'
import { mapInner, type SavedSchema } from '../../../shared/snapshot/snapshot.js'
import { isObject } from '../../../shared/values.js'
import { ownKeywords } from './own-keywords.js'

/** Names that libraries generate, which change when definitions are reordered. */
const GENERATED_NAME = /^(T?\d+|__schema\d+|#|)$/

/** A schema whose JSON is shorter than this is inlined rather than named. */
const MAX_INLINE_LENGTH = 100

/** A name that describes a schema's contents, and stays the same through most changes to it. */
function describe(shape: Shape): string {
  const first = (items: unknown[]): string[] => items.slice(0, 3).map(String)
  if (shape.properties) return `{${first(Object.keys(shape.properties)).join(', ')}}`
  const values = valuesOf(shape)
  return values ? first(values).join(' | ') : `${shape.format ?? shape.type ?? 'union'}`
}

/** One distinct schema. It is serialized as its name if it has one, and otherwise inline. */
export class Stored {
  uses = 0
  name?: string
  /** The name that the contract gives it. */
  declaredName?: string

  constructor(
    readonly id: number,
    readonly shape: Shape,
    readonly keywords: Record<string, unknown>,
    readonly isWorthName: boolean,
  ) {}

  toJSON(): unknown {
    return this.name ?? this.keywords
  }
}

/** The target of a `$ref`. It is created before its schema is stored, to allow recursion. */
class Reference {
  stored!: Stored

  constructor(readonly id: number) {}

  toJSON(): string {
    return this.stored.name!
  }
}

/**
 * Serializes a shape and everything that it refers to. Libraries copy schemas, so object identity
 * cannot detect duplicates.
 */
function fingerprintOf(root: Shape): string {
  const targets = [root]
  function serialize(shape: unknown): unknown {
    if (!isObject(shape)) return shape
    const target = (shape as Shape)['~target']
    if (target !== undefined && !targets.includes(target)) targets.push(target)
    return [mapInner(ownKeywords(shape), serialize), targets.indexOf(target!)]
  }
  let text = ''
  for (const target of targets) text += JSON.stringify(serialize(target))
  return text
}

/** Holds each of a contract's schemas once. */
export class SchemaStore {
  private readonly byText = new Map<string, Stored>()
  private readonly references = new Map<string, Reference>()
  private readonly byShape = new Map<Shape, Stored>()
  private readonly fingerprints = new Map<unknown, string>()

  /** Adds one use of a shape. */
  add(shape: Shape): Stored {
    const stored = this.store(shape)
    stored.uses++
    return stored
  }

  /** Names the schemas that are shared or referred to, and returns them by name. */
  nameAll(): Record<string, SavedSchema> {
    const referred = new Set([...this.references.values()].map(({ stored }) => stored))
    const named = new Map<string, Stored>()
    for (const stored of this.byText.values()) {
      if (
        !referred.has(stored) &&
        !stored.declaredName &&
        !(stored.uses > 1 && stored.isWorthName)
      ) {
        continue
      }
      const wanted = stored.declaredName ?? describe(stored.shape)
      stored.name = wanted
      for (let count = 2; named.has(stored.name); count++) stored.name = `${wanted} ${count}`
      named.set(stored.name, stored)
    }
    return Object.fromEntries(
      [...named.keys()].sort().map((name) => [name, named.get(name)!.keywords]),
    )
  }

  private store(shape: Shape): Stored {
    const known = this.byShape.get(shape)
    if (known) return known
    const inner: Stored[] = []
    const keywords = mapInner(ownKeywords(shape), (held) => {
      if (!isObject(held)) return held
      inner.push(this.store(held))
      return inner.at(-1)
    })
    const reference = shape['~target'] === undefined ? undefined : this.refer(shape)
    const text = JSON.stringify([
      mapInner(keywords, (held) => (held instanceof Stored ? held.id : held)),
      reference?.id,
    ])
    let stored = this.byText.get(text)
    if (!stored) {
      const isWorthName = !!shape.properties || inner.length > 3 || text.length > MAX_INLINE_LENGTH
      stored = new Stored(
        this.byText.size,
        shape,
        reference ? { $ref: reference, ...keywords } : keywords,
        isWorthName,
      )
      this.byText.set(text, stored)
      for (const held of inner) held.uses++
    }
    if (!GENERATED_NAME.test(shape.$id ?? '')) stored.declaredName ??= shape.$id
    this.byShape.set(shape, stored)
    return stored
  }

  private refer(shape: Shape): Reference {
    const given = shape['~target']!
    const target = isObject(given) ? given : { allOf: [given] }
    const source = target['~source'] ?? target
    if (!this.fingerprints.has(source)) this.fingerprints.set(source, fingerprintOf(target))
    const fingerprint = this.fingerprints.get(source)!
    let reference = this.references.get(fingerprint)
    if (!reference) {
      this.references.set(fingerprint, (reference = new Reference(this.references.size)))
      reference.stored = this.store(target)
      const name = referenceOf(shape)!.split('/').pop()!
      if (!GENERATED_NAME.test(name)) reference.stored.declaredName ??= name
    }
    return reference
  }
}
