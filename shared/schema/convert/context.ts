import { isObject } from '../../values.js'
import { isMemoizing, memoize } from '../memo.js'
import type { CodecPlan, ConditionalPlan, Path, Plan, UnionPlan, ValuePlan } from '../plan/plan.js'

/** How a value is converted. */
export interface WalkOptions {
  /**
   * The format, if not JSON. In `text` (a URL, a form or a header) numbers and booleans are text
   * too. History `state` holds dates and big integers as they are.
   */
  readonly medium?: 'text' | 'state'
  /**
   * How undeclared properties are stripped; by default they stay. A `request` keeps them in a
   * closed object, for the receiver to reject, and keeps what each matching member of a union
   * declares. A `response` keeps neither.
   */
  readonly filter?: 'request' | 'response'
  /**
   * What an absent property is filled with. A Standard Schema library fills in its own defaults,
   * but needs the key of a required property that holds `undefined`.
   */
  readonly fill?: 'defaults' | 'undefined'
  readonly skipCodecs?: boolean
  /** Without it, members and branches are chosen by structure alone. */
  readonly validator?: WalkValidator
}

export interface WalkValidator {
  /** Those of a union's members that accept a serialized value. */
  membersPassed(union: UnionPlan, members: Plan[], wire: unknown): Plan[]
  /** Which of a plan's conditions a value meets. */
  conditionsMet(plan: ConditionalPlan, value: unknown, context: WalkContext): boolean[]
}

/** What sending and receiving do differently. */
export interface Visitor {
  readonly sending: boolean
  value(plan: ValuePlan, value: unknown, context: WalkContext): unknown
  codec(plan: CodecPlan, value: unknown, context: WalkContext): unknown
  /** For a value that more than one member of a union could accept. */
  overlap(union: UnionPlan, members: Plan[], value: unknown, context: WalkContext): unknown
}

/** The state of one walk. */
export interface WalkContext extends WalkOptions {
  readonly visitor: Visitor
  /** Whether the value is being tested against an `if`. */
  readonly isTest: boolean
  /** The keys that lead to the current value. After an error, to where that was thrown. */
  readonly path: Path
}

/** Every context has the same fields, which keeps a walk fast. */
export const createContext = (
  visitor: Visitor,
  { medium, filter, fill, skipCodecs, validator }: WalkOptions,
): WalkContext => ({
  visitor,
  medium,
  filter,
  fill,
  skipCodecs,
  validator,
  isTest: false,
  path: [],
})

/** The result of an attempt: a value, or an error and the path below it at which it was thrown. */
export interface Outcome {
  readonly value?: unknown
  readonly error?: unknown
  readonly path?: Path
}

export type Step<Result = unknown> = (plan: Plan, value: unknown, context: WalkContext) => Result

/** No receiver accepts this many levels, and a cyclic value must end somewhere. */
export const MOST_LEVELS = 500

/** Applies a step to a property or an item. */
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
  const result =
    isMemoizing() && isObject(value)
      ? (unwrap(tryStep(step, plan, value, context), context) as Result)
      : step(plan, value, context)
  context.path.pop()
  return result
}

/** Runs some work that may throw, and leaves the path as it was. */
export function attempt({ path }: WalkContext, work: () => unknown): Outcome {
  const depth = path.length
  try {
    return { value: work() }
  } catch (error) {
    return { error, path: path.splice(depth) }
  }
}

/** Attempts a step, with its outcome memoized. */
export function tryStep(step: Step, plan: Plan, value: unknown, context: WalkContext): Outcome {
  const { visitor, medium, filter, fill, skipCodecs, validator, isTest } = context
  return memoize(
    [plan, step, visitor, medium, filter, fill, skipCodecs, validator, isTest],
    value,
    () => attempt(context, () => step(plan, value, context)),
  )
}

/** An outcome's value. If it has an error instead, this throws it at its path. */
export function unwrap({ value, error, path }: Outcome, context: WalkContext): unknown {
  if (!path) return value
  context.path.push(...path)
  throw error
}
