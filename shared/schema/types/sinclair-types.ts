// Types specific to `@sinclair/typebox`. Its ESM and CommonJS declarations have separate symbols.

/* eslint-disable @typescript-eslint/ban-ts-comment -- the package is optional, and only this form of comment reaches the declarations */
/** @ts-ignore */
import type * as Esm from '@sinclair/typebox'
/** @ts-ignore */
import type * as Cjs from '@sinclair/typebox' with { 'resolution-mode': 'require' }
import type { WithDefault } from './default-types.js'

/** A missing package's types are `any`. The tuples keep the conditional from becoming `any` too. */
type IfInstalled<Type, Otherwise> = [unknown] extends [Esm.TKind] ? Otherwise : Type

/** What `@sinclair/typebox` requires of a schema. */
export type TypeBoxKind = IfInstalled<Esm.TKind & Cjs.TKind, unknown>

/** What `Type.Optional` adds to a schema, in either TypeBox package. */
export type OptionalMark =
  | { '~optional': true }
  | IfInstalled<
      Record<typeof Esm.OptionalKind, 'Optional'> | Record<typeof Cjs.OptionalKind, 'Optional'>,
      never
    >

/** The values of a schema's symbol keys that extend `Mark`. */
type Marks<Schema, Mark, Key = keyof Schema> = Key extends symbol & keyof Schema
  ? Schema[Key] extends Mark
    ? Schema[Key]
    : never
  : never

export type IsSinclairOptional<Schema> = [Marks<Schema, 'Optional'>] extends [never] ? false : true

// Inference does not see through an intersection, so the marks of `withDefault` and `Type.Optional`
// come off first.
type Unmarked<Schema> = Schema extends WithDefault<infer Inner> ? Inner : Schema
type EsmBare<Schema> = Schema extends Esm.TOptional<infer Inner> ? Inner : Schema
type CjsBare<Schema> = Schema extends Cjs.TOptional<infer Inner> ? Inner : Schema

/** Failed inference yields `TSchema`, whose values are unknown. This filters it out. */
type Known<Body> = Body extends { type: string } | { anyOf: unknown } | { allOf: unknown }
  ? Body
  : never

/**
 * The schema inside a `Type.Recursive`, or `never`. Only inference from TypeBox's own interface can
 * reach it.
 */
export type RecursiveBody<Schema> = [Marks<Schema, 'Recursive'>] extends [never]
  ? never
  : EsmBare<Unmarked<Schema>> extends Esm.TRecursive<infer Body>
    ? Known<Body>
    : CjsBare<Unmarked<Schema>> extends Cjs.TRecursive<infer Body>
      ? Known<Body>
      : never

/** The value type of a schema with no nested schemas, or a transform's decoded type. */
export type SinclairLeaf<Schema> = [Marks<Schema, { Decode: unknown }>] extends [never]
  ? Schema extends { static: infer Value }
    ? Value
    : unknown
  : Marks<Schema, { Decode: unknown }> extends { Decode(value: never): infer Decoded }
    ? Decoded
    : never

/** The keys of the object that a transform decodes. */
export type EncodedKeys<Schema> =
  Marks<Schema, { Decode: unknown }> extends infer Transform
    ? Transform extends { Decode(value: infer Encoded): unknown }
      ? keyof Encoded
      : never
    : never
