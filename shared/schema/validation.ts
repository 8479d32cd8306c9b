// The entry for validating values and schemas. It loads typebox, so the client does not import it.
export { matchesAsJson } from './convert/receive.js'
export { exact, exactJson } from './convert/receive-strictly.js'
export { membersForText } from './convert/transforms.js'
export { traitsOf } from './libraries/traits.js'
export { isMemoizing, memoize, withMemo } from './memo.js'
export { explain } from './validation/explain.js'
export type { SchemaIssue } from './validation/issues.js'
export { PlanValidator, sendWhole, type Compile } from './validation/plan-validator.js'
export { findResponseError } from './validation/response-errors.js'
export { rulesOf, type Rules } from './validation/rules.js'
export { findSchemaError, type Position } from './validation/schema-errors.js'
export {
  createValidators,
  responseOptionsOf,
  type SchemaValidator,
  type ValidatorOf,
} from './validation/schema-validator.js'
export {
  parseDecoded,
  stripsProtoKeys,
  validateValue,
  type MaybeAsync,
} from './validation/validate-value.js'
