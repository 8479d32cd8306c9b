// A library may hold a rule as data that its JSON Schema does not show, such as a URL's protocol.
// A snapshot saves each as a short text under `x-rules`, so that a change to one is noticed.

import { hashOf } from '../../../hash-of.js'
import { bigintAsText } from '../../../values.js'

const LONGEST = 60

/** Whether a value is a time since this program started, which another run would not repeat. */
export function isNow(value: unknown): boolean {
  const isText = typeof value === 'string' && /^\d{4}-\d\d-\d\d/.test(value)
  if (isText && value === new Date().toJSON().slice(0, 10)) return true
  const time = isText || value instanceof Date ? +new Date(value) : value
  if (typeof time !== 'number') return false
  const isRecent = (ms: number): boolean =>
    ms > performance.timeOrigin - 1000 && ms < Date.now() + 1000
  return isRecent(time) || isRecent(time * 1000)
}

function asSteady(key: string, value: unknown): unknown {
  if (value instanceof RegExp) return `${value}`
  return isNow(value) ? 'now' : bigintAsText(key, value)
}

/** A rule's name with its data, or with a digest of data that is long. */
export function ruleText(name: string, data?: unknown): string {
  const text = JSON.stringify(data, asSteady)
  if (text === undefined) return name
  return `${name} ${text.length > LONGEST ? hashOf(text).toString(36) : text}`
}

/** The marks for a node's rules, and for the number of its refinements, whose code is not seen. */
export const toMarks = (rules: string[], refinements: number): Record<string, unknown> => ({
  ...(rules.length > 0 && { 'x-rules': rules }),
  ...(refinements > 0 && { 'x-refinements': refinements }),
})
