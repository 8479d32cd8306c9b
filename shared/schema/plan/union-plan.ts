import type { Shape } from '../shape.js'
import type { Plan, UnionPlan, ValuePlan } from './plan.js'
import { allowsType } from './value-plan.js'

/** The type that values of a type travel as. */
function onWire(type: string): string {
  if (type === 'Date' || type === 'bigint') return 'string'
  return type === 'integer' ? 'number' : type
}

const constantsAt = (member: Plan, key: string): unknown[] | undefined =>
  member.kind === 'value' ? (member.fieldAt(key)?.plan as ValuePlan | undefined)?.values : undefined

/** The property that splits a union's objects best, among those that are constants in each. */
function findDiscriminator(objects: Plan[]): UnionPlan['discriminator'] {
  const keys = (objects[0] as ValuePlan | undefined)?.fields?.map(({ key }) => key) ?? []
  const tags = keys
    .filter((key) => objects.every((member) => constantsAt(member, key)))
    .map((key) => {
      const values = objects.flatMap((member) => constantsAt(member, key))
      const membersWith = (value: unknown): Plan[] =>
        objects.filter((member) => constantsAt(member, key)!.includes(value))
      const members = new Map(values.map((value) => [value, membersWith(value)]))
      return { key, members, shared: values.length - members.size }
    })
  return tags.sort((a, b) => a.shared - b.shared)[0]
}

export class LazyUnionPlan implements UnionPlan {
  readonly kind = 'union'
  readonly members: Plan[]
  readonly exclusive: boolean
  readonly types: string[] | undefined
  private readonly toSend: Record<string, Plan[]> = {}
  private readonly toReceive: Record<string, Plan[]> = {}
  private found?: [UnionPlan['discriminator']]

  constructor(
    readonly shapes: Shape[],
    given: Plan[],
    exclusive: boolean,
  ) {
    this.members = given.flatMap((member) => (member.kind === 'union' ? member.members : member))
    this.exclusive = exclusive || given.some((member) => (member as UnionPlan).exclusive)
    const types = this.members.flatMap((member) => member.types)
    this.types = types.every((type) => type !== undefined) ? types : undefined
  }

  get discriminator(): UnionPlan['discriminator'] {
    // Where a codec takes part, an object's own properties say nothing of its member.
    const objects = (): Plan[] =>
      this.members.filter((member) => member.kind !== 'value' || allowsType(member, 'object'))
    return (this.found ??= [findDiscriminator(objects())])[0]
  }

  membersOfType(type: string, sending: boolean): Plan[] {
    return sending
      ? (this.toSend[type] ??= this.findToSend(type))
      : (this.toReceive[type] ??= this.members.filter(
          (member) => member.types?.map(onWire).includes(type) !== false,
        ))
  }

  /** One member only if a reader could take what that member sends for no other. */
  private findToSend(type: string): Plan[] {
    // Only a codec itself knows what it takes.
    const found = this.members.filter((member) =>
      member.kind === 'value' ? allowsType(member, type) : type !== 'null',
    )
    const sentAs = found[0]?.kind === 'value' ? [type] : found[0]?.types
    const alone = sentAs?.every((sent) => this.membersOfType(onWire(sent), false).length < 2)
    return found.length > 1 || alone ? found : this.members
  }
}
