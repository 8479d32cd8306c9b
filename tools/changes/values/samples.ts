// Generates small serialized values for a plan. Each is only a candidate until it is validated.

import {
  keywordValuesOf,
  requiredKeysOf,
  type Plan,
  type ValuePlan,
} from '../../../shared/schema/index.js'
import { constantsOf, leavesOf, lengthRangeOf, numberRangeOf, typesIn } from './leaves.js'
import { strictValidator } from './validators.js'

/** No sample string or array is longer than this. */
export const MAX_SAMPLE_LENGTH = 100_000

const BY_FORMAT: Record<string, string[]> = {
  email: ['a@example.com'],
  uuid: ['123e4567-e89b-42d3-a456-426614174000', '01890a5d-ac96-774b-bcce-b302099a8057'],
  uri: ['https://example.com/a'],
  url: ['https://example.com/a'],
  'date-time': ['2026-03-04T10:00:00Z'],
  date: ['2026-03-04'],
  time: ['10:00:00Z', '10:00:00'],
  duration: ['P1D'],
  ipv4: ['192.0.2.1'],
  ipv6: ['2001:db8::1'],
}

/** Candidate strings for a leaf: typical ones first, and then some of each length. */
export function* textsFor(leaf: ValuePlan, lengths: number[] = []): Iterable<string> {
  const typical = keywordValuesOf<string>(leaf, 'format').flatMap(
    (format) => BY_FORMAT[format] ?? [],
  )
  const starts = [...typical, 'a', 'A', '1', 'a-1', 'a b!', '']
  yield* starts
  for (const length of [...lengths, lengthRangeOf(leaf, 'Length').min, 2, 3, 4, 5]) {
    for (const text of length <= MAX_SAMPLE_LENGTH ? starts : []) {
      yield text.padStart(length, text[0])
      yield text.padEnd(length, text.at(-1))
    }
  }
}

function* numbersNear(leaf: ValuePlan, type: string, near: number[]): Iterable<number> {
  const { min, max } = numberRangeOf(leaf, type)
  const [step = 1] = keywordValuesOf(leaf, 'multipleOf').map(Number)
  for (const number of [...near, type === 'Date' ? Date.UTC(2026, 2, 4) : 1, min, max]) {
    if (Math.abs(number) >= Number.MAX_SAFE_INTEGER) continue
    for (const steps of [0, -1, 1, 2]) yield (Math.round(number / step) + steps) * step
    yield* [number + 0.5, number - 0.5, number]
  }
  if (isFinite(min + max)) yield (min + max) / 2
  for (let steps = 0; steps < 20; steps++) yield steps * step
}

/** Candidate numbers, bigints or dates for a leaf: those around `near` first, then typical ones. */
export function* numbersFor(leaf: ValuePlan, type: string, near: number[] = []): Iterable<unknown> {
  for (const number of numbersNear(leaf, type, near)) {
    if (type === 'Date') yield new Date(number).toJSON()
    else yield type === 'bigint' ? `${number}` : number
  }
}

/** A list of some length for a leaf; `undefined` if an item has no sample. */
export function listFor(leaf: ValuePlan, length: number): unknown[] | undefined {
  if (length > MAX_SAMPLE_LENGTH) return undefined
  const items = Array.from({ length }, (_, index) => sampleOf(leaf.itemAt(index)))
  return items.includes(undefined) ? undefined : items
}

/**
 * An object with only the properties that a leaf requires, minus `except`; `undefined` if one has
 * no sample.
 */
export function objectFor(
  leaf: ValuePlan,
  fillsDefaults = false,
  except?: string,
): Record<string, unknown> | undefined {
  const entries = requiredKeysOf(leaf, fillsDefaults)
    .filter((key) => key !== except)
    .map((key) => {
      const plan = leaf.fieldAt(key)?.plan ?? leaf.restFor(key)
      return [key, plan ? sampleOf(plan) : 1]
    })
  return entries.some(([, value]) => value === undefined) ? undefined : Object.fromEntries(entries)
}

/** Candidate values of one type for a leaf. */
export function candidatesFor(leaf: ValuePlan, type: string): Iterable<unknown> {
  const constants = constantsOf(leaf, type)
  if (constants) return constants
  if (type === 'string') return textsFor(leaf)
  if (type === 'object') return [objectFor(leaf)]
  if (type !== 'array') return type === 'file' ? [] : numbersFor(leaf, type)
  const { min } = lengthRangeOf(leaf, 'Items')
  return [listFor(leaf, min), listFor(leaf, min + 2)]
}

const samples = new WeakMap<Plan, unknown>()

/** A serialized value that a plan accepts; `undefined` if none is found. */
export function sampleOf(plan: Plan): unknown {
  if (samples.has(plan)) return samples.get(plan)
  // The placeholder stops a recursive schema from looping.
  samples.set(plan, undefined)
  for (const leaf of leavesOf(plan)) {
    for (const type of typesIn(leaf)) {
      for (const candidate of candidatesFor(leaf, type)) {
        if (candidate !== undefined && strictValidator.accepts(plan, candidate)) {
          return samples.set(plan, candidate).get(plan)
        }
      }
    }
  }
}
