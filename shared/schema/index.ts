// The entry for questions about a schema's plan, and for converting values by it. It loads no
// dependency.
export { checkStructure } from './convert/check-structure.js'
export { createContext, MOST_LEVELS, type WalkOptions } from './convert/context.js'
export { andThen, markHandled, PromiseGroup } from './convert/promises.js'
export { receiveTrusted } from './convert/receive-trusted.js'
export { asData } from './convert/score.js'
export { send, sending } from './convert/send.js'
export { defaultFor, keepsUndeclared, walk, type OnError } from './convert/walk.js'
export { renameFields, withOptionalKeys } from './derive.js'
export type { JsonSchema } from './json-schema/to-json-schema.js'
export { guardDates } from './libraries/guard-dates.js'
export { pathOf, standardOf } from './libraries/standard.js'
export { INNER_KEYWORDS, NAMING_KEYWORDS } from './subschema-keywords.js'
export { isVoid } from './libraries/typebox.js'
export {
  alternativesOf,
  expectsType,
  hasFallback,
  isList,
  isOptionalResponse,
  isPlainText,
  itemPlansOf,
  mayBeAbsent,
  plansAtKey,
} from './plan/alternatives.js'
export { boundsOf, hasLength, itemBoundsOf, type Bounds } from './plan/bounds.js'
export { converts, isRevivedType } from './plan/converts.js'
export { fieldKeysOf, fieldsOf, listsFields, usualRestOf } from './plan/fields.js'
export { fileFieldsOf, filesOf, type Files } from './plan/files.js'
export {
  closesOtherParts,
  isNever,
  keyPatternsOf,
  keyPlanOf,
  keywordsOf,
  keywordValuesOf,
  sumOfKeyword,
  unchosenUnionsOf,
} from './plan/keywords.js'
export { discriminatorOf, hasOverlappingMembers, membersOfType } from './plan/members.js'
export { basePlanOf, planFor, planOf } from './plan/plan-for.js'
export type {
  CodecPlan,
  ConditionalPlan,
  Path,
  Plan,
  PlannedField,
  UnionPlan,
  ValuePlan,
} from './plan/plan.js'
export { addedKeywordValues, hasSameKeywords, isSamePlan } from './plan/same-plan.js'
export { allowsType, hasType, requiredKeysOf } from './plan/value-plan.js'
export { formatDate, parseDate } from './scalars/date.js'
export { isPastSafeRange } from './scalars/number.js'
export { readScalar } from './scalars/read-scalar.js'
export type { Schema } from './shape.js'
export { withDefault } from './with-default.js'
