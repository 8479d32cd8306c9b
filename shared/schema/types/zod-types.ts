import type { DeepReadonly } from '../../type-helpers/deep-readonly.js'

type InputOf<Schema> = Schema extends { _zod: { input: infer Input } } ? Input : unknown
type OutputOf<Schema> = Schema extends { _zod: { output: infer Output } } ? Output : unknown

/**
 * What the sender of a Zod schema passes: a codec's decoded value, and otherwise the schema's
 * input.
 */
export type ZodSent<Schema> = [InputOf<Schema>, OutputOf<Schema>] extends [
  OutputOf<Schema>,
  InputOf<Schema>,
]
  ? DeepReadonly<InputOf<Schema>>
  : Schema extends { _zod: { def: infer Def } }
    ? FromDef<Def, InputOf<Schema>, OutputOf<Schema>>
    : never

type FromDef<Def, Input, Output> = Def extends { reverseTransform: unknown }
  ? Output
  : Def extends { shape: infer Shape }
    ? { [Key in keyof Input]: Key extends keyof Shape ? ZodSent<Shape[Key]> : Input[Key] }
    : Def extends { element: infer Item }
      ? readonly ZodSent<Item>[]
      : Def extends { innerType: infer Inner }
        ? ZodSent<Inner> | Extract<Input, null | undefined>
        : Def extends { options: readonly (infer Member)[] }
          ? EachSent<Member>
          : Def extends { valueType: infer Value }
            ? { [Key in keyof Input]: ZodSent<Value> }
            : Def extends { items: infer Items }
              ? { readonly [Index in keyof Items]: ZodSent<Items[Index]> }
              : Def extends { left: infer Left; right: infer Right }
                ? ZodSent<Left> & ZodSent<Right>
                : // `z.coerce` takes `unknown`, but only the type that it makes can travel.
                  unknown extends Input
                  ? Output
                  : Input

type EachSent<Member> = Member extends unknown ? ZodSent<Member> : never
