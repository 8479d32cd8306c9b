// These types list the schemas that are known to have no codec. Any other is assumed to have one.

type IsPlainTypeBox<Schema> = Schema extends { '~codec': unknown }
  ? false
  : Schema extends { anyOf: (infer Member)[] }
    ? IsPlainTypeBox<Member>
    : Schema extends
          | { type: 'string' | 'number' | 'integer' | 'boolean' | 'bigint' | 'null' }
          | { const: unknown }
          | { enum: unknown }
      ? true
      : false

type IsPlainZod<Schema> = Schema extends { _zod: { def: infer Def } }
  ? Def extends { innerType: infer Inner }
    ? IsPlainZod<Inner>
    : Def extends { options: readonly (infer Member)[] }
      ? IsPlainZod<Member>
      : Def extends {
            type:
              'string' | 'number' | 'boolean' | 'bigint' | 'enum' | 'literal' | 'template_literal'
          }
        ? true
        : false
  : false

type Defined<Container, Name> = Exclude<Container[Name & keyof Container], undefined>

/** Whether an object schema serializes a field unchanged. Treat a `boolean` result as false. */
export type IsSentAsGiven<Schema, Name> = Schema extends {
  '~standard': { types?: { input: infer Input; output: infer Output } | undefined }
}
  ? Schema extends { _zod: { def: infer Def } }
    ? Def extends { shape: infer Shape }
      ? Name extends keyof Shape
        ? IsPlainZod<Shape[Name]>
        : true
      : false
    : Defined<Output, Name> extends Defined<Input, Name>
      ? true
      : false
  : Schema extends { '~codec': unknown }
    ? false
    : Schema extends { properties: infer Properties }
      ? Name extends keyof Properties
        ? IsPlainTypeBox<Properties[Name]>
        : true
      : Schema extends { allOf: (infer Member)[] }
        ? IsSentAsGiven<Member, Name>
        : false

/** Whether an object schema has no top-level codec, which could change which fields are sent. */
export type KeepsFields<Schema> = IsSentAsGiven<Schema, symbol>
