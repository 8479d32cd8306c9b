// A match walks the pattern a segment at a time. Its state is the union of every possible remainder
// of the path: `[rest]`, or `null` once the path is consumed. The tuple keeps `string` from
// absorbing the other members.

import type { IsLiteral } from '../../type-helpers/is-literal.js'
import type { WrittenText } from './encode-uri.js'
import type { TakeName } from './pattern-types.js'

type Before<Text, Mark extends string> = Text extends `${infer Head}${Mark}${string}` ? Head : Text

/** A URL without its query and fragment. */
export type PathOf<Url> = Before<Before<Url, '#'>, '?'>

type MaybeEncoded<Text extends string, Written> = Written extends true ? WrittenText<Text> : Text

/**
 * The template that a segment matches. A param is two interpolations in a row, because the first
 * then matches exactly one character, which rules out an empty param.
 */
type SegmentTemplate<
  Segment extends string,
  Written,
  Done extends string = '/',
> = Segment extends `${infer Text}:${infer After}`
  ? After extends `:${infer Rest}`
    ? SegmentTemplate<Rest, Written, `${Done}${MaybeEncoded<Text, Written>}:`>
    : SegmentTemplate<
        TakeName<After>[1],
        Written,
        `${Done}${MaybeEncoded<Text, Written>}${string}${string}`
      >
  : `${Done}${MaybeEncoded<Segment, Written>}`

/**
 * Whether every value of a path's piece matches a segment. The segment's literal text may be plain
 * or percent-encoded.
 */
type Fits<Piece extends string, Segment extends string> =
  `/${Piece}` extends SegmentTemplate<Segment, false>
    ? true
    : Piece extends `${string}%${string}`
      ? `/${Piece}` extends SegmentTemplate<Segment, true>
        ? true
        : false
      : false

/** The text before a piece's first interpolation. */
type Lead<Piece, Done extends string = ''> = Piece extends `${infer First}${infer Rest}`
  ? IsLiteral<First> extends true
    ? Lead<Rest, `${Done}${First}`>
    : Done
  : Done

/**
 * The rest of a piece after a slash inside one of its interpolations, or `never` if none can
 * contain a slash.
 */
type AfterSlash<Piece> = string extends Piece
  ? string
  : Piece extends `${infer First}${infer Rest}`
    ? string extends First
      ? Piece
      : AfterSlash<Rest>
    : never

type StartAlike<One extends string, Other extends string> = One extends `${Other}${string}`
  ? true
  : Other extends `${One}${string}`
    ? true
    : false

/**
 * Whether some value of a piece matches a segment. If both have interpolations, only their literal
 * prefixes are compared.
 */
type MayFit<Piece extends string, Segment extends string> =
  Fits<Piece, Segment> extends true
    ? true
    : IsLiteral<Piece> extends true
      ? false
      : IsLiteral<SegmentTemplate<Segment, false>> extends true
        ? SegmentTemplate<Segment, false> extends `/${Piece}`
          ? true
          : SegmentTemplate<Segment, true> extends `/${Piece}`
            ? true
            : false
        : StartAlike<`/${Lead<Piece>}`, Lead<SegmentTemplate<Segment, false>>>

type TakePiece<Piece extends string, Rest, Segment extends string, Lax> = Lax extends true
  ? Fits<Piece, Segment> extends true
    ? After<Rest>
    : never
  : | (MayFit<Piece, Segment> extends true ? After<Rest> : never)
    | (IsLiteral<Piece> extends true ? never : TakeLead<Piece, AfterSlash<Piece>, Rest, Segment>)

type After<Rest> = Rest extends string ? [Rest] : null

type TakeLead<Piece extends string, Left, Rest, Segment extends string> = Left extends string
  ? MayFit<`${Lead<Piece>}${string}`, Segment> extends true
    ? [Rest extends string ? `${Left}/${Rest}` : Left]
    : never
  : never

type Take<State, Segment extends string, Lax> = State extends [infer Path extends string]
  ? Path extends `${infer Piece}/${infer Rest}`
    ? TakePiece<Piece, Rest, Segment, Lax>
    : TakePiece<Path, null, Segment, Lax>
  : never

type Step<State, Segment extends string, Lax> = Segment extends `*${string}`
  ? State extends null
    ? never
    : null
  : Segment extends `${infer Param}?`
    ? State | Take<State, Param, Lax>
    : Take<State, Segment, Lax>

type Run<State, Pattern extends string, Lax> = [State] extends [never]
  ? false
  : Pattern extends `${infer Segment}/${infer Rest}`
    ? Run<Step<State, Segment, Lax>, Rest, Lax>
    : null extends Step<State, Pattern, Lax>
      ? true
      : false

type Matches<Path, Pattern extends string, Lax> = Path extends ''
  ? false
  : Pattern extends unknown
    ? string extends Pattern
      ? true
      : // The root is also what a pattern of optional segments builds with none of them.
        Run<[Path] | (Path extends '/' ? [''] : never), Pattern, Lax>
    : never

/**
 * Whether a path may match a pattern. An interpolated `string` may be any text, slashes included.
 *
 * @example
 * type Yes = MatchesPathPattern<`/a/${string}`, '/a/:id/b'> // true
 */
export type MatchesPathPattern<Path extends string, Pattern extends string> = Matches<
  PathOf<Path>,
  Pattern,
  false
>

/**
 * Whether a path matches a pattern, if each interpolation is a param's value within one segment.
 *
 * @example
 * type No = MatchesPathPatternLax<`/a/${string}`, '/a/:id/b'> // false
 */
export type MatchesPathPatternLax<Path extends string, Pattern extends string> = Matches<
  PathOf<Path>,
  Pattern,
  true
>

/**
 * Those of some patterns that a path may match, by `MatchesPathPattern`.
 *
 * @example
 * type Both = GetMatchingPathPattern<`/a/${string}`, '/a/:id' | '/a/:id/b'>
 */
export type GetMatchingPathPattern<
  Path extends string,
  Patterns extends string,
> = Patterns extends unknown
  ? true extends MatchesPathPattern<Path, Patterns>
    ? Patterns
    : never
  : never

/**
 * The literal prefix of a pattern's paths. It rules out most patterns of a large contract with one
 * comparison each.
 */
type PathPrefix<Pattern> =
  Before<Before<Pattern, ':'>, '*'> extends `${infer Head}/`
    ? `${Head}${string}`
    : `${Before<Pattern, ':'> & string}${string}`
type WithMatchingPrefix<Path, Patterns> = Patterns extends unknown
  ? Path extends PathPrefix<Patterns>
    ? Patterns
    : never
  : never
type KeepLax<Path extends string, Patterns> = Patterns extends string
  ? true extends MatchesPathPatternLax<Path, Patterns>
    ? Patterns
    : never
  : never

/**
 * Those of some patterns that a path matches, by `MatchesPathPatternLax`.
 *
 * @example
 * type One = GetMatchingPathPatternLax<`/a/${string}`, '/a/:id' | '/a/:id/b'> // '/a/:id'
 */
export type GetMatchingPathPatternLax<
  Path extends string,
  Patterns extends string,
> = Path extends `${string}%${string}`
  ? KeepLax<Path, Patterns>
  : KeepLax<Path, WithMatchingPrefix<Path, Patterns>>

/**
 * A path, if it has just the segments of one of some patterns, and otherwise `never`.
 *
 * @example
 * type Refused = NoExtraPathSegments<'/a/1/b', '/a/:id'> // never
 */
export type NoExtraPathSegments<Path extends string, Patterns extends string> = Path extends unknown
  ? [GetMatchingPathPatternLax<Path, Patterns>] extends [never]
    ? never
    : Path
  : never
