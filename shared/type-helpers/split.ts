type Pieces<
  Text extends string,
  Delimiter extends string,
  Done extends string[],
> = Text extends `${infer Piece}${Delimiter}${infer Rest}`
  ? Pieces<Rest, Delimiter, [...Done, Piece]>
  : [Text, Delimiter] extends ['', '']
    ? Done
    : [...Done, Text]

/**
 * Splits a string at a delimiter. An empty string yields `[]`, and an interpolation is assumed to
 * contain no delimiter.
 *
 * @example
 * type Parts = Split<'x/y/z', '/'> // ['x', 'y', 'z']
 */
export type Split<Text extends string, Delimiter extends string> = string extends Text | Delimiter
  ? string[]
  : Text extends ''
    ? []
    : Delimiter extends unknown
      ? Pieces<Text, Delimiter, []>
      : never
