// A plan is all that can be known of a schema before a value is seen. It is a tree of five kinds of
// node, one for each thing that can happen at a place in a value. `plan-for.ts` makes it, and
// `walk.ts` follows it.

import type { Codec, Shape } from '../shape.js'

export type Plan = ValuePlan | CodecPlan | UnionPlan | IntersectionPlan | ConditionalPlan

/** The keys that lead to a place in a value. */
export type Path = (string | number)[]

interface PlanBase {
  /** The shapes that a value here must pass. */
  readonly shapes: Shape[]
  /** The types that a value here may have, inside any codec; `undefined` for any. */
  readonly types: string[] | undefined
  /** Whether anything here or below converts or has a default. It is filled in when first asked. */
  converts?: boolean
}

/** A scalar, a list or an object, with nothing left to choose. */
export interface ValuePlan extends PlanBase {
  readonly kind: 'value'
  /** Each shape whose own keywords apply here. */
  readonly parts: Shape[]
  /** The only scalars that it takes, if it lists them. */
  readonly values: unknown[] | undefined
  /** Whether a part has `additionalProperties: false`. */
  readonly closed: boolean
  /** Whether an object may keep properties besides its `fields`. */
  readonly open: boolean
  /** The properties that no reader can do without. */
  readonly required: string[]
  /** The properties that its parts name. */
  readonly fields: PlannedField[]
  fieldAt(key: string): PlannedField | undefined
  /** The plan of a property that is not among `fields`; `undefined` if nothing declares it. */
  restFor(key: string): Plan | undefined
  /** How many of its first items have shapes of their own. */
  readonly tupleLength: number
  itemAt(index: number): Plan
}

export interface PlannedField {
  readonly key: string
  readonly plan: Plan
  /** Its default as it travels, or a function that gives one. */
  readonly defaultValue: unknown
}

/** A value that is encoded before it follows `inner`, and decoded after. */
export interface CodecPlan extends PlanBase {
  readonly kind: 'codec'
  readonly codec: Codec
  readonly inner: Plan
}

/** A choice among members. Each member holds the keywords that stand beside the union too. */
export interface UnionPlan extends PlanBase {
  readonly kind: 'union'
  readonly members: Plan[]
  /** Whether it is or holds a `oneOf`, where a value may pass only one member. */
  readonly exclusive: boolean
  /** The property whose constant tells its objects apart, and the members for each constant. */
  readonly discriminator: { key: string; members: Map<unknown, Plan[]> } | undefined
  /** The members that could take a value of one type, as a program holds it or as it travels. */
  membersOfType(type: string, sending: boolean): Plan[]
}

/**
 * Members that each take the whole value, and whose results are merged. Most intersections are one
 * `ValuePlan`; this is for those with a codec around one member, or with very many unions.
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
