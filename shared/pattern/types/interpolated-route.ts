// The type-level counterpart of write/write-path.ts.

import type { IsLiteral } from '../../type-helpers/is-literal.js'
import type { EncodeURIComponent, WrittenText } from './encode-uri.js'
import type { ParamNames, TakeName } from './pattern-types.js'

/** A property's type, with `undefined` if it may be absent. */
export type ValueAt<Container, Key extends string> = 0 extends 1 & Container
  ? unknown
  : Container extends { readonly [Name in Key]: unknown }
    ? Container[Key]
    : Key extends keyof Container
      ? Container[Key] | undefined
      : undefined

type ToText<Value> = Value extends string | number | bigint | boolean
  ? IsLiteral<`${Value}`> extends true
    ? `${Value}`
    : string
  : string

/** A value as a string type. A missing or unknown value becomes `string`. */
type TextOf<Value> = unknown extends Value
  ? string
  : [Value] extends [undefined]
    ? string
    : ToText<Exclude<Value, undefined>>

/** A slash that would make an empty segment stays encoded. */
type EncodeWildcard<
  Text extends string,
  Done extends string = '',
  Steps extends 0[] = [],
> = Text extends `${infer Piece}/${infer Rest}`
  ? Steps['length'] extends 256
    ? string
    : EncodeWildcard<
        Rest,
        `${Done}${Piece extends '' ? '%2F' : `${EncodeURIComponent<Piece>}/`}`,
        [...Steps, 0]
      >
  : `${Done}${EncodeURIComponent<Text>}`

type FillMixed<
  Text extends string,
  Params,
  Done extends string,
> = Text extends `${infer Before}:${infer After}`
  ? After extends `:${infer Rest}`
    ? FillMixed<Rest, Params, `${Done}${WrittenText<Before>}:`>
    : TakeName<After> extends [infer Name extends string, infer Rest extends string]
      ? FillMixed<
          Rest,
          Params,
          `${Done}${WrittenText<Before>}${EncodeURIComponent<TextOf<ValueAt<Params, Name>>>}`
        >
      : never
  : `${Done}${WrittenText<Text>}`

type FillOptional<Value> =
  | (undefined extends Value ? '' : never)
  | ([Value] extends [undefined] ? never : `/${EncodeURIComponent<TextOf<Value>>}`)

type FillSegment<Segment extends string, Params> = Segment extends `*${infer Name}`
  ? `/${EncodeWildcard<TextOf<ValueAt<Params, Name>>>}`
  : Segment extends `:${infer Name}?`
    ? FillOptional<ValueAt<Params, Name>>
    : FillMixed<Segment, Params, '/'>

type OrRoot<Path> = Path extends '' ? '/' : Path

type Fill<
  Path extends string,
  Params,
  Done extends string = '',
> = Path extends `${infer Segment}/${infer Rest}`
  ? Fill<Rest, Params, `${Done}${FillSegment<Segment, Params>}`>
  : OrRoot<`${Done}${FillSegment<Path, Params>}`>

type IsUnion<Type, Whole = Type> = Type extends unknown
  ? [Whole] extends [Type]
    ? false
    : true
  : never
type UnionNames<Params, Name extends string> = Name extends unknown
  ? true extends IsUnion<TextOf<ValueAt<Params, Name>>>
    ? Name
    : never
  : never
type HasThree<Name, All = Name> = Name extends unknown ? IsUnion<Exclude<All, Name>> : never

/**
 * Unions multiply in a template, and the compiler rejects a product of 100,000 members. So if three
 * or more params are unions, they are widened to `string`.
 */
type Bounded<Params, Names extends string, Unions = UnionNames<Params, Names>> =
  true extends HasThree<Unions>
    ? {
        [Name in Names]: Name extends Unions
          ? string | Extract<ValueAt<Params, Name>, undefined>
          : ValueAt<Params, Name>
      }
    : Params

/**
 * The path that `href` builds from a pattern and its params: a literal where they are literals, and
 * otherwise a template.
 *
 * @example
 * type Exact = InterpolatedRoute<'/u/:id', { id: 'a b' }> // '/u/a%20b'
 * type Open = InterpolatedRoute<'/u/:id', { id: string }> // `/u/${string}`
 */
export type InterpolatedRoute<Pattern extends string, Params> = Pattern extends `/${infer Path}`
  ? IsLiteral<Pattern> extends true
    ? Params extends unknown
      ? Extract<Fill<Path, Bounded<Params, ParamNames<Pattern>>>, string>
      : never
    : string
  : string

/**
 * Every path that a pattern can build, as a template literal. An optional segment makes it a union.
 *
 * @example
 * type Path = PathPatternToTemplateLiteral<'/a/:id/b'> // `/a/${string}/b`
 */
export type PathPatternToTemplateLiteral<Pattern extends string> = Pattern extends `/${infer Path}`
  ? IsLiteral<Pattern> extends true
    ? Extract<Fill<Path, Record<string, string>>, string>
    : string
  : string
