/**
 * Resolves to `Expected`, and lets the compiler infer `Given` from the same argument. A parameter
 * typed by a type parameter skips the excess property check; this one keeps it, because it is
 * checked as `Expected` alone.
 */
export type InferredAs<Given, Expected> = [Given] extends [unknown] ? Expected : Given
