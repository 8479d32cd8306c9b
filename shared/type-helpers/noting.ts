/**
 * Is `Expected`, and lets the compiler infer `Given` from the same argument. A parameter whose type
 * is a type parameter takes any surplus key; this one is checked as `Expected` alone, and so
 * refuses them.
 */
export type Noting<Given, Expected> = [Given] extends [unknown] ? Expected : Given
