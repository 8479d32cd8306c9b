// Messages end up beside a form's fields, so the commonest are worded for the person who fills it in.
import { valuesOf } from '../shape.js'
import { basePlanOf } from './plan-for.js'
import type { Plan } from './plan.js'

const TYPE_WORDS: Record<string, string> = {
  string: 'a string',
  number: 'a number',
  integer: 'an integer',
  boolean: 'a boolean',
  array: 'an array',
  object: 'an object',
  Date: 'a date',
  bigint: 'decimal digits',
  file: 'a file',
}

const BOUND_WORDS: Record<string, string> = {
  minimum: 'at least',
  maximum: 'at most',
  exclusiveMinimum: 'more than',
  exclusiveMaximum: 'less than',
  multipleOf: 'a multiple of',
}

const MOST_CHOICES = 12

const showConstant = (value: unknown): string =>
  typeof value === 'bigint' ? `${value}` : JSON.stringify(value)

function choicesOf(plan: Plan): string[] {
  if (plan.kind === 'codec') return choicesOf(plan.inner)
  if (plan.kind === 'union') return plan.members.flatMap(choicesOf)
  const { values, parts } = basePlanOf(plan)
  const constants = values ?? parts.map(valuesOf).find(Boolean)
  return (
    constants?.map(showConstant) ??
    (plan.types ?? ['object']).map((type) => TYPE_WORDS[type] ?? type)
  )
}

function mustBeOneOf(given: string[]): string {
  const choices = [...new Set(given)]
  if (choices.length < 3) return `must be ${choices.join(' or ') || 'left out'}`
  const shown = choices.length > MOST_CHOICES ? [...choices.slice(0, MOST_CHOICES), '…'] : choices
  return `must be one of ${shown.join(', ')}`
}

/** What a value must be for any of some plans to accept it, such as "must be an integer or null". */
export const expectedMessage = (...plans: Plan[]): string => mustBeOneOf(plans.flatMap(choicesOf))

export const constantsMessage = (values: unknown[]): string => mustBeOneOf(values.map(showConstant))

const FIXED_MESSAGES: Record<string, string> = {
  contains: 'must contain at least 1 valid item',
  uniqueItems: 'must not have the same item twice',
  not: 'must not be valid',
  anyOf: 'must match a schema in anyOf',
  oneOf: 'must match exactly one schema in oneOf',
  unevaluatedItems: 'must not have unevaluated items',
  unevaluatedProperties: 'must not have unevaluated properties',
}

/** The message for a keyword that a value has broken. */
export function keywordMessage(keyword: string, limit?: unknown): string {
  const [, end, measure] = /^(min|max)(Length|Items)$/.exec(keyword) ?? []
  if (end === 'min' && limit === 1) return 'must not be empty'
  if (end) {
    const unit = (measure === 'Items' ? 'item' : 'character') + (limit === 1 ? '' : 's')
    return `must have at ${end === 'min' ? 'least' : 'most'} ${limit} ${unit}`
  }
  if (keyword === 'format') return `must be a valid ${limit}`
  if (keyword === 'pattern') return `must match pattern "${limit}"`
  if (keyword === 'minProperties') return `must not have fewer than ${limit} properties`
  if (keyword === 'maxProperties') return `must not have more than ${limit} properties`
  return FIXED_MESSAGES[keyword] ?? `must be ${BOUND_WORDS[keyword]} ${limit}`
}

/** The `errorMessage` that a schema's author has set. The outermost wins. */
export const customMessageOf = (plan: Plan): string | undefined =>
  basePlanOf(plan)
    .parts.map(({ errorMessage }) => errorMessage)
    .find((message) => typeof message === 'string')
