import { Check, Compile } from 'typebox/schema'
import type { JsonSchema } from '../../shared/schema/index.js'
import { createValidators } from '../../shared/schema/validation.js'

/** Compiles a schema, or interprets it where `eval` is forbidden. */
function compile(schema: JsonSchema): (value: unknown) => boolean {
  try {
    const validator = Compile(schema)
    return (value) => validator.Check(value)
  } catch (error) {
    // TypeBox tests for `eval` only once, and workerd allows it at start-up but not in a request.
    if (!(error instanceof EvalError)) throw error
    return (value) => Check(schema, value)
  }
}

export const validatorOf = /* @__PURE__ */ createValidators(compile)
