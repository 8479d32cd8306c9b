// Two schemas are compared as a sender's and a reader's. For a request the old one sends and the
// new one reads, and for a response it is the other way round.

import type { Plan, ValuePlan } from '../../../shared/schema/plan/plan.js'
import { breaking, unsure, type RouteChange } from '../change.js'
import type { Medium } from './validators.js'

/** A difference at one place. Its message goes after its path. */
export interface Incompatibility extends Omit<RouteChange, 'example'> {
  readonly path: string[]
  /** For the place that is being compared, a wire value that is sent and not read. */
  readonly counterexample?: unknown
}

/** One comparison, as its parts see it. */
export interface ComparisonContext {
  readonly isRequest: boolean
  readonly medium: Medium
  /** Whether the reader refuses a property that a closed object does not declare. */
  readonly isStrict: boolean
  compare(sent: Plan, read: Plan): Incompatibility[]
  isSent(plan: Plan, wire: unknown): boolean
  /** The first of some wire values that passes a test, and is sent and not read. */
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

/** The gap for values that are sent and not read. Without a witness it is not sure, unless said. */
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

/** Gaps of a property or an item, as gaps of what holds it. `wrap` puts a witness in a whole. */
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
