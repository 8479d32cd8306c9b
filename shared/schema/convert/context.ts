import type { CodecPlan, ConditionalPlan, Path, Plan, UnionPlan, ValuePlan } from '../plan/plan.js'

/** How one value goes through a plan. */
export interface WalkOptions {
  /**
   * What carries it, if not JSON. In `text` (a URL, a form or a header) numbers and booleans are
   * text too. History `state` holds dates and big integers as they are.
   */
  readonly medium?: 'text' | 'state'
  /**
   * How undeclared properties are left out; by default they stay. A `request` keeps them in a
   * closed object, whose reader refuses them, and keeps what each fitting member of a union
   * declares. A `response` keeps neither.
   */
  readonly filter?: 'request' | 'response'
  readonly defaults?: boolean
  readonly skipCodecs?: boolean
  /** Given by a side that has a validator. Without it, a choice goes by structure alone. */
  readonly planValidator?: WalkValidator
}

export interface WalkValidator {
  /** Those of a union's members that a wire value passes. */
  membersPassed(union: UnionPlan, members: Plan[], wire: unknown): Plan[]
  /** Which of a plan's conditions a value meets. */
  conditionsMet(plan: ConditionalPlan, value: unknown, context: WalkContext): boolean[]
}

/** What sending and receiving do differently. */
export interface Visitor {
  readonly sending: boolean
  value(plan: ValuePlan, value: unknown, context: WalkContext): unknown
  codec(plan: CodecPlan, value: unknown, context: WalkContext): unknown
  /** For a value that more than one member of a union could take. */
  overlap(union: UnionPlan, members: Plan[], value: unknown, context: WalkContext): unknown
}

/** A value on its way. */
export interface WalkContext extends WalkOptions {
  readonly visitor: Visitor
  /** From the program's values to the wire's. Otherwise the reverse. */
  readonly sending: boolean
  /** It is being tested against an `if`. */
  readonly isTest: boolean
  /** Where it has got to. After an error, where that was thrown. */
  readonly path: Path
  /** What has been tried, by value and by plan. */
  readonly tried: { by?: Map<unknown, Map<Plan, Record<string, Outcome>>> }
}

/** Every pass has the same fields, which keeps a walk fast. */
export const createContext = (
  visitor: Visitor,
  { medium, filter, defaults, skipCodecs, planValidator }: WalkOptions,
): WalkContext => ({
  visitor,
  sending: visitor.sending,
  medium,
  filter,
  defaults,
  skipCodecs,
  planValidator,
  isTest: false,
  path: [],
  tried: {},
})

/** What came of trying something: a value, or an error and where below it was thrown. */
export interface Outcome {
  readonly value?: unknown
  readonly error?: unknown
  readonly path?: Path
}

export type Step<Result = unknown> = (plan: Plan, value: unknown, context: WalkContext) => Result

/** No reader takes this many levels, and a cycle has no end. */
export const MOST_LEVELS = 500

/** Takes a step on a property or an item. */
export function stepInto<Result>(
  step: Step<Result>,
  key: string | number,
  plan: Plan,
  value: unknown,
  context: WalkContext,
): Result {
  if (context.path.push(key) > MOST_LEVELS) throw Error('is nested too deeply')
  if (key === '__proto__') throw Error('cannot be a key')
  if (value === undefined) throw Error('is undefined')
  const result = step(plan, value, context)
  context.path.pop()
  return result
}

/**
 * Tries some work on a plan and a value, and remembers how it ended. Without that, a recursive
 * union would try 2^depth members.
 *
 * @param name tells different work on the same plan and value apart
 */
export function tryOnce(
  name: string,
  plan: Plan,
  value: unknown,
  { path, tried }: WalkContext,
  work: () => unknown,
): Outcome {
  const byValue = (tried.by ??= new Map())
  const byPlan = byValue.get(value) ?? byValue.set(value, new Map()).get(value)
  const byName = byPlan.get(plan) ?? byPlan.set(plan, {}).get(plan)
  const depth = path.length
  try {
    return (byName[name] ??= { value: work() })
  } catch (error) {
    return (byName[name] = { error, path: path.splice(depth) })
  }
}

/** An outcome's value. If it has an error instead, this throws it from where it was thrown. */
export function unwrap({ value, error, path }: Outcome, context: WalkContext): unknown {
  if (!path) return value
  context.path.push(...path)
  throw error
}
