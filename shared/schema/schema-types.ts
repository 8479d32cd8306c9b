/* eslint-disable @typescript-eslint/ban-ts-comment -- the package is optional, and only this form of comment reaches the declarations */
/** @ts-ignore */
import type * as Esm from '@sinclair/typebox'
/** @ts-ignore */
import type * as Cjs from '@sinclair/typebox' with { 'resolution-mode': 'require' }
import type { MergeIntersection } from '../pattern/pattern-types.js'
import type { ZodSent } from './zod-types.js'

/**
 * Who holds a value: the side that it `arrives` at, a `caller`, who may leave out what has a
 * default, or a handler, in its `reply`.
 */
export type Holder = 'arrives' | 'caller' | 'reply'

type Installed<Type> = 0 extends 1 & Type ? unknown : Type

/** What `@sinclair/typebox` asks of a schema. Its ESM and CommonJS declarations each have their own symbol for it. */
export type TypeBoxKind = Installed<Esm.TKind> & Installed<Cjs.TKind>

type Scalar = 'string' | 'number' | 'integer' | 'boolean' | 'null' | 'bigint' | 'Date' | 'file'

/**
 * The type of a schema's values. It walks a TypeBox schema by its structure, which costs the
 * compiler less than TypeBox's own inference and serves both of its lines.
 */
export type ValueOf<Schema, Side extends Holder, Defs = {}> = Schema extends { type: Scalar; static: infer Value }
  ? Value
  : Schema extends { '~standard': { types?: { input: infer Input; output: infer Output } | undefined } }
    ? Side extends 'arrives' ? Output : Schema extends { _zod: object } ? ZodSent<Schema> : DeepReadonly<Input>
    : // typebox 1.x declares a codec's two functions the wrong way round.
      Schema extends { '~codec': { encode(value: never): infer Decoded } }
      ? Decoded
      : Schema extends { properties: infer Properties }
        ? ObjectOf<Properties, Side, Defs>
        : Schema extends { items: infer Items }
          ? Items extends unknown[]
            ? Side extends 'arrives' ? TupleOf<Items, Side, Defs> : Readonly<TupleOf<Items, Side, Defs>>
            : Side extends 'arrives' ? ValueOf<Items, Side, Defs>[] : readonly ValueOf<Items, Side, Defs>[]
          : Schema extends { anyOf: (infer Member)[] }
            ? Schema extends { static: infer Value extends string | number } ? Value : ValueOf<Member, Side, Defs>
            : Schema extends { allOf: infer Members }
              ? AllOf<Members, Side, Defs>
              : Schema extends { static: unknown } ? SinclairValue<Schema, Side> : TypeboxValue<Schema, Side, Defs>

export type DeepReadonly<Value> = Value extends readonly unknown[] | Record<string, unknown>
  ? { readonly [Key in keyof Value]: DeepReadonly<Value[Key]> }
  : Value

type TupleOf<Items, Side extends Holder, Defs> = { [Index in keyof Items]: ValueOf<Items[Index], Side, Defs> }

type AllOf<Members, Side extends Holder, Defs> = Members extends [infer First, ...infer Rest]
  ? ValueOf<First, Side, Defs> & AllOf<Rest, Side, Defs>
  : unknown

/** The symbols of a `@sinclair/typebox` schema whose value is a `Mark`. */
type Marks<Schema, Mark> = { [Key in keyof Schema & symbol]: Schema[Key] extends Mark ? Schema[Key] : never }[keyof Schema & symbol]

type IsOptional<Schema, Side> = Schema extends { '~default': true }
  ? Side extends 'caller' ? true : false
  : Schema extends { '~optional': true }
    ? true
    : [Marks<Schema, 'Optional'>] extends [never] ? false : true

type OptionalKeys<Properties, Side> = { [Key in keyof Properties]: IsOptional<Properties[Key], Side> extends true ? Key : never }[keyof Properties]

type ObjectOf<Properties, Side extends Holder, Defs, Optional extends keyof Properties = OptionalKeys<Properties, Side>> = [Optional] extends [never]
  ? { [Key in keyof Properties]: ValueOf<Properties[Key], Side, Defs> }
  : MergeIntersection<
      { [Key in Exclude<keyof Properties, Optional>]: ValueOf<Properties[Key], Side, Defs> } & {
        [Key in Optional]?: ValueOf<Properties[Key], Side, Defs> | (Side extends 'arrives' ? never : undefined)
      }
    >

type SinclairValue<Schema extends { static: unknown }, Side extends Holder> = Schema extends { patternProperties: infer Patterns }
  ? { [Key in keyof Schema['static']]: ValueOf<Patterns[keyof Patterns], Side> }
  : Schema extends { const: infer Value }
    ? Value
    : [Marks<Schema, { Decode: unknown }>] extends [never]
      ? // Only TypeBox can see inside its recursive types and modules.
        unknown extends Installed<Esm.TKind>
        ? Schema['static']
        : Schema extends Esm.TSchema
          ? Esm.StaticDecode<Schema>
          : Schema extends Cjs.TSchema ? Cjs.StaticDecode<Schema> : Schema['static']
      : Marks<Schema, { Decode: unknown }> extends { Decode(value: never): infer Decoded } ? Decoded : never

interface Scalars {
  string: string
  number: number
  integer: number
  boolean: boolean
  bigint: bigint
  null: null
  undefined: undefined
}

type TypeboxValue<Schema, Side extends Holder, Defs> = Schema extends { '~unsafe': infer Value }
  ? Value
  : Schema extends { const: infer Value }
    ? Value
    : Schema extends { enum: readonly (infer Value)[] }
      ? Value
      : Schema extends { type: infer Name extends keyof Scalars }
        ? Scalars[Name]
        : Schema extends { patternProperties: infer Patterns }
          ? Record<keyof Patterns extends `^-?(?:0|${string}` ? number : string, ValueOf<Patterns[keyof Patterns], Side, Defs>>
          : Schema extends { $defs: infer Own; $ref: infer Name }
            ? ValueOf<Own[Name & keyof Own], Side, Own>
            : Schema extends { $ref: infer Name extends keyof Defs }
              ? ValueOf<Defs[Name], Side, Defs>
              : Schema extends { '~kind': 'Never' } ? never : unknown
