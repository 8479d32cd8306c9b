import {
  pathOf,
  type Standard,
  type StandardIssue,
  type StandardResult,
} from '../libraries/standard.js'
import { strayKeysOf } from '../libraries/zod.js'
import { DATE_EXPECTED, parseDate } from '../scalars/date.js'
import { isObject, type Shape } from '../shape.js'
import { DIGITS, DIGITS_EXPECTED } from './exact-numbers.js'
import type { SchemaIssue } from './explain.js'

/**
 * A library's stock words ask for a date or a big integer in place of text, which no caller can
 * send.
 */
function messageOf({ message, expected }: StandardIssue): string {
  if (!/received (string|")|\(was (a )?string\)/.test(message)) return message
  const wanted = `${expected}`.toLowerCase()
  if (wanted.endsWith('date')) return DATE_EXPECTED
  return wanted.endsWith('bigint') ? DIGITS_EXPECTED : message
}

/** What a Standard Schema library found. */
export const issuesOf = ({ issues = [] }: StandardResult, most: number): SchemaIssue[] =>
  Array.from(issues)
    .slice(0, most)
    .flatMap((issue) => {
      const path = pathOf(issue)
      // A form shows an issue beside its field, so each stray key is named at its own path too.
      const strays = strayKeysOf(issue)
        .slice(0, most)
        .map((key) => ({ path: [...path, key], message: 'is not allowed' }))
      return [{ path, message: messageOf(issue) }, ...strays]
    })

function reviveAs(wanted: string, text: string): unknown {
  if (wanted === 'date') return parseDate(text)
  return wanted === 'bigint' && DIGITS.test(text) ? BigInt(text) : undefined
}

/**
 * Revives the text that an issue is about, in place, if a date or a big integer was wanted there.
 */
function reviveAt(issue: StandardIssue, holder: { value: unknown }): boolean {
  const keys = ['value', ...pathOf(issue)]
  const last = keys.pop()!
  const own = (at: unknown, key: string | number): unknown =>
    isObject(at) && Object.hasOwn(at, key) ? at[key] : undefined
  const parent = keys.reduce(own, holder)
  const text = own(parent, last)
  const revived =
    typeof text === 'string' ? reviveAs(`${issue.expected}`.toLowerCase(), text) : undefined
  if (revived !== undefined) (parent as Shape)[last] = revived
  return revived !== undefined
}

/**
 * Has a library judge a value.
 *
 * A preprocess gets a value as it arrived, so a date below one is still text. If the library then
 * asks for the date, it gets it, and judges again.
 */
export function parseWithLibrary(
  standard: Standard,
  value: unknown,
): StandardResult | Promise<StandardResult> {
  const settle = (result: StandardResult): StandardResult | Promise<StandardResult> => {
    if (!result.issues) return result
    const holder = { value }
    const revived = Array.from(result.issues).filter((issue) => reviveAt(issue, holder))
    return revived.length ? standard.validate(holder.value) : result
  }
  const result = standard.validate(value)
  return result instanceof Promise ? result.then(settle) : settle(result)
}
