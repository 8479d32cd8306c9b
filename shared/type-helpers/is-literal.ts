/** Whether a type is a string literal: `false` for `string`, a template and a branded string. */
export type IsLiteral<Text extends string> = {} extends Record<Text, 1> ? false : true

type Knowledge<Text> = Text extends string
  ? {} extends Record<Text, 1>
    ? 'open'
    : 'known'
  : 'known'

/**
 * `Check`, or `Otherwise` for a `Text` that is not a literal. It is an indexed access because, in a
 * function that is generic in `Text`, nothing is assignable to a conditional type, whereas the
 * compiler resolves an index by its constraint.
 */
export type IfKnown<Text, Check, Otherwise = unknown> = {
  open: Otherwise
  known: Check
}[Knowledge<Text>]
