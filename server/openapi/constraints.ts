// Adds to a JSON Schema the constraints that have no standard keyword.

import { boundsOf, formatDate, type JsonSchema } from '../../shared/schema/index.js'
import { hiddenPatternsOf, isNow, type Shape } from '../../shared/schema/shapes.js'
import { toFlaglessPattern } from './flagless-pattern.js'
import { toRangePattern } from './range-pattern.js'

/** For each bound of a date: its keyword in ajv-formats, and its words. */
const DATE_BOUNDS = {
  minimum: ['formatMinimum', 'Not before'],
  exclusiveMinimum: ['formatExclusiveMinimum', 'After'],
  maximum: ['formatMaximum', 'Not after'],
  exclusiveMaximum: ['formatExclusiveMaximum', 'Before'],
} as const

function addNote(json: JsonSchema, note: string): void {
  json.description = json.description ? `${json.description}\n\n${note}` : note
}

function addDateBounds(shape: Shape, json: JsonSchema): void {
  const notes: string[] = []
  for (const [bound, [keyword, words]] of Object.entries(DATE_BOUNDS)) {
    const date = new Date(Number(shape[`${bound}Timestamp`]))
    if (isNaN(+date)) continue
    // Another run of the server has another bound.
    if (!isNow(date)) json[keyword] = formatDate(date)
    notes.push(`${words} ${json[keyword] ?? 'the time at which the server started'}.`)
  }
  const step = shape.multipleOfTimestamp
  if (step) notes.push(`A multiple of ${step} milliseconds since 1970.`)
  if (notes.length) addNote(json, notes.join(' '))
}

/** The tighter of an inclusive and an exclusive bound, as an inclusive one. */
function toInclusive(
  inclusive: number | bigint,
  exclusive: number | bigint,
  side: 1n | -1n,
): bigint | undefined {
  const [closed, open] = [inclusive, exclusive].map((bound) =>
    typeof bound === 'bigint' || Number.isInteger(bound) ? BigInt(bound) : undefined,
  )
  if (open === undefined) return closed
  return closed !== undefined && closed * side > open * side ? closed : open + side
}

function addBigIntBounds(shape: Shape, json: JsonSchema): void {
  const bounds = boundsOf({ parts: [shape] }, '')
  const min = toInclusive(bounds.minimum, bounds.exclusiveMinimum, 1n)
  const max = toInclusive(bounds.maximum, bounds.exclusiveMaximum, -1n)
  if (min !== undefined || max !== undefined) json.pattern = toRangePattern(min, max)
  const notes = Object.entries({
    'At least': min,
    'At most': max,
    'A multiple of': shape.multipleOf,
  })
    .filter(([, value]) => value !== undefined)
    .map(([words, value]) => `${words} ${value}.`)
  if (notes.length) addNote(json, notes.join(' '))
}

function addPatterns(shape: Shape, json: JsonSchema): void {
  for (const hidden of hiddenPatternsOf(shape)) {
    const pattern = toFlaglessPattern(hidden)
    // The library may have written it without its flags, alone or as one of several.
    const parts = ((json.allOf ?? []) as JsonSchema[]).filter(
      (part) => part.pattern !== hidden.source,
    )
    if (json.pattern === undefined || json.pattern === hidden.source) json.pattern = pattern
    else if (pattern !== undefined) parts.push({ pattern })
    json.allOf = parts.length ? parts : undefined
    if (pattern === undefined) addNote(json, `Matches \`/${hidden.source}/${hidden.flags}\`.`)
  }
}

export function addConstraints(shape: Shape, json: JsonSchema): void {
  if (shape.type === 'Date') addDateBounds(shape, json)
  else if (shape.type === 'bigint') addBigIntBounds(shape, json)
  else addPatterns(shape, json)
}
