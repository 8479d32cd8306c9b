import type { Codec, Schema, Shape } from './shape.js'

/** The part of https://standardschema.dev that this package uses. */
export interface Standard {
  vendor: string
  validate(value: unknown): StandardResult | Promise<StandardResult>
  jsonSchema?: Record<'input' | 'output', (options: { target: string; libraryOptions: object }) => Shape>
}

export interface StandardResult {
  value?: unknown
  issues?: readonly { message: string; path?: readonly (PropertyKey | { key: PropertyKey })[] }[]
}

export interface ZodNode {
  zodSchema: { _zod: { def: { type: string; reverseTransform?(value: unknown, context: object): unknown } } }
  jsonSchema: Record<string, unknown>
}

export const standardOf = (schema: Schema): Standard | undefined => (schema as { '~standard'?: Standard })['~standard']

const shapes = new WeakMap<Schema, Shape>()

/** Marks a type that JSON Schema lacks, as TypeBox does. */
const native = (name: string): Shape | undefined =>
  /^(date|bigint|file|map|set|symbol|undefined)$/.test(name) ? { type: name === 'date' ? 'Date' : name, format: name, anyOf: undefined } : undefined

/** What a schema takes in, as a shape. A library that gives no JSON Schema has an open one. */
export function shapeOf(schema: Schema): Shape {
  const standard = standardOf(schema)
  if (!standard) return schema as Shape
  if (!shapes.has(schema)) {
    const codecs: Codec[] = []
    // Each library reads its own options and ignores the others'.
    const libraryOptions = {
      // Zod
      unrepresentable: 'any',
      override({ zodSchema: { _zod: { def } }, jsonSchema }: ZodNode) {
        Object.assign(jsonSchema, native(def.type))
        if (def.reverseTransform) {
          jsonSchema['~codec'] = codecs.push({ encode: (value) => def.reverseTransform!(value, { value, issues: [] }) }) - 1
        }
      },
      // Valibot
      errorMode: 'ignore',
      overrideSchema: ({ valibotSchema: { type }, jsonSchema }: { valibotSchema: { type: string }; jsonSchema: Shape }) =>
        type === 'loose_object' ? { ...jsonSchema, additionalProperties: true } : native(type),
      // ArkType
      fallback: (lack: { code: string; domain?: string; proto?: { name: string }; base: Shape }) =>
        native(lack.domain ?? lack.proto?.name.toLowerCase() ?? lack.code) ?? lack.base,
    }
    const json = standard.jsonSchema?.input({ target: 'draft-2020-12', libraryOptions }) ?? {}
    // Zod copies its result as JSON, so a codec goes through as a number.
    shapes.set(schema, JSON.parse(JSON.stringify(json), (key, value) => (key === '~codec' ? codecs[value] : value)))
  }
  return shapes.get(schema)!
}
