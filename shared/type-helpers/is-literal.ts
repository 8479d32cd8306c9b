/**
 * Whether the compiler knows all of a text: `false` for `string`, a template and a branded string.
 */
export type IsLiteral<Text extends string> = {} extends Record<Text, 1> ? false : true

type Knowledge<Text> = Text extends string
  ? {} extends Record<Text, 1>
    ? 'open'
    : 'known'
  : 'known'

/**
 * `Check`, or `Otherwise` for a `Text` that is not a literal. Inside a function that is generic in
 * `Text` no value would fit a conditional type, but the compiler resolves an index by its
 * constraint.
 */
export type IfKnown<Text, Check, Otherwise = unknown> = {
  open: Otherwise
  known: Check
}[Knowledge<Text>]
