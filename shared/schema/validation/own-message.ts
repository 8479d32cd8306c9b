// The message for a value that is invalid as a whole, when none of its contents is. It tests one
// keyword at a time, since typebox's `Errors` would visit all the contents again.
import { Check } from 'typebox/schema'
import { isObject } from '../../values.js'
import type { JsonSchema } from '../json-schema/to-json-schema.js'
import type { Rule } from '../libraries/typebox.js'
import { itemBoundsOf } from '../plan/bounds.js'
import { keyPlanOf } from '../plan/keywords.js'
import { expectedMessage, keywordMessage } from '../plan/messages.js'
import { basePlanOf, planFor } from '../plan/plan-for.js'
import type { Plan } from '../plan/plan.js'
import { UNSAFE_INTEGER } from '../scalars/number.js'
import { valuesOf, type Shape } from '../shape.js'
import type { PlanValidator } from './plan-validator.js'

/** The keywords that say something about a value as a whole, in the order in which they are tried. */
const KEYWORDS = `
  type dependencies dependentRequired propertyNames minProperties maxProperties contains minItems
  maxItems uniqueItems minLength maxLength format pattern exclusiveMinimum exclusiveMaximum minimum
  maximum const enum not anyOf oneOf`
  .trim()
  .split(/\s+/)

const known = new WeakMap<Shape, Map<PlanValidator, JsonSchema>>()

/** A part's keywords as typebox gets them, with the definitions that they refer to. */
function jsonSchemaOf(validator: PlanValidator, part: Shape): JsonSchema {
  const schemas = known.get(part) ?? known.set(part, new Map()).get(part)!
  if (!schemas.has(validator)) {
    const { allOf, $defs } = validator.jsonSchemaOf([{ ...part, nullable: false }])
    schemas.set(validator, { ...(allOf as JsonSchema[])[0], $defs })
  }
  return schemas.get(validator)!
}

function breaks(json: JsonSchema, keyword: string, wire: unknown): boolean {
  if (!(keyword in json)) return false
  const { $defs, minContains, maxContains } = json
  return !Check({ [keyword]: json[keyword], $defs, minContains, maxContains }, wire)
}

function dependencyMessage(dependencies: object, object: object): string | undefined {
  const has = (key: string): boolean => Object.hasOwn(object, key)
  const [key, needed] =
    Object.entries(dependencies).find(
      ([own, others]) => has(own) && Array.isArray(others) && !others.every(has),
    ) ?? []
  return needed && `must have properties ${needed.join(', ')} when property ${key} is present`
}

function keyMessage(validator: PlanValidator, plan: Plan, object: object): string {
  const keys = keyPlanOf(basePlanOf(plan))!
  const wrong = Object.keys(object).find((key) => !validator.accepts(keys, key))
  return ownMessage(validator, keys, wrong)
}

function partMessage(validator: PlanValidator, part: Shape, wire: unknown): string | undefined {
  if (!isObject(part)) return part ? undefined : 'is not allowed'
  const plan = planFor([part])
  if (validator.accepts(plan, wire)) return undefined
  const json = jsonSchemaOf(validator, part)
  const isTooLong = Array.isArray(wire) && wire.length > itemBoundsOf(basePlanOf(plan)).maximum
  const keyword = (isTooLong ? ['type', 'maxItems'] : KEYWORDS).find((each) =>
    breaks(json, each, wire),
  )
  const isUnlisted = keyword?.endsWith('Of') && valuesOf(part)?.includes(wire) === false
  if (keyword === 'type' || keyword === 'const' || keyword === 'enum' || isUnlisted) {
    return expectedMessage(plan)
  }
  if (keyword === 'propertyNames') return keyMessage(validator, plan, wire as object)
  if (keyword?.startsWith('dependen')) {
    return dependencyMessage(json[keyword] as object, wire as object)
  }
  if (keyword) return keywordMessage(keyword, json[keyword])
  if (isTooLong) return 'has more than is allowed'
  const unevaluated = Array.isArray(wire) ? 'unevaluatedItems' : 'unevaluatedProperties'
  const broken = (json['~refine'] as Rule[] | undefined)?.find((rule) => !rule.check(wire))
  return broken?.error(wire) ?? (unevaluated in json ? keywordMessage(unevaluated) : undefined)
}

export function ownMessage(validator: PlanValidator, plan: Plan, wire: unknown): string {
  if (typeof wire === 'number' && !isFinite(wire)) return UNSAFE_INTEGER
  // An outer part also fails when one inside it does, so the innermost is asked first.
  for (const part of [...basePlanOf(plan).parts].reverse()) {
    const message = partMessage(validator, part, wire)
    if (message) return message
  }
  return 'is not valid'
}
