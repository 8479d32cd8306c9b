import type { DeepReadonly } from '../../type-helpers/deep-readonly.js'

type InputOf<Schema> = Schema extends { _zod: { input: infer Input } } ? Input : unknown
type OutputOf<Schema> = Schema extends { _zod: { output: infer Output } } ? Output : unknown

/**
 * What the sender of a Zod schema passes: a codec's decoded value, and otherwise the schema's
 * input.
 */
export type ZodSent<Schema> = Schema extends { _zod: { def: infer Def } }
  ? FromDef<Def, InputOf<Schema>, OutputOf<Schema>>
  : never

type FromDef<Def, Input, Output> = Def extends { reverseTransform: unknown }
  ? Output
  : Def extends { shape: infer Shape }
    ? { readonly [Key in keyof Input]: Key extends keyof Shape ? ZodSent<Shape[Key]> : Input[Key] }
    : Def extends { element: infer Item }
      ? readonly ZodSent<Item>[]
      : Def extends { innerType: infer Inner }
        ? ZodSent<Inner> | Extract<Input, null | undefined>
        : Def extends { options: readonly (infer Member)[] }
          ? EachSent<Member>
          : Def extends { valueType: infer Value }
            ? { readonly [Key in keyof Input]: ZodSent<Value> }
            : Def extends { items: infer Items }
              ? number extends (Input & unknown[])['length']
                ? FromLeaf<Input, Output>
                : { readonly [Index in keyof Items]: ZodSent<Items[Index]> }
              : Def extends { left: infer Left; right: infer Right }
                ? ZodSent<Left> & ZodSent<Right>
                : Def extends { in: infer First }
                  ? FromPipe<First, Input, Output>
                  : Def extends { getter(): infer Inner }
                    ? ZodSent<Inner>
                    : FromLeaf<Input, Output>

/** `z.coerce` and `z.preprocess` accept `unknown`, but only their output type can be serialized. */
type FromLeaf<Input, Output> = DeepReadonly<unknown extends Input ? Output : Input>

/** A sender encodes with a pipe's first schema. */
type FromPipe<First, Input, Output> = unknown extends Input
  ? FromLeaf<Input, Output>
  : ZodSent<First>

type EachSent<Member> = Member extends unknown ? ZodSent<Member> : never
