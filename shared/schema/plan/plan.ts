// A plan is all that can be known about a schema before a value is seen. It is a tree with five
// kinds of node. `plan-for.ts` builds it, and the other files here each answer questions about it.
import type { Codec, Shape } from '../shape.js'

export type Plan = ValuePlan | CodecPlan | UnionPlan | IntersectionPlan | ConditionalPlan

/** The keys that lead to a part of a value. */
export type Path = (string | number)[]

interface PlanBase {
  /** The shapes that a value must pass. Only `shared/schema` reads them. */
  readonly shapes: Shape[]
  /** The types that a value may have, inside any codec; `undefined` for any. */
  readonly types: string[] | undefined
  /** The cached result of `converts`. */
  converts?: boolean
  /** The cached result of `hasFallback`. */
  hasFallback?: boolean
  /** The cached result of `basePlanOf`. */
  base?: ValuePlan
}

/** A scalar, a list or an object, with nothing left to choose. */
export interface ValuePlan extends PlanBase {
  readonly kind: 'value'
  /** Each shape whose own keywords apply. Only `shared/schema` reads them. */
  readonly parts: Shape[]
  /** The only scalars that it allows, if it lists them. */
  readonly values: unknown[] | undefined
  /** Whether a part has `additionalProperties: false`. */
  readonly closed: boolean
  /** Whether an object may keep properties besides its `fields`. */
  readonly open: boolean
  /** The keys that a receiver requires. */
  readonly required: string[]
  /** The properties that its parts name. */
  readonly fields: PlannedField[]
  fieldAt(key: string): PlannedField | undefined
  /** The plan of a property that is not among `fields`; `undefined` if nothing declares it. */
  restFor(key: string): Plan | undefined
  /** How many of its first items have plans of their own. */
  readonly tupleLength: number
  itemAt(index: number): Plan
}

export interface PlannedField {
  readonly key: string
  readonly plan: Plan
  /** Its serialized default, or a function that returns one. */
  readonly defaultValue: unknown
  /** Whether its library requires the key, but allows `undefined`, which JSON leaves out. */
  readonly mayBeUndefined: boolean
}

/** A value that is encoded before it follows `inner`, and decoded after. */
export interface CodecPlan extends PlanBase {
  readonly kind: 'codec'
  readonly codec: Codec
  readonly inner: Plan
}

/** The property whose constant tells a union's objects apart, and the members for each constant. */
export interface Discriminator {
  readonly key: string
  readonly members: Map<unknown, Plan[]>
}

/** A choice among members. Each member also holds the keywords that stand beside the union. */
export interface UnionPlan extends PlanBase {
  readonly kind: 'union'
  readonly members: Plan[]
  /** Whether it is or holds a `oneOf`, where a value may pass only one member. */
  readonly exclusive: boolean
  /** The cached results of `membersOfType`, for receiving and for sending. */
  readonly byType: Record<string, Plan[]>[]
  /** The cached result of `discriminatorOf`. */
  discriminator?: [Discriminator | undefined]
}

/**
 * Members that each convert the whole value, and whose results are merged. Most intersections are
 * one `ValuePlan`; this is for those with a codec around one member, or with very many unions.
 */
export interface IntersectionPlan extends PlanBase {
  readonly kind: 'intersection'
  readonly members: Plan[]
}

/** Shapes that apply only to some values: `then`, `else` and `dependentSchemas`. */
export interface ConditionalPlan extends PlanBase {
  readonly kind: 'conditional'
  /** The plan of each `if`. */
  readonly conditions: Plan[]
  /** The plan for a value, once it is known which of the conditions it meets. */
  planWhen(met: boolean[]): Plan
}
