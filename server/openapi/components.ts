import type { JsonSchema } from '../../shared/schema/index.js'
import {
  someShape,
  toInlineJsonSchema,
  toJsonSchema,
  type JsonSchemaOptions,
  type Shape,
} from '../../shared/schema/shapes.js'
import { bigintAsText } from '../../shared/values.js'

/** The marks that make a difference to a shape's JSON Schema. */
const DESCRIBED_MARKS = ['~patterns', '~fallback']

/**
 * Serializes a shape and everything it references. Libraries copy schemas freely, so comparing by
 * identity is not enough.
 */
function fingerprintOf(root: Shape): string {
  const referred = new Set([root])
  someShape([root], (shape) => void (shape['~target'] && referred.add(shape['~target'])))
  const isOwn = (key: string): boolean =>
    key === '$defs' || key === 'definitions' || (key[0] === '~' && !DESCRIBED_MARKS.includes(key))
  return JSON.stringify([...referred], (key, value) => {
    if (isOwn(key)) return undefined
    return key === 'default' && typeof value === 'function' ? '~made' : bigintAsText(key, value)
  })
}

/** A document's named and recursive schemas. */
export class Components {
  private readonly names = new Map<string, string>()

  /**
   * @param schemas receives each component, and may already hold the app's own
   * @param adapt rewrites a component for the document
   */
  constructor(
    readonly schemas: Record<string, unknown>,
    private readonly location = '#/components/schemas/',
    private readonly adapt = (schema: JsonSchema): JsonSchema => schema,
  ) {}

  /** The JSON Schema of a shape's serialized form, in a request or in a response. */
  describe(shape: Shape, receiving: boolean, finish?: JsonSchemaOptions['finish']): JsonSchema {
    const options: JsonSchemaOptions = {
      receiving,
      document: true,
      finish,
      define: (target, name) => {
        const fingerprint = fingerprintOf(target)
        // A request may omit properties with defaults, so it needs a separate component.
        const suffix = receiving && /"(default|~fallback)":/.test(fingerprint) ? 'Input' : ''
        return this.define(`${name === '#' ? 'Recursive' : name}${suffix}`, fingerprint, () =>
          toInlineJsonSchema(target, options),
        )
      },
    }
    return toJsonSchema(shape, options)
  }

  /** The component that a `$ref` names. */
  resolve(ref: string): JsonSchema {
    return this.schemas[ref.slice(this.location.length)] as JsonSchema
  }

  /** Adds a component once, under an unused name, and returns its `$ref`. */
  define(wanted: string, fingerprint: string, make: () => JsonSchema): string {
    const key = `${wanted} ${fingerprint}`
    let name = this.names.get(key)
    if (!name) {
      const base = wanted.replace(/[^\w.-]/g, '_')
      name = base
      for (let count = 2; name in this.schemas; count++) name = `${base}_${count}`
      this.names.set(key, name)
      // Reserve the name first, since the schema may refer to itself.
      this.schemas[name] = {}
      this.schemas[name] = this.adapt(make())
    }
    return this.location + name
  }
}
