// The type-level counterpart of parse-pattern.ts. It works a segment at a time, so the result for a
// common segment such as `:id` is computed once and shared by every route.

export type Characters<
  Text extends string,
  Found = never,
> = Text extends `${infer First}${infer Rest}` ? Characters<Rest, Found | First> : Found
export type Digit = Characters<'0123456789'>
type Letter = Characters<'abcdefghijklmnopqrstuvwxyz'>
export type NameStart = Letter | Uppercase<Letter> | '_'
type Hex = Digit | Characters<'abcdefABCDEF'>

/** Splits `'id.json'` into `['id', '.json']`. */
export type TakeName<
  Text extends string,
  Name extends string = '',
> = Text extends `${infer First}${infer Rest}`
  ? First extends NameStart | (Name extends '' ? never : Digit)
    ? TakeName<Rest, `${Name}${First}`>
    : [Name, Text]
  : [Name, Text]

type MixedNames<Text extends string, Found = never> = Text extends `${string}:${infer After}`
  ? After extends `:${infer Rest}`
    ? MixedNames<Rest, Found>
    : TakeName<After> extends [infer Name, infer Rest extends string]
      ? MixedNames<Rest, Found | Name>
      : never
  : Found

/** A segment's param names. An optional one keeps its `?`. */
type SegmentNames<Segment extends string> = Segment extends `*${infer Name}`
  ? Name
  : Segment extends `:${infer Name}?`
    ? `${Name}?`
    : MixedNames<Segment>

type NamesIn<Path extends string, Found = never> = Path extends `${infer Segment}/${infer Rest}`
  ? NamesIn<Rest, Found | SegmentNames<Segment>>
  : Found | SegmentNames<Path>

/**
 * A pattern's param names. An optional one keeps its `?`. The text before the first colon is
 * dropped, so that routes with the same tail share a cached result.
 */
export type MarkedNames<Pattern extends string> = Pattern extends `${string}:${infer Tail}`
  ? NamesIn<`:${Tail}`>
  : Pattern extends `${string}/*${infer Name}`
    ? Name
    : never

export type RequiredNames<Marked> = Marked extends `${string}?` ? never : Marked & string
type Unmarked<Marked> = Marked extends `${infer Name}?` ? Name : Marked & string
export type OptionalNames<Marked> = Marked extends `${infer Name}?` ? Name : never

/** A pattern's param names. */
export type ParamNames<Pattern extends string> = Unmarked<MarkedNames<Pattern>>

/**
 * One object type with the properties of an intersection.
 *
 * @example
 * type Merged = MergeIntersection<{ a: 1 } & { b: 2 }> // { a: 1; b: 2 }
 */
export type MergeIntersection<Type> = { [Key in keyof Type]: Type[Key] } & {}

export type ParamsOfNames<Marked, Value, Absent = never> = MergeIntersection<
  { [Name in RequiredNames<Marked>]: Value } & { [Name in OptionalNames<Marked>]?: Value | Absent }
>

/**
 * The params of a pattern, as text.
 *
 * @example
 * type Params = PathPatternParams<'/shops/:shop/books/:id?'> // { shop: string; id?: string }
 */
export type PathPatternParams<Pattern extends string> = Pattern extends unknown
  ? string extends Pattern
    ? Record<string, string | undefined>
    : ParamsOfNames<MarkedNames<Pattern>, string>
  : never

type HasEscape<Text> = Text extends `${string}%${infer Rest}`
  ? Rest extends `${infer High}${infer Low}${string}`
    ? [High, Low] extends [Hex, Hex]
      ? true
      : HasEscape<Rest>
    : false
  : false

type IsName<Text extends string> = Text extends '' | '__proto__'
  ? false
  : TakeName<Text> extends [string, '']
    ? true
    : false

type MixedMistake<Text extends string> = Text extends `${string}:${infer After}`
  ? After extends `:${infer Rest}`
    ? MixedMistake<Rest>
    : TakeName<After> extends [infer Name, infer Rest extends string]
      ? Name extends '' | '__proto__'
        ? 'a name must follow ":"; write "::" for a colon'
        : Rest extends `(${string}` | '+'
          ? 'a param takes no regular expression or "+"; use a params schema or *name'
          : Rest extends `::${string}`
            ? MixedMistake<Rest>
            : Rest extends `:${string}`
              ? 'put text between two params'
              : MixedMistake<Rest>
      : never
  : never

type SpecialMistake<Segment extends string> =
  Segment extends `${string}${'#' | '\\' | '{' | '}'}${string}`
    ? 'a pattern cannot hold #, \\, { or }'
    : Segment extends `${string}*${string}`
      ? '*name must be the whole last segment'
      : Segment extends `${string}?${string}`
        ? (Segment extends `:${infer Name}?` ? IsName<Name> : false) extends true
          ? never
          : ':name? must be a whole segment'
        : HasEscape<Segment> extends true
          ? 'write text as people read it, without percent escapes'
          : MixedMistake<Segment>

type SegmentMistake<Segment extends string> =
  Segment extends `${string}${':' | '*' | '?' | '#' | '%' | '\\' | '{' | '}'}${string}`
    ? SpecialMistake<Segment>
    : Segment extends '' | '.' | '..'
      ? 'a segment cannot be empty, "." or ".."'
      : never

type LastMistake<Segment extends string> = Segment extends ''
  ? never
  : Segment extends `*${infer Name}`
    ? IsName<Name> extends true
      ? never
      : 'a wildcard is "*" and a name'
    : SegmentMistake<Segment>

type SegmentsMistake<
  Path extends string,
  Found = never,
> = Path extends `${infer Segment}/${infer Rest}`
  ? SegmentsMistake<Rest, Found | SegmentMistake<Segment>>
  : Found | LastMistake<Path>

/** A pattern's error message, or `never`. A plain `string` is checked only at run time. */
export type PatternMistake<Pattern extends string> = Pattern extends `/${infer Path}`
  ? Path extends `${string}?${string}?${string}?${string}?${string}?${string}`
    ? 'a pattern has four optional segments at most'
    : SegmentsMistake<Path>
  : string extends Pattern
    ? never
    : 'start it with "/"'

type RepeatedInSegment<Text extends string, Seen> = Text extends `${string}:${infer After}`
  ? After extends `:${infer Rest}`
    ? RepeatedInSegment<Rest, Seen>
    : TakeName<After> extends [infer Name, infer Rest extends string]
      ? Name extends Seen
        ? Name
        : RepeatedInSegment<Rest, Seen | Name>
      : never
  : Text extends `${string}/*${infer Name}`
    ? Extract<Name, Seen>
    : never

type RouteMistake<Pattern extends string> =
  PatternMistake<Pattern> | `the param ${RepeatedInSegment<Pattern, never> & string} stands twice`

type Unusual = `${string}${'//' | '/.' | '*' | '?' | '#' | '%' | '\\' | '{' | '}'}${string}`

/**
 * As `PatternMistake`, for a route, which may not repeat a name. A pattern with no unusual
 * characters needs checking only from its first colon on.
 */
export type RoutePatternMistake<Pattern extends string> = Pattern extends Unusual
  ? RouteMistake<Pattern>
  : Pattern extends `/${string}:${infer Tail}`
    ? RouteMistake<`/:${Tail}`>
    : Pattern extends `/${string}`
      ? never
      : PatternMistake<Pattern>

/** The pattern if it is valid; otherwise a message that it is not assignable to. */
export type Checked<Pattern, Mistake extends string> = [Mistake] extends [never]
  ? Pattern
  : `Invalid pattern: ${Mistake}`
