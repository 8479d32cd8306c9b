import { bigintAsText, type Codec, type Schema, type Shape } from '../shape.js'

/** The part of https://standardschema.dev that this package uses. */
export interface Standard {
  vendor: string
  validate(value: unknown): StandardResult | Promise<StandardResult>
  jsonSchema?: Record<
    'input' | 'output',
    (options: { target: string; libraryOptions: object }) => Shape
  >
}

export interface StandardResult {
  value?: unknown
  issues?: readonly { message: string; path?: readonly (PropertyKey | { key: PropertyKey })[] }[]
}

export interface ZodNode {
  zodSchema: {
    _zod: {
      bag: { Class?: { name: string } }
      def: {
        type: string
        mode?: string
        in?: ZodNode['zodSchema']
        reverseTransform?(value: unknown, context: object): unknown
      }
    }
  }
  jsonSchema: Record<string, unknown>
}

export const standardOf = (schema: Schema): Standard | undefined =>
  (schema as { '~standard'?: Standard })['~standard']

const shapes = new WeakMap<Schema, Shape>()

/** Marks a type that JSON Schema lacks, as TypeBox does. */
const native = (name: string): Shape | undefined =>
  /^(date|bigint|file|map|set|symbol|undefined)$/.test(name)
    ? { type: name === 'date' ? 'Date' : name, format: name, anyOf: undefined }
    : undefined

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
      override({
        zodSchema: {
          _zod: { def, bag },
        },
        jsonSchema,
      }: ZodNode) {
        Object.assign(
          jsonSchema,
          native(bag.Class?.name.toLowerCase() ?? def.type),
          def.type === 'catch' && { '~catch': true },
        )
        if (def.mode === 'loose') jsonSchema.additionalProperties = true
        // A preprocess takes anything, and must get it whole.
        if (def.in?._zod.def.type === 'transform') {
          for (const key in jsonSchema) delete jsonSchema[key]
        }
        if (def.reverseTransform) {
          jsonSchema['~codec'] =
            codecs.push({
              encode: (value) => def.reverseTransform!(value, { value, issues: [] }),
            }) - 1
        }
      },
      // Valibot
      errorMode: 'ignore',
      overrideSchema: ({
        valibotSchema: { type, fallback },
        jsonSchema,
      }: {
        valibotSchema: { type: string; fallback?: unknown }
        jsonSchema: Shape
      }) =>
        type === 'loose_object'
          ? { ...jsonSchema, additionalProperties: true }
          : fallback === undefined
            ? native(type)
            : { ...jsonSchema, ...native(type), '~catch': true },
      // ArkType
      fallback: (lack: { code: string; domain?: string; proto?: { name: string }; base: Shape }) =>
        native(lack.domain ?? lack.proto?.name.toLowerCase() ?? lack.code) ?? lack.base,
    }
    const json = standard.jsonSchema?.input({ target: 'draft-2020-12', libraryOptions }) ?? {}
    // Zod copies its result as JSON, so a codec goes through as a number. ArkType's `object`, which
    // is open, has empty properties.
    const revive = (key: string, value: unknown): unknown =>
      key === '~codec'
        ? codecs[value as number]
        : key === 'properties' &&
            standard.vendor === 'arktype' &&
            !Object.keys(value as object).length
          ? undefined
          : value
    shapes.set(schema, JSON.parse(JSON.stringify(json, bigintAsText), revive))
  }
  return shapes.get(schema)!
}
