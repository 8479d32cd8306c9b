import { isObject } from '../../values.js'
import { parseBigInt } from '../scalars/bigint.js'
import { parseDate } from '../scalars/date.js'
import { pathOf, type StandardIssue } from './standard.js'

const ownValue = (holder: unknown, key: string | number): unknown =>
  isObject(holder) && Object.hasOwn(holder, key) ? holder[key] : undefined

function parseAs(type: string, text: string): unknown {
  if (type === 'date') return parseDate(text)
  return type === 'bigint' ? parseBigInt(text) : undefined
}

/**
 * Revives, in place, the text for which a library's issues expected a date or a big integer.
 *
 * @param typesFor the types to try for an issue
 */
export function reviveExpected(
  value: unknown,
  issues: readonly StandardIssue[],
  typesFor = ({ expected }: StandardIssue): string[] => [`${expected}`.toLowerCase()],
): { value: unknown; isChanged: boolean } {
  const result = { value, isChanged: false }
  for (const issue of Array.from(issues)) {
    const types = typesFor(issue).filter((type) => type === 'date' || type === 'bigint')
    if (!types.length) continue
    const keys = ['value', ...pathOf(issue)]
    const last = keys.pop()!
    const parent = keys.reduce(ownValue, result) as Record<string, unknown>
    const text = ownValue(parent, last)
    if (typeof text !== 'string') continue
    const revived = types.map((type) => parseAs(type, text)).find((each) => each !== undefined)
    if (revived === undefined) continue
    parent[last] = revived
    result.isChanged = true
  }
  return result
}
