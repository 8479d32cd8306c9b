// Constraints that ask only which keys an object has, such as an `anyOf` of `required`s. One that is
// unchanged holds as before, unless one of its own keys has come or gone.

import {
  addedKeywordValues,
  basePlanOf,
  keywordValuesOf,
  type Plan,
  type ValuePlan,
} from '../../../shared/schema/index.js'
import { isObject } from '../../../shared/values.js'

/** The keywords of a condition, which mean nothing apart. */
const CONDITION = ['if', 'then', 'else']

function joinKeys(lists: (string[] | undefined)[]): string[] | undefined {
  return lists.every((list) => list !== undefined) ? lists.flat() : undefined
}

function keysInSchema(schema: unknown): string[] | undefined {
  if (!isObject(schema)) return []
  const keywords = Object.entries(schema).filter(
    ([keyword, value]) => value !== undefined && (keyword[0] !== '~' || keyword === '~target'),
  )
  return joinKeys(keywords.map(([keyword, value]) => keysInKeyword(keyword, value)))
}

/** The keys that a keyword asks about; `undefined` if it asks anything else. */
function keysInKeyword(keyword: string, value: unknown): string[] | undefined {
  if (keyword === 'required') return value as string[]
  if (keyword === 'type') return value === 'object' ? [] : undefined
  if (['allOf', 'anyOf', 'oneOf', 'not', ...CONDITION].includes(keyword)) {
    return joinKeys([value].flat().map(keysInSchema))
  }
  if (!['dependentRequired', 'dependentSchemas', 'dependencies'].includes(keyword)) return undefined
  return joinKeys(
    Object.entries(value as object).flatMap(([key, then]) => [
      [key],
      Array.isArray(then) ? then : keysInSchema(then),
    ]),
  )
}

/** Whether a reader's keyword is a constraint on keys that each of the sender's objects meets. */
export function isKeptKeyConstraint(sent: ValuePlan, read: ValuePlan, keyword: string): boolean {
  const keywords = keyword === 'if' ? CONDITION : [keyword]
  if (keywords.some((each) => addedKeywordValues(sent, read, each).length)) return false
  // With several conditions, a branch may have moved from one to another.
  if (keyword === 'if' && keywordValuesOf(sent, 'if').length > 1) return false
  const keys =
    keyword === 'minProperties'
      ? sent.fields.map(({ key }) => key)
      : joinKeys(
          keywords.flatMap((each) =>
            keywordValuesOf(read, each).map((value) => keysInKeyword(each, value)),
          ),
        )
  const isKept = (key: string): boolean => {
    const [had, has] = [sent.fieldAt(key), read.fieldAt(key)]
    return !had === !has && (had?.defaultValue === undefined) === (has?.defaultValue === undefined)
  }
  return !!keys?.every(isKept) && sent.open === read.open
}

/** Whether a reader's only union is such a constraint, in the form of a `oneOf` of objects. */
export function isKeptChoiceOfKeys(sent: Plan, read: Plan): boolean {
  const base = basePlanOf(read)
  return (
    read.kind === 'union' &&
    read.members.every(({ kind }) => kind === 'value') &&
    keywordValuesOf(base, 'oneOf').length > 0 &&
    !keywordValuesOf(base, 'anyOf').length &&
    isKeptKeyConstraint(basePlanOf(sent), base, 'oneOf')
  )
}
