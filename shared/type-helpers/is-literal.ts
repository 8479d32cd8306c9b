/**
 * Whether the compiler knows all of a text: `false` for `string`, a template and a branded string.
 */
export type IsLiteral<Text extends string> = {} extends Record<Text, 1> ? false : true
