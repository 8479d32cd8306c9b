type Replaced<
  Text extends string,
  From extends string,
  To extends string,
  Done extends string,
> = Text extends `${infer Before}${From}${infer Rest}`
  ? Replaced<Rest, From, To, `${Done}${Before}${To}`>
  : `${Done}${Text}`

/**
 * A text with every `From` replaced. An empty `From` changes nothing.
 *
 * @example
 * type Path = Replace<'u/[P]/[P]', '[P]', string> // `u/${string}/${string}`
 */
export type Replace<
  Text extends string,
  From extends string,
  To extends string,
> = string extends From
  ? string
  : From extends ''
    ? Text
    : To extends unknown
      ? Replaced<Text, From, To, ''>
      : never
