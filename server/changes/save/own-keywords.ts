import { refinementsOf } from '../../../shared/schema/libraries/typebox.js'
import {
  INNER_KEYWORDS,
  isObject,
  NAMING_KEYWORDS,
  type Shape,
} from '../../../shared/schema/shape.js'
import { mapValues } from '../../../shared/snapshot/snapshot.js'

const BOUNDS = ['minimum', 'maximum', 'exclusiveMinimum', 'exclusiveMaximum', 'multipleOf']

/** The keywords that bear on what travels, in the order in which they are saved. */
const SAVED = [
  ...'type format const enum nullable pattern source flags minLength maxLength'.split(' '),
  ...BOUNDS,
  ...BOUNDS.map((keyword) => `${keyword}Timestamp`),
  ...'minItems maxItems uniqueItems minContains maxContains minProperties maxProperties'.split(' '),
  ...NAMING_KEYWORDS,
  ...INNER_KEYWORDS,
  ...'required dependentRequired maxBytes types default'.split(' '),
  ...'x-codec x-refinements x-fallback x-made-default'.split(' '),
]

const RANKS = new Map(SAVED.map((keyword, rank) => [keyword, rank]))

function asJson(value: unknown): unknown {
  if (typeof value === 'bigint') return { 'x-bigint': `${value}` }
  if (!isObject(value)) return value
  if (value instanceof Date) return value.toJSON()
  return Array.isArray(value) ? value.map(asJson) : mapValues(value, asJson)
}

/** Whether a keyword says nothing that the shape's type does not. */
function isImplied({ type }: Shape, keyword: string, value: unknown): boolean {
  if (keyword === 'format') return type === 'Date' || type === 'bigint' || type === 'file'
  if (keyword === 'required') return !(value as string[]).length
  if (!BOUNDS.includes(keyword) || typeof value !== 'number') return false
  return !isFinite(value) || (type === 'integer' && Math.abs(value) === Number.MAX_SAFE_INTEGER)
}

const needsNoValue = (shape: Shape): boolean =>
  typeof shape.default === 'function' || !!shape['~fallback']

/** What is saved of one shape. The shapes that it holds are left as they are. */
export function ownKeywords(shape: Shape): Record<string, unknown> {
  const isMade = typeof shape.default === 'function'
  const all: Shape = {
    ...shape,
    default: isMade ? undefined : shape.default,
    required: shape.required?.filter((key) => !needsNoValue(shape.properties?.[key] ?? {})),
    'x-codec': shape['~codec'] && true,
    'x-refinements': shape['x-refinements'] ?? (refinementsOf(shape).length || undefined),
    'x-fallback': shape['~fallback'],
    'x-made-default': isMade || undefined,
  }
  const holdsShapes = (keyword: string): boolean =>
    INNER_KEYWORDS.includes(keyword) || NAMING_KEYWORDS.includes(keyword)
  return Object.fromEntries(
    Object.keys(all)
      .filter(
        (keyword) =>
          RANKS.has(keyword) &&
          all[keyword] !== undefined &&
          !isImplied(shape, keyword, all[keyword]),
      )
      .sort((a, b) => RANKS.get(a)! - RANKS.get(b)!)
      .map((keyword) => [keyword, holdsShapes(keyword) ? all[keyword] : asJson(all[keyword])]),
  )
}
