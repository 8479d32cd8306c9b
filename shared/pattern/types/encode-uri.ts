import type { IsLiteral } from '../../type-helpers/is-literal.js'
import type { Characters, Digit, NameStart } from './pattern-types.js'

interface Escapes {
  ' ': '%20'
  '"': '%22'
  '#': '%23'
  $: '%24'
  '%': '%25'
  '&': '%26'
  '+': '%2B'
  ',': '%2C'
  '/': '%2F'
  ':': '%3A'
  ';': '%3B'
  '<': '%3C'
  '=': '%3D'
  '>': '%3E'
  '?': '%3F'
  '@': '%40'
  '[': '%5B'
  '\\': '%5C'
  ']': '%5D'
  '^': '%5E'
  '`': '%60'
  '{': '%7B'
  '|': '%7C'
  '}': '%7D'
}

type Unreserved = NameStart | Digit | Characters<"-.!~*'()">

/** What `encodeURI` leaves alone and `encodeURIComponent` does not, apart from `#`. */
export type Reserved = Characters<';/?:@&=+$,'>

/**
 * Encodes one character. Outside printable ASCII it is `never`, and so is any template using it.
 */
type One<Character, Kept> = Character extends Unreserved | Kept
  ? Character & string
  : Character extends keyof Escapes
    ? Escapes[Character]
    : never

// The compiler stops a loop after 1,000 steps, so this one takes eight characters at a time and
// gives up at 4,096.
type Walk<Text, Kept, Done extends string = '', Steps extends 0[] = []> = Text extends ''
  ? Done
  : Steps['length'] extends 512
    ? never
    : Text extends `${infer A}${infer B}${infer C}${infer D}${infer E}${infer F}${infer G}${infer H}${infer Rest}`
      ? Walk<
          Rest,
          Kept,
          `${Done}${One<A, Kept>}${One<B, Kept>}${One<C, Kept>}${One<D, Kept>}${One<E, Kept>}${One<F, Kept>}${One<G, Kept>}${One<H, Kept>}`,
          [...Steps, 0]
        >
      : Text extends `${infer First}${infer Rest}`
        ? Walk<Rest, Kept, `${Done}${One<First, Kept>}`, Steps>
        : never

/**
 * A text with all but its unreserved and `Kept` characters escaped, or `string` where that cannot
 * be worked out.
 */
export type Encode<Text extends string, Kept> = Text extends unknown
  ? IsLiteral<Text> extends true
    ? [Walk<Text, Kept>] extends [never]
      ? string
      : Walk<Text, Kept>
    : string
  : never

/**
 * What `encodeURIComponent` returns. It is exact for up to 4,096 characters of printable ASCII, and
 * `string` for anything else.
 *
 * @example
 * type Encoded = EncodeURIComponent<'a b/c'> // 'a%20b%2Fc'
 */
export type EncodeURIComponent<Text extends string> = Encode<Text, never>

type UpToEscape<
  Text,
  Done extends string = '',
  Steps extends 0[] = [],
> = Text extends `${infer First}${infer Rest}`
  ? [One<First, Reserved>] extends [never]
    ? `${Done}%${string}`
    : Steps['length'] extends 100
      ? `${Done}${string}`
      : UpToEscape<Rest, `${Done}${One<First, Reserved>}`, [...Steps, 0]>
  : string

/**
 * A pattern's literal text, percent-encoded. Non-ASCII text such as `café` keeps its known prefix
 * instead of widening to `string`, so that one such route does not make every path valid.
 */
export type WrittenText<Text extends string> =
  string extends Encode<Text, Reserved> ? UpToEscape<Text> : Encode<Text, Reserved>
