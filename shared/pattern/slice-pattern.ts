import type { IsLiteral } from '../type-helpers/is-literal.js'
import type { Join } from '../type-helpers/join.js'
import type { Slice } from '../type-helpers/slice.js'
import type { Split } from '../type-helpers/split.js'

type Sliced<
  Pattern extends string,
  From extends number,
  To extends number | undefined,
> = Pattern extends unknown
  ? IsLiteral<Pattern> extends true
    ? Slice<Split<Pattern, '/'>, From, To> extends infer Parts extends string[]
      ? Join<Parts, '/'>
      : never
    : string
  : never

/**
 * Cuts a pattern at its slashes, as `Array.prototype.slice` would. Piece 0 is the empty text before
 * the first slash.
 *
 * @param from default 0; a negative index counts from the end
 * @param to default: the end
 * @example
 * slicePattern('/users/:userId/posts/:postId', 0, 3) // '/users/:userId'
 */
export function slicePattern<
  Pattern extends string,
  From extends number | undefined = undefined,
  To extends number | undefined = undefined,
>(
  pattern: Pattern,
  ...range: [] | [from: From] | [from: From, to: To]
): Sliced<Pattern, From extends number ? From : 0, To>
export function slicePattern(pattern: string, from?: number, to?: number): string {
  return pattern.split('/').slice(from, to).join('/')
}
