import { Check, Compile } from 'typebox/schema'
import { createCheckers } from '../../shared/schema/check/checker.js'
import type { JsonSchema } from '../../shared/schema/check/lower.js'

/** Compiles a check, or interprets it where `eval` is forbidden. */
function compile(schema: JsonSchema): (value: unknown) => boolean {
  try {
    const validator = Compile(schema)
    return (value) => validator.Check(value)
  } catch (error) {
    // The validator asks only once, and workerd allows `eval` at start-up but not in a request.
    if (!(error instanceof EvalError)) throw error
    return (value) => Check(schema, value)
  }
}

export const checkerOf = /* @__PURE__ */ createCheckers(compile)
