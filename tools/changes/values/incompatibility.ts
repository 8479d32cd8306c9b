// Two schemas are compared as a sender's and a reader's. For a request the old one sends and the
// new one reads, and for a response it is the other way round.

import type { Plan, ValuePlan } from '../../../shared/schema/index.js'
import { breaking, unsure, type RouteChange } from '../change.js'
import type { Medium } from './validators.js'

/** A difference at one path. Its message is printed after the path. */
export interface Incompatibility extends Omit<RouteChange, 'example'> {
  readonly path: string[]
  /** A serialized value of the schema being compared that can be sent, and that is rejected. */
  readonly counterexample?: unknown
}

/** The state and operations that the steps of one comparison share. */
export interface ComparisonContext {
  readonly isRequest: boolean
  readonly medium: Medium
  /** Whether the reader rejects a property that a closed object does not declare. */
  readonly isStrict: boolean
  compare(sent: Plan, read: Plan): Incompatibility[]
  isSent(plan: Plan, wire: unknown): boolean
  /** The first candidate that passes `test`, is valid for the sender, and fails for the reader. */
  findCounterexample<Wire>(
    candidates: Iterable<Wire>,
    sent: ValuePlan,
    read: Plan,
    test?: (wire: Wire) => boolean,
  ): unknown
}

export const atRoot = (change: RouteChange, counterexample?: unknown): Incompatibility => ({
  ...change,
  path: [],
  counterexample,
})

/**
 * The incompatibility for values that the sender can produce and the reader rejects. Without a
 * counterexample it is `unsure`, unless `isSure` is set.
 */
export function incompatibleValues(
  { isRequest }: ComparisonContext,
  what: string,
  counterexample: unknown,
  isSure = counterexample !== undefined,
): Incompatibility {
  const verb = isSure ? 'no longer takes' : 'may no longer take'
  const message = `${isRequest ? verb : 'may now be'} ${what}`
  return atRoot((isSure ? breaking : unsure)('VALUES_CHANGED', message), counterexample)
}

/**
 * Moves the incompatibilities of a property or an item up to its parent. `wrap` embeds a
 * counterexample in a value of the parent.
 */
export const underKey = (
  key: string,
  results: Incompatibility[],
  wrap: (counterexample: unknown) => unknown,
): Incompatibility[] =>
  results.map((result) => ({
    ...result,
    path: [key, ...result.path],
    counterexample: result.counterexample === undefined ? undefined : wrap(result.counterexample),
  }))

export const isUnsafe = ({ level }: Incompatibility): boolean => level !== 'safe'
