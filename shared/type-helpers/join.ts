type Part = string | number

type Joined<Parts, Delimiter extends string, Done extends string> = Parts extends readonly [
  infer First extends Part,
  ...infer Rest,
]
  ? Joined<Rest, Delimiter, `${Done}${Delimiter}${First}`>
  : Parts extends readonly []
    ? Done
    : `${Done}${string}`

/**
 * Joins parts with a delimiter. An array of unknown length yields `string`.
 *
 * @example
 * type Path = Join<['x', 'y'], '/'> // 'x/y'
 */
export type Join<Parts extends readonly Part[], Delimiter extends string> = Parts extends readonly [
  infer First extends Part,
  ...infer Rest,
]
  ? Joined<Rest, Delimiter, `${First}`>
  : Parts extends readonly []
    ? ''
    : string
