import type { Replace } from '../../type-helpers/replace.js'
import type { Split } from '../../type-helpers/split.js'

type IntegerSource = '-?(?:0|[1-9][0-9]*)'

type WithPlaceholders<Source extends string> = Replace<
  Replace<
    Replace<Source, `${IntegerSource}(?:\\.[0-9]+)?`, `${number}`>,
    IntegerSource,
    `${number}`
  >,
  '.*',
  string
>

type Expand<
  Source extends string,
  Done extends string = '',
> = Source extends `${infer Before}(${infer Choices})${infer Rest}`
  ? Choices extends `${string}(${string}`
    ? string
    : Expand<Rest, `${Done}${Before}${Split<Choices, '|'>[number]}`>
  : `${Done}${Source}`

/**
 * The strings that the regular expression of a typebox 1.x template literal matches, or `string`
 * for any other regular expression.
 */
export type MatchedBy<Pattern> = Pattern extends `^${infer Source}$`
  ? WithPlaceholders<Source> extends `${string}${'\\' | '[' | '*' | '+' | '?'}${string}`
    ? string
    : Expand<WithPlaceholders<Source>>
  : string
