// Two schemas are compared as a sender's and a reader's. For a request the old one sends and the
// new one reads, and for a response it is the other way round.

import type { Plan, ValuePlan } from '../../../shared/schema/plan/plan.js'
import { breaking, unsure, type Finding } from '../change.js'
import type { Medium } from './validators.js'

/** A difference at one place. Its message goes after its path. */
export interface Incompatibility extends Omit<Finding, 'example'> {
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
    guesses: Iterable<Wire>,
    sent: ValuePlan,
    read: Plan,
    test?: (wire: Wire) => boolean,
  ): unknown
}

export const here = (finding: Finding, counterexample?: unknown): Incompatibility => ({
  ...finding,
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
  return here((isSure ? breaking : unsure)('VALUES_CHANGED', message), counterexample)
}

/** Gaps of a property or an item, as gaps of what holds it. `wrap` puts a witness in a whole. */
export const inside = (
  key: string,
  incompatibilities: Incompatibility[],
  wrap: (counterexample: unknown) => unknown,
): Incompatibility[] =>
  incompatibilities.map((found) => ({
    ...found,
    path: [key, ...found.path],
    counterexample: found.counterexample === undefined ? undefined : wrap(found.counterexample),
  }))

export const isUnsafe = ({ level }: Incompatibility): boolean => level !== 'safe'
