// A library's JSON Schema leaves out the bounds of dates and big integers, and a pattern's flags.
// Documents and samples need them.

import type { Bound, Bounds } from '../../plan/bounds.js'
import { someShape, type Schema, type Shape } from '../../shape.js'
import { arktypeBounds, arktypeShape, type Unrepresentable } from '../arktype.js'
import { libraryJsonSchema, standardOf } from '../standard.js'
import { typeboxShape } from '../typebox.js'
import { valibotJson, valibotShape, type ActionOverride } from '../valibot.js'
import { zodShape, type ZodSchema } from '../zod.js'
import { LOOSE_FORMATS } from './valibot-rules.js'
import { checksOf, type Check } from './zod-rules.js'

/** A regular expression that a string must match. */
export interface Pattern {
  readonly source: string
  readonly flags: string
}

/** A keyword, with its integer as text, since Zod copies its JSON Schema as JSON. */
type BoundMark = [keyword: keyof Bounds | 'multipleOf', digits: string]

const VALIBOT_BOUNDS: Record<string, keyof Bounds> = {
  min_value: 'minimum',
  max_value: 'maximum',
  gt_value: 'exclusiveMinimum',
  lt_value: 'exclusiveMaximum',
}

const ZOD_RANGES: Record<string, bigint[]> = {
  int64: [-(2n ** 63n), 2n ** 63n - 1n],
  uint64: [0n, 2n ** 64n - 1n],
}

const toDigits = (value: unknown): string => `${value instanceof Date ? +value : value}`

/** The patterns that a shape's own `pattern` does not show in full. */
export const hiddenPatternsOf = (shape: Shape): Pattern[] => (shape['~patterns'] ?? []) as Pattern[]

const withPattern = (shape: Shape, { source, flags }: Pattern): Shape => ({
  ...shape,
  '~patterns': [...hiddenPatternsOf(shape), { source, flags }],
})

function zodBounds({ check, value, inclusive, format = '' }: Check): BoundMark[] {
  const digits = toDigits(value)
  if (check === 'greater_than') return [[inclusive ? 'minimum' : 'exclusiveMinimum', digits]]
  if (check === 'less_than') return [[inclusive ? 'maximum' : 'exclusiveMaximum', digits]]
  if (check === 'multiple_of') return [['multipleOf', digits]]
  return ZOD_RANGES[format]?.map((end, index) => [index ? 'maximum' : 'minimum', `${end}`]) ?? []
}

function zodMarks({ _zod: { def } }: ZodSchema): Shape {
  const checks = checksOf(def)
  if (def.type === 'date' || def.type === 'bigint') return { '~bounds': checks.flatMap(zodBounds) }
  const flagged = checks.flatMap(({ pattern }) => (pattern?.flags ? pattern : []))
  return flagged.reduce(withPattern, {})
}

function valibotMarks({ valibotAction, jsonSchema, errors }: ActionOverride): Shape {
  const { type, requirement } = valibotAction
  if (requirement instanceof RegExp) {
    if (LOOSE_FORMATS.includes(type)) {
      return withPattern({ ...jsonSchema, format: undefined }, requirement)
    }
    const isShown = !errors?.length && jsonSchema.pattern !== requirement.source
    return isShown ? jsonSchema : withPattern(jsonSchema, requirement)
  }
  const isNative = requirement instanceof Date || typeof requirement === 'bigint'
  if (!isNative || !VALIBOT_BOUNDS[type]) return jsonSchema
  const had = (jsonSchema['~bounds'] ?? []) as BoundMark[]
  return { ...jsonSchema, '~bounds': [...had, [VALIBOT_BOUNDS[type], toDigits(requirement)]] }
}

function arktypeMarks(node: Unrepresentable): Shape {
  const { pattern: source, flags = '' } = node
  const shape = arktypeBounds(node)
  return source === undefined ? shape : withPattern(shape, { source, flags })
}

function readMarked(schema: Schema): Shape {
  const standard = standardOf(schema)
  if (!standard) return typeboxShape(schema)
  if (!standard.jsonSchema) return typeboxShape({})
  if (standard.vendor === 'zod') return zodShape(standard, zodMarks)
  if (standard.vendor === 'arktype') return arktypeShape(standard, arktypeMarks)
  if (standard.vendor !== 'valibot') return typeboxShape(libraryJsonSchema(standard, {}))
  return valibotShape(valibotJson(standard, { overrideAction: valibotMarks }))
}

/** Gives a date or a big integer the keywords that TypeBox has for its bounds. */
function applyBounds(shape: Shape): void {
  const isDate = shape.type === 'Date'
  if (!isDate && shape.type !== 'bigint') return
  for (const [name, digits] of (shape['~bounds'] ?? []) as BoundMark[]) {
    const keyword = isDate ? `${name}Timestamp` : name
    const bound = isDate ? Number(digits) : BigInt(digits)
    const had = shape[keyword] as Bound | undefined
    const isTighter = had === undefined || (/minimum/i.test(name) ? bound > had : bound < had)
    if (isTighter) shape[keyword] = bound
  }
}

/** Both lines of TypeBox hold a regular expression whole, each in a keyword of its own. */
function markTypeBoxPattern(shape: Shape): void {
  const given: unknown = shape.type === 'RegExp' ? shape : shape.pattern
  if (typeof given !== 'object') return
  const { source, flags = '' } = given as Pattern
  Object.assign(shape, withPattern(shape, { source, flags: flags.replace('y', '') }))
  if (given instanceof RegExp) shape.pattern = source
}

/** As `shapeOf`, with those bounds, and with marks for `hiddenPatternsOf`. It reads afresh. */
export function shapeWithConstraints(schema: Schema): Shape {
  const root = readMarked(schema)
  someShape([root], (shape) => {
    applyBounds(shape)
    markTypeBoxPattern(shape)
  })
  return root
}
