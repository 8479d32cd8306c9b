// Infers a schema's value type. Schemas of both TypeBox packages are walked structurally, which
// costs the compiler less than TypeBox's own inference. Reading `static` on an object schema would
// trigger that inference.

import type { DeepReadonly } from '../../type-helpers/deep-readonly.js'
import type { MatchedBy } from './regexp-types.js'
import type {
  IsSinclairOptional,
  OptionalMark,
  RecursiveBody,
  SinclairLeaf,
} from './sinclair-types.js'
import type { ZodSent } from './zod-types.js'

export type { TypeBoxKind } from './sinclair-types.js'

/**
 * Whose view of a value a type describes: the receiver's (`arrives`), a `caller`'s, who may omit
 * what has a default, or a handler's, in its `reply`.
 */
export type ValueSide = 'arrives' | 'caller' | 'reply'

/** The type of a schema's values. `Defs` has the schemas that a `$ref` can name. */
export type ValueOf<Schema, Side extends ValueSide, Defs = {}> = Schema extends
  { '~standard': unknown } | { '~codec': unknown }
  ? ConvertedValue<Schema, Side>
  : Schema extends { properties: infer Properties }
    ? true extends IsOptional<Properties[keyof Properties], Side>
      ? WithOptional<
          Properties,
          Side,
          Defs,
          Presence<keyof Properties, RequiredKeys<Properties, Side>>
        >
      : { [Key in keyof Properties]: ValueOf<Properties[Key], Side, Defs> }
    : OtherValue<Schema, Side, Defs>

/** The sender of a Standard Schema passes its input type, and the receiver gets its output type. */
type ConvertedValue<Schema, Side> = Schema extends {
  '~standard': { types?: { input: infer Input; output: infer Output } | undefined }
}
  ? Side extends 'arrives'
    ? Output
    : Schema extends { _zod: object }
      ? ZodSent<Schema>
      : DeepReadonly<Input>
  : // typebox 1.x declares a codec's two functions the wrong way round.
    Schema extends { '~codec': { encode(value: never): infer Decoded } }
    ? Decoded
    : unknown

type IsOptional<Schema, Side> = Schema extends { '~default': true }
  ? Side extends 'caller'
    ? true
    : false
  : Schema extends { '~optional': true }
    ? true
    : IsSinclairOptional<Schema>

/** `undefined` for a schema that has been through `Type.Optional`. */
export type Absence<Schema> = Schema extends OptionalMark ? undefined : never

type RequiredKeys<Properties, Side> = {
  [Key in keyof Properties]: IsOptional<Properties[Key], Side> extends true ? never : Key
}[keyof Properties]

/** An object with the keys and the `?` marks that a value has. */
type Presence<All extends PropertyKey, Required extends PropertyKey> = {
  [Key in All]?: unknown
} & { [Key in Required]: unknown }

/**
 * A sender may pass `undefined` for an optional property, even under `exactOptionalPropertyTypes`.
 */
type PropertyValue<Schema, Side extends ValueSide, Defs> =
  | ValueOf<Schema, Side, Defs>
  | (Side extends 'arrives' ? never : IsOptional<Schema, Side> extends true ? undefined : never)

// The `& {}` makes a message show the properties, and not this name.
type WithOptional<Properties, Side extends ValueSide, Defs, Keys> = {
  [Key in keyof Keys]: PropertyValue<Properties[Key & keyof Properties], Side, Defs>
} & {}

type OtherValue<Schema, Side extends ValueSide, Defs> = Schema extends { items: infer Items }
  ? Items extends unknown[]
    ? Side extends 'arrives'
      ? TupleOf<Items, Side, Defs>
      : Readonly<TupleOf<Items, Side, Defs>>
    : Side extends 'arrives'
      ? ValueOf<Items, Side, Defs>[]
      : readonly ValueOf<Items, Side, Defs>[]
  : Schema extends { anyOf: (infer Member)[] }
    ? ValueOf<Member, Side, Defs>
    : Schema extends { allOf: infer Members }
      ? AllOf<Members, Side, Defs>
      : Schema extends { patternProperties: infer Patterns }
        ? {
            [Key in RecordKey<Schema, keyof Patterns>]: ValueOf<
              Patterns[keyof Patterns],
              Side,
              Defs
            >
          }
        : Schema extends { $ref: infer Name }
          ? Referenced<Schema extends { $defs: infer Own } ? Own : Defs, Name, Side>
          : Schema extends { params: unknown[] }
            ? SinclairValue<Schema, Side, Defs>
            : TypeboxLeaf<Schema>

type TupleOf<Items, Side extends ValueSide, Defs> = {
  [Index in keyof Items]: ValueOf<Items[Index], Side, Defs>
}

type AllOf<Members, Side extends ValueSide, Defs> = Members extends [infer First, ...infer Rest]
  ? ValueOf<First, Side, Defs> & AllOf<Rest, Side, Defs>
  : unknown

type RecordKey<Schema, Pattern> = Schema extends { static: infer Value }
  ? string extends keyof Value
    ? string
    : keyof Value
  : Pattern extends `^-?(?:0|${string}`
    ? number
    : MatchedBy<Pattern> & string

/** The `$ref` inside a `Type.Recursive` has no name in its type, so it is keyed by `''`. */
type Referenced<Defs, Name, Side extends ValueSide> = (
  string extends Name ? '' : Name
) extends infer Key extends keyof Defs
  ? ValueOf<Defs[Key], Side, Defs>
  : unknown

type SinclairValue<Schema, Side extends ValueSide, Defs, Body = RecursiveBody<Schema>> = [
  Body,
] extends [never]
  ? SinclairLeaf<Schema>
  : ValueOf<Body, Side, Omit<Defs, ''> & { '': Body }>

interface Scalars {
  string: string
  number: number
  integer: number
  boolean: boolean
  bigint: bigint
  null: null
  undefined: undefined
  void: undefined
}

type TypeboxLeaf<Schema> = Schema extends { '~unsafe': infer Value }
  ? Value
  : Schema extends { const: infer Value }
    ? Value
    : Schema extends { enum: readonly (infer Value)[] }
      ? Value
      : Schema extends { '~kind': 'TemplateLiteral'; pattern: infer Pattern }
        ? MatchedBy<Pattern>
        : Schema extends { type: infer Name extends keyof Scalars }
          ? Scalars[Name]
          : Schema extends { '~kind': 'Never' }
            ? never
            : unknown
