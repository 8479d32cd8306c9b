export type DeepReadonly<Value> = Value extends readonly unknown[]
  ? Value[number][] extends Value
    ? readonly DeepReadonly<Value[number]>[]
    : { readonly [Index in keyof Value]: DeepReadonly<Value[Index]> }
  : Value extends Record<string, unknown>
    ? { readonly [Key in keyof Value]: DeepReadonly<Value[Key]> }
    : Value
