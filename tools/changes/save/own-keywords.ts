import { INNER_KEYWORDS, NAMING_KEYWORDS } from '../../../shared/schema/index.js'
import {
  hasGeneratedDefault,
  isNow,
  refinementsOf,
  type Shape,
} from '../../../shared/schema/shapes.js'
import { mapValues } from '../../../shared/snapshot/snapshot.js'
import { isObject } from '../../../shared/values.js'

const BOUNDS = ['minimum', 'maximum', 'exclusiveMinimum', 'exclusiveMaximum', 'multipleOf']

/** The keywords that affect serialized values, in the order in which they are saved. */
const SAVED = [
  ...'type format const enum nullable pattern source flags minLength maxLength'.split(' '),
  ...BOUNDS,
  ...BOUNDS.map((keyword) => `${keyword}Timestamp`),
  ...'minItems maxItems uniqueItems minContains maxContains minProperties maxProperties'.split(' '),
  ...NAMING_KEYWORDS,
  ...INNER_KEYWORDS,
  ...'required dependentRequired maxBytes types default'.split(' '),
  'x-refinements',
  'x-rules',
]

const RANKS = new Map(SAVED.map((keyword, rank) => [keyword, rank]))

function asJson(value: unknown): unknown {
  if (typeof value === 'bigint') return { 'x-bigint': `${value}` }
  if (!isObject(value)) return value
  if (value instanceof Date) return value.toJSON()
  return Array.isArray(value) ? value.map(asJson) : mapValues(value, asJson)
}

/** Whether a keyword is already implied by the shape's type. */
function isImplied({ type }: Shape, keyword: string, value: unknown): boolean {
  if (keyword === 'format') return type === 'Date' || type === 'bigint' || type === 'file'
  if (keyword === 'required') return !(value as string[]).length
  if (!BOUNDS.includes(keyword) || typeof value !== 'number') return false
  return !isFinite(value) || (type === 'integer' && Math.abs(value) === Number.MAX_SAFE_INTEGER)
}

const needsNoValue = (shape: Shape): boolean => hasGeneratedDefault(shape) || !!shape['~fallback']

function valueToSave(shape: Shape, keyword: string): unknown {
  if (INNER_KEYWORDS.includes(keyword) || NAMING_KEYWORDS.includes(keyword)) return shape[keyword]
  if (keyword === 'required') {
    return shape.required?.filter((key) => !needsNoValue(shape.properties?.[key] ?? {}))
  }
  return keyword === 'default' && hasGeneratedDefault(shape) ? undefined : asJson(shape[keyword])
}

/** The keywords to save for one shape. Nested shapes are left as they are. */
export function ownKeywords(shape: Shape): Record<string, unknown> {
  const saved: Record<string, unknown> = {}
  const relativeRules: string[] = []
  const keywords = Object.keys(shape).filter((keyword) => RANKS.has(keyword))
  for (const keyword of keywords.sort((a, b) => RANKS.get(a)! - RANKS.get(b)!)) {
    const value = valueToSave(shape, keyword)
    if (keyword.endsWith('Timestamp') && isNow(value)) relativeRules.push(`${keyword} now`)
    else if (value !== undefined && !isImplied(shape, keyword, value)) saved[keyword] = value
  }
  if (relativeRules.length) {
    saved['x-rules'] = [...((saved['x-rules'] ?? []) as string[]), ...relativeRules]
  }
  if (refinementsOf(shape).length) saved['x-refinements'] = refinementsOf(shape).length
  if (shape['~codec']) saved['x-codec'] = true
  if (shape['~fallback']) saved['x-fallback'] = true
  if (hasGeneratedDefault(shape)) saved['x-made-default'] = true
  return saved
}
