/** A tuple as `[before, after]`. */
type Cut<Items, Index, Before extends unknown[] = []> = Before['length'] extends Index
  ? [Before, Items]
  : Items extends [infer First, ...infer Rest]
    ? Cut<Rest, Index, [...Before, First]>
    : [Before, []]

/** An index, counted from the start. */
type FromStart<
  Items extends readonly unknown[],
  Index extends number,
> = `${Index}` extends `-${infer Back extends number}`
  ? Cut<[...Items], Back>[1] extends { length: infer Length }
    ? Length
    : never
  : Index

type IsInteger<Index extends number> = `${Index}` extends `${bigint}` ? true : false

/**
 * A part of a tuple, as `Array.prototype.slice` returns it. A negative index counts from the end.
 *
 * @example
 * type Middle = Slice<['x', 'y', 'z'], 1, -1> // ['y']
 */
export type Slice<
  Parts extends readonly unknown[],
  From extends number = 0,
  To extends number | undefined = undefined,
> = Parts extends unknown
  ? From extends unknown
    ? To extends unknown
      ? IsInteger<Parts['length'] | From | Exclude<To, undefined>> extends true
        ? Cut<
            To extends number ? Cut<[...Parts], FromStart<Parts, To>>[0] : [...Parts],
            FromStart<Parts, From>
          >[1]
        : Parts[number][]
      : never
    : never
  : never
