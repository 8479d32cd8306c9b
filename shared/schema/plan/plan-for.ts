import { isObject } from '../../values.js'
import { shapeOf } from '../libraries/shape-of.js'
import { declaresProperties, gather, someInPlace, type Schema, type Shape } from '../shape.js'
import type { Plan, UnionPlan, ValuePlan } from './plan.js'
import { LazyValuePlan, scalarsOf, typesOf } from './value-plan.js'

/**
 * What an outer node has already planned: a codec, a union, conditions, `nullable`, or a part.
 */
type Settled = unknown[]

interface Condition {
  readonly if?: Shape
  readonly then?: Shape
  readonly else?: Shape
}

/** Declares an empty set of properties, so that an object does not count as open. */
const SEAL: Shape = { properties: {} }

/** The member that `nullable` stands for. */
const NULL: Shape = { type: 'null', '~nullable': true }

/** Each union on one value multiplies its plans, so past this many they are planned apart. */
const MOST_UNIONS = 3

/** A schema with many conditions has more outcomes than are worth keeping. */
const MOST_OUTCOMES = 64

/**
 * Whether a shape describes a value's type or contents. A lone `required` only constrains it.
 */
const describes = (shape: Shape | undefined): boolean =>
  someInPlace(
    shape,
    (part) =>
      part.type ?? scalarsOf([part]) ?? part.items ?? part['~codec'] ?? declaresProperties(part),
  )

const declaresAny = (shapes: (Shape | undefined)[]): boolean =>
  shapes.some((shape) => someInPlace(shape, declaresProperties))

const propertiesOf = (shapes: Shape[]): [string, Shape][] =>
  gather(shapes).flatMap((part) => Object.entries(part.properties ?? {}))

/** A shape's unions, less an enum, and less those that only constrain. */
const unionsOf = (shape: Shape): Shape[][] =>
  scalarsOf([shape])
    ? []
    : [shape.anyOf ?? [], shape.oneOf ?? []].filter((members) => members.some(describes))

function conditionsOf(shape: Shape): Condition[] {
  const dependents = Object.entries({ ...shape.dependencies, ...shape.dependentSchemas }).map(
    ([key, then]): Condition => ({
      if: { required: [key] },
      then,
    }),
  )
  return [shape, ...dependents].filter(
    (condition) => condition.if !== undefined && [condition.then, condition.else].some(describes),
  )
}

/** A codec converts the whole value, so it is planned apart from other codecs and properties. */
function planCodecs(shapes: Shape[], parts: Shape[], coded: Shape[], settled: Settled): Plan {
  const apart = parts.some((part) => !coded.includes(part) && declaresProperties(part))
    ? parts
    : coded
  const members = coded.map((shape): Plan => {
    const codec = shape['~codec']!
    const inner = plan(shapes, [...settled, codec, ...apart.filter((part) => part !== shape)])
    return { kind: 'codec', shapes, types: inner.types, codec, inner }
  })
  if (apart === parts) members.push(plan(shapes, [...settled, ...coded]))
  return members.length > 1
    ? { kind: 'intersection', shapes, types: members[0].types, members }
    : members[0]
}

/** A union of some plans. One that is itself a union is flattened. */
function unionOf(shapes: Shape[], plans: Plan[], isOneOf: boolean): UnionPlan {
  const members = plans.flatMap((member) => (member.kind === 'union' ? member.members : member))
  const types = members.flatMap((member) => member.types)
  return {
    kind: 'union',
    shapes,
    types: types.every((type) => type !== undefined) ? types : undefined,
    members,
    exclusive: isOneOf || plans.some((member) => (member as UnionPlan).exclusive),
    byType: [{}, {}],
  }
}

function planUnions(shapes: Shape[], parts: Shape[], unions: Shape[][], settled: Settled): Plan {
  if (unions.length > MOST_UNIONS) {
    const sealed = declaresAny(unions.flat()) ? [...shapes, SEAL] : shapes
    const members = unions.map((own) =>
      plan(sealed, [...settled, ...unions.filter((union) => union !== own)]),
    )
    return { kind: 'intersection', shapes, types: typesOf(parts), members }
  }
  const [union] = unions
  const members = union.map((member) => {
    // `Any` is open on purpose. A member with `required` alone must not open its siblings' object.
    const constrains = gather([member]).some((part) => part.required) && !declaresAny([member])
    return plan(
      [...shapes, member, ...(constrains && declaresAny(union) ? [SEAL] : [])],
      [...settled, union],
    )
  })
  return unionOf(
    shapes,
    members,
    parts.some((part) => part.oneOf === union),
  )
}

/** The shapes that apply once it is known which conditions a value meets. */
function shapesWhen(shapes: Shape[], conditions: Condition[], met: boolean[]): Shape[] {
  const taken = conditions.flatMap<Shape>(
    (condition, index) => (met[index] ? condition.then : condition.else) ?? [],
  )
  const all = [...shapes, ...taken]
  const branches = conditions.flatMap((condition) => [condition.then, condition.else])
  if (!declaresAny([...shapes, ...branches])) return all
  // An `if` that holds declares its properties too, but must not narrow those that others declare.
  const declared = Object.fromEntries(propertiesOf(all))
  const tested = propertiesOf(
    conditions.flatMap<Shape>((condition, index) => (met[index] ? condition.if! : [])),
  )
  return [...all, { properties: Object.fromEntries(tested.filter(([key]) => !declared[key])) }]
}

function planConditions(shapes: Shape[], parts: Shape[], holders: Shape[], settled: Settled): Plan {
  const conditions = holders.flatMap(conditionsOf)
  const inside = [...settled, ...holders.map((holder) => holder['~serial'])]
  const outcomes = new Map<string, Plan>()
  return {
    kind: 'conditional',
    shapes,
    types: typesOf(parts),
    conditions: conditions.map((condition) => plan([condition.if!], [])),
    planWhen(met) {
      const key = met.join()
      if (outcomes.size > MOST_OUTCOMES) outcomes.clear()
      if (!outcomes.has(key)) outcomes.set(key, plan(shapesWhen(shapes, conditions, met), inside))
      return outcomes.get(key)!
    },
  }
}

/** Makes the node for the first thing that is not yet settled, and plans the rest inside it. */
function plan(shapes: Shape[], settled: Settled): Plan {
  const isNew = (thing: unknown): boolean => !settled.includes(thing)
  const isCoded = ({ '~codec': codec }: Shape): boolean => !!codec && isNew(codec)
  const parts = gather(shapes, (shape) => !isCoded(shape)).filter(isNew)

  if (parts.some((part) => part.nullable) && isNew(NULL)) {
    const members = [plan(shapes, [...settled, NULL]), new LazyValuePlan(shapes, [NULL], planFor)]
    return unionOf(shapes, members, false)
  }
  const coded = parts.filter(isCoded)
  if (coded.length) return planCodecs(shapes, parts, coded, settled)
  const unions = parts.flatMap(unionsOf).filter(isNew)
  if (unions.length) return planUnions(shapes, parts, unions, settled)
  const holders = parts.filter((part) => isNew(part['~serial']) && conditionsOf(part).length)
  if (holders.length) return planConditions(shapes, parts, holders, settled)
  return new LazyValuePlan(shapes, parts, planFor)
}

const plans = new WeakMap<Shape, Map<string, Plan>>()

/** The target of a shape that is only a reference, so that all such references share one plan. */
const resolve = (shape: Shape): Shape =>
  shape['~target'] && Object.keys(shape['~source']!).length === 1 ? shape['~target'] : shape

/** The plan for a value to which all of some shapes apply. With none, it accepts any value. */
export function planFor(given: Shape[]): Plan {
  const shapes = given.map(resolve)
  const first = shapes.find(isObject) ?? SEAL
  const known = plans.get(first) ?? plans.set(first, new Map()).get(first)!
  const key = shapes.map((shape) => shape['~serial'] ?? shape).join()
  if (!known.has(key)) known.set(key, plan(shapes, []))
  return known.get(key)!
}

/** A schema's plan, which is made on first use. */
export const planOf = (schema: Schema): Plan => planFor([shapeOf(schema)])

/** What applies to every value of a plan: its keywords, less its codecs, unions and conditions. */
export const basePlanOf = (plan: Plan): ValuePlan =>
  plan.kind === 'value'
    ? plan
    : (plan.base ??= new LazyValuePlan(plan.shapes, gather(plan.shapes), planFor))
