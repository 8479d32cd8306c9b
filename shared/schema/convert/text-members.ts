import { libraryOf } from '../libraries/library-of.js'
import { standardOf } from '../libraries/standard.js'
import { isRevivedType } from '../plan/converts.js'
import { librarySchemaOf } from '../plan/keywords.js'
import type { Plan } from '../plan/plan.js'
import { hasType } from '../plan/value-plan.js'
import { revive } from './revive.js'
import { meetsConstraints } from './score.js'

const acceptsText = (member: Plan, text: string): boolean =>
  member.kind === 'value' && hasType(member, text) && meetsConstraints(member, text)

/** Whether a member would revive some text, only for its library to transform that back to text. */
function transformsToText(member: Plan, text: string): boolean {
  const schema = member.types?.some(isRevivedType) && librarySchemaOf(member)
  if (!schema || member.kind !== 'value') return false
  try {
    const value = revive(member, text, {})
    const { transformByUnion } = libraryOf(standardOf(schema)!)
    return value !== text && typeof transformByUnion?.(schema, value) === 'string'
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
    (member, index) => first < 0 || index <= first || !transformsToText(member, text),
  )
}
