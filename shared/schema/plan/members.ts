// Which members of a union a value could belong to. Conversion, validation, error messages and
// generated code all choose by these.
import { typeOf } from '../../values.js'
import { someShape } from '../shape.js'
import { basePlanOf, planFor } from './plan-for.js'
import type { Discriminator, Plan, UnionPlan, ValuePlan } from './plan.js'
import { allowsType } from './value-plan.js'

/** The JSON type that values of a type are serialized as. */
function serializedType(type: string): string {
  if (type === 'Date' || type === 'bigint') return 'string'
  return type === 'integer' ? 'number' : type
}

/** One member, only if a receiver could not take what that member sends for another's. */
function membersToSend(union: UnionPlan, type: string): Plan[] {
  // Only a codec itself knows which values it accepts.
  const found = union.members.filter((member) =>
    member.kind === 'value' ? allowsType(member, type) : type !== 'null',
  )
  const sentAs = found[0]?.kind === 'value' ? [type] : found[0]?.types
  const isAlone = sentAs?.every((sent) => membersOfType(union, serializedType(sent)).length < 2)
  return found.length > 1 || isAlone ? found : union.members
}

/** The members that could accept a value of one type: a JSON type, unless `sending`. */
export const membersOfType = (union: UnionPlan, type: string, sending = false): Plan[] =>
  (union.byType[+sending][type] ??= sending
    ? membersToSend(union, type)
    : union.members.filter((member) => member.types?.map(serializedType).includes(type) !== false))

const constantsAt = (member: Plan, key: string): unknown[] | undefined =>
  (basePlanOf(member).fieldAt(key)?.plan as ValuePlan | undefined)?.values

/** The property that splits some objects best, among those that are constants in each. */
function findDiscriminator(objects: Plan[]): Discriminator | undefined {
  const candidates = (objects[0] ? basePlanOf(objects[0]).fields : [])
    .filter(({ key }) => objects.every((member) => constantsAt(member, key)))
    .map(({ key }) => {
      const values = objects.flatMap((member) => constantsAt(member, key))
      const membersWith = (value: unknown): Plan[] =>
        objects.filter((member) => constantsAt(member, key)!.includes(value))
      const members = new Map(values.map((value) => [value, membersWith(value)]))
      return { key, members, shared: values.length - members.size }
    })
  return candidates.sort((a, b) => a.shared - b.shared)[0]
}

/**
 * A union's discriminator, if it has one.
 *
 * @param sending a value that has yet to be encoded need not have its member's properties
 */
export const discriminatorOf = (union: UnionPlan, sending = false): Discriminator | undefined =>
  sending && union.members.some(({ kind }) => kind !== 'value')
    ? undefined
    : (union.discriminator ??= [findDiscriminator(membersOfType(union, 'object'))])[0]

/** The members that could accept a value: by its discriminator, or else by its type, or else all. */
export function membersFor(union: UnionPlan, value: unknown, sending?: boolean): Plan[] {
  const type = typeOf(value)
  const members = membersOfType(union, type, sending)
  const discriminator = type === 'object' && members.length > 1 && discriminatorOf(union, sending)
  return (
    (discriminator &&
      discriminator.members.get((value as Record<string, unknown>)[discriminator.key])) ||
    (members.length ? members : union.members)
  )
}

/** The union's discriminator, if it rules out every member for a serialized value. */
export function failedDiscriminator(union: UnionPlan, wire: unknown): Discriminator | undefined {
  const objects = typeOf(wire) === 'object' ? membersOfType(union, 'object') : []
  const discriminator = objects.length > 1 ? discriminatorOf(union) : undefined
  if (!discriminator) return undefined
  const { key, members } = discriminator
  const isRuledOut =
    !members.has((wire as Record<string, unknown>)[key]) &&
    objects.every((member) => basePlanOf(member).required.includes(key))
  return isRuledOut ? discriminator : undefined
}

/** Whether a list or an object, at any depth, may match more than one member of a union. */
export const hasOverlappingMembers = ({ shapes }: Plan): boolean =>
  someShape(shapes, (shape) => {
    const union = (shape.anyOf ?? shape.oneOf) && planFor([shape])
    if (union?.kind !== 'union') return false
    const objects = discriminatorOf(union, true)?.members.values() ?? [
      membersOfType(union, 'object'),
    ]
    return [...objects, membersOfType(union, 'array')].some((members) => members.length > 1)
  })
