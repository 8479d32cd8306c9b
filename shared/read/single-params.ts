import { converts, readScalar, type ValuePlan } from '../schema/index.js'
import { rulesOf, type SchemaValidator } from '../schema/validation.js'

/** A param that can be read and validated without the others. */
export interface SingleParam {
  readonly name: string
  readonly plan: ValuePlan
  test(wire: unknown): boolean
}

/** A schema's params, if it converts none and asks nothing of them as a whole, as is usual. */
export function singleParamsOf({
  plan,
  planValidator,
  parse,
}: SchemaValidator): SingleParam[] | undefined {
  if (parse || plan.kind !== 'value' || converts(plan) || !rulesOf(plan, true)) {
    return undefined
  }
  if (!plan.required.every((key) => plan.fieldAt(key))) return undefined
  const params = plan.fields.flatMap(({ key: name, plan: own }) =>
    own.kind === 'value' ? { name, plan: own, test: planValidator.testFor(own) } : [],
  )
  return params.length === plan.fields.length ? params : undefined
}

/** Reads some params into `into`. It returns `false` at one that is absent, empty or not valid. */
export function readSingly(
  params: SingleParam[],
  names: readonly string[],
  texts: readonly string[],
  into: Record<string, unknown>,
): boolean {
  for (const { name, plan, test } of params) {
    const text = texts[names.indexOf(name)]
    if (!text) return false
    const { value, error } = readScalar(plan, text)
    if (error || !test(value)) return false
    into[name] = value
  }
  return true
}
