// Messages end up beside a form's fields, so the commonest are worded for the person who fills it
// in.

import { planFor } from '../plan/plan-for.js'
import { valuesOf, type Shape } from '../shape.js'
import { BOUNDS } from '../json-schema/native-rules.js'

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

const MOST_CHOICES = 12

function choicesOf(shape: Shape): string[] {
  const values = valuesOf(shape)
  if (values) {
    return values.map((value) => (typeof value === 'bigint' ? `${value}` : JSON.stringify(value)))
  }
  const members = shape.anyOf ?? shape.oneOf
  if (members) return members.flatMap(choicesOf)
  return (planFor([shape]).types ?? ['object']).map((type) => TYPE_WORDS[type] ?? type)
}

/** What a value of a shape must be, such as "must be an integer or null". */
export function expected(shape: Shape): string {
  const choices = [...new Set(choicesOf(shape))]
  if (choices.length < 3) return `must be ${choices.join(' or ') || 'left out'}`
  const shown = choices.length > MOST_CHOICES ? [...choices.slice(0, MOST_CHOICES), '…'] : choices
  return `must be one of ${shown.join(', ')}`
}

/** The words for a keyword that a value has broken, where ours are better than the validator's. */
export function inPlainWords(keyword: string, limit: unknown): string | undefined {
  const [, end, measure] = /^(min|max)(Length|Items)$/.exec(keyword) ?? []
  if (end === 'min' && limit === 1) return 'must not be empty'
  if (end) {
    const unit = (measure === 'Items' ? 'item' : 'character') + (limit === 1 ? '' : 's')
    return `must have at ${end === 'min' ? 'least' : 'most'} ${limit} ${unit}`
  }
  if (keyword === 'format') return `must be a valid ${limit}`
  if (keyword === 'boolean') return 'has more than is allowed'
  const bound = BOUNDS.find(([name]) => name === keyword)
  return bound && `must be ${bound[1]} ${limit}`
}

/** The message that a schema's author has given it. */
export const customMessageOf = ({ errorMessage }: Shape): string | undefined =>
  typeof errorMessage === 'string' ? errorMessage : undefined
