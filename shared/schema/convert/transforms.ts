// A library's one-way transforms can make two members of a union give the same result. That decides
// whether a sender may write a value that is read as the other member's.
import { bigintAsText, isPlain, typeOf } from '../../values.js'
import { isRevivedType } from '../plan/converts.js'
import type { Plan } from '../plan/plan.js'
import { hasType } from '../plan/value-plan.js'
import type { Transform } from '../shape.js'
import { markHandled } from './promises.js'
import { revive } from './revive.js'
import { meetsConstraints } from './score.js'

export const toJson = (value: unknown): string => JSON.stringify(value, bigintAsText)

/** A member's own transforms, and then those of the unions around it. */
const transformsOf = (member: Plan): Transform[] =>
  member.kind === 'value'
    ? [...new Set([...member.parts].reverse().flatMap((part) => part['~transforms'] ?? []))]
    : []

/** What a member's transforms make of a value; `undefined` if one throws or is async. */
export function transformed(
  member: Plan,
  given: unknown,
  transforms = transformsOf(member),
): unknown {
  let value = given
  try {
    for (const transform of transforms) {
      // Only a server may run an async function, which is likely to ask its database.
      if (Symbol.toStringTag in transform) return undefined
      value = markHandled(transform(value, { issues: [] }))
      if (value instanceof Promise) return undefined
    }
    return value
  } catch {
    return undefined
  }
}

/** Whether transforms turn a sender's value, and what a receiver reads, into the same result. */
export function isTransformedAlike(
  sender: Plan,
  value: unknown,
  receiver: Plan,
  read: unknown,
): boolean {
  if (receiver.kind !== 'value' || ![sender, receiver].flatMap(transformsOf).length) return false
  const [meant, arrives] = [transformed(sender, value), transformed(receiver, read)]
  const isComparable = meant !== undefined && (typeOf(meant) !== 'object' || isPlain(meant))
  return isComparable && typeOf(meant) === typeOf(arrives) && toJson(meant) === toJson(arrives)
}

export const acceptsText = (member: Plan, text: string): boolean =>
  member.kind === 'value' && hasType(member, text) && meetsConstraints(member, text)

/** Whether a member would revive some text, only for a transform of its own to make text again. */
function transformsToText(member: Plan, sibling: Plan, text: string): boolean {
  if (member.kind !== 'value' || !member.types?.some(isRevivedType)) return false
  const own = transformsOf(member).filter((transform) => !transformsOf(sibling).includes(transform))
  try {
    const value = own.length ? revive(member, text, {}) : text
    return value !== text && typeof transformed(member, value, own) === 'string'
  } catch {
    return false
  }
}

/**
 * The members that may receive some text. A date or a big integer that is only transformed to text
 * yields to an earlier member that accepts the text as it is, as in the library's own parse.
 */
export function membersForText(members: Plan[], text: string): Plan[] {
  const first = members.findIndex((member) => acceptsText(member, text))
  return members.filter(
    (member, index) =>
      first < 0 || index <= first || !transformsToText(member, members[first], text),
  )
}
