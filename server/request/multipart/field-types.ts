// What a multipart body's schema expects in a field, which decides how its parts are read.
import { allowsText } from '../../../shared/read/text-rules.js'
import {
  alternativesOf,
  expectsType,
  itemPlansOf,
  planOf,
  plansAtKey,
  type Plan,
  type ValuePlan,
} from '../../../shared/schema/index.js'
import type { RequestReader } from '../request-reader.js'

/** The start of an object or an array in JSON, or the `null` that is sent in place of one. */
export const JSON_START = /^\s*(?:[{[]|null\s*$)/

const isContainer = (plan: Plan): boolean =>
  expectsType(plan, 'object') || expectsType(plan, 'array')

function itemsOf(plan: ValuePlan): Plan[] {
  if (!expectsType(plan, 'array')) return []
  // One part is never an item past a tuple's end.
  return itemPlansOf(plan).slice(0, plan.tupleLength || 1)
}

function childAt(plan: ValuePlan, key: string): Plan | undefined {
  if (expectsType(plan, 'array')) return plan.itemAt(/^\d+$/.test(key) ? Number(key) : 0)
  return plan.fieldAt(key)?.plan ?? plan.restFor(key)
}

/**
 * The plans that a part's value may follow, given a key such as `rows[0][x]`. They include a list's
 * items, since one part may be one item. There are none for an undeclared field.
 */
export function plansOfPart({ body, limits }: RequestReader, key: string): ValuePlan[] {
  let plans = new Set(alternativesOf(planOf(body.schema!)))
  for (const step of key.replaceAll(']', '').split('[', limits.queryDepth + 1)) {
    const children = [...plans].flatMap((plan) => childAt(plan, step) ?? [])
    plans = new Set(children.flatMap(alternativesOf))
  }
  // The loop also visits the plans that it adds, each once.
  for (const plan of plans) {
    for (const item of itemsOf(plan).flatMap(alternativesOf)) plans.add(item)
  }
  return [...plans]
}

const allowsJsonAsText = (plan: Plan): boolean => allowsText(plan, (text) => JSON_START.test(text))

/** Whether content that starts like JSON can only be meant as JSON, whatever its part's type. */
export const needsJson = (plans: ValuePlan[]): boolean =>
  plans.some(isContainer) && !plans.some(allowsJsonAsText)

/** Whether a field names the types of its values, as an undeclared one or `z.any()` does not. */
export const isTyped = (plans: ValuePlan[]): boolean =>
  plans.length > 0 && plans.every(({ types }) => types)

/** Whether a field expects an object or an array and not a string, so a JSON part is parsed. */
export function expectsJson({ body }: RequestReader, name: string): boolean {
  const plans = plansAtKey(planOf(body.schema!), name)
  return plans.some(isContainer) && !plans.some((plan) => expectsType(plan, 'string'))
}
