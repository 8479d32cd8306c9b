import { partsOf } from '../../shared/schema/find-flaw.js'
import { lower, lowerBody, type JsonSchema, type Lowering } from '../../shared/schema/lower.js'
import { bigintAsText, enter, type Scope, type Shape } from '../../shared/schema/shape.js'

/**
 * A shape and all that it refers to, as text. Libraries copy schemas freely, so identity says too
 * little.
 */
function fingerprintOf(root: Shape, rootScope: Scope): string {
  const texts: string[] = []
  const seen = new Set<Shape>()
  const visit = (shape: Shape, outer: Scope, referred: boolean): void => {
    if (seen.has(shape)) return
    seen.add(shape)
    if (referred) {
      texts.push(
        JSON.stringify(shape, (key, value) =>
          key === '$defs' ? undefined : bigintAsText(key, value),
        ),
      )
    }
    const scope = enter(shape, outer)
    for (const [key, part] of partsOf(shape, scope)) {
      visit(part, scope, key === undefined && !!shape.$ref)
    }
  }
  visit(root, rootScope, true)
  return texts.join()
}

/** A document's named and recursive schemas. */
export class Components {
  private readonly names = new Map<string, string>()

  /** @param schemas gets each component, and may already hold the app's own */
  constructor(
    readonly schemas: Record<string, unknown>,
    private readonly location = '#/components/schemas/',
  ) {}

  /** The JSON Schema of what travels for a shape, in a request or in a response. */
  describe(shape: Shape, scope: Scope, receiving: boolean): JsonSchema {
    const lowering: Lowering = {
      receiving,
      document: true,
      define: (target, name, at) => {
        const fingerprint = fingerprintOf(target, at)
        // A request may leave out what has a default, so there the same schema reads differently.
        const suffix = receiving && fingerprint.includes('"default":') ? 'Input' : ''
        return this.define(`${name === '#' ? 'Recursive' : name}${suffix}`, fingerprint, () =>
          lowerBody(target, at, lowering),
        )
      },
    }
    return lower(shape, scope, lowering)
  }

  /** Adds a component once, under a free name, and gives its `$ref`. */
  define(wanted: string, fingerprint: string, make: () => JsonSchema): string {
    const key = `${wanted} ${fingerprint}`
    let name = this.names.get(key)
    if (!name) {
      const base = wanted.replace(/[^\w.-]/g, '_')
      name = base
      for (let count = 2; name in this.schemas; count++) name = `${base}_${count}`
      this.names.set(key, name)
      // The name is taken before the schema is made, which may refer to it.
      this.schemas[name] = {}
      this.schemas[name] = make()
    }
    return this.location + name
  }
}
