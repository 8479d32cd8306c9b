// Two schemas are compared as a sender's and a reader's. For a request the old one sends and the
// new one reads, and for a response it is the other way round.

import type { Plan, ValuePlan } from '../../../shared/schema/plan/plan.js'
import { breaking, unsure, type Finding } from '../change.js'
import type { Carrier } from './judges.js'

/** A difference at one place. Its message goes after its path. */
export interface Gap extends Omit<Finding, 'example'> {
  readonly path: string[]
  /** For the place that is being compared, a wire value that is sent and not read. */
  readonly witness?: unknown
}

/** One comparison, as its parts see it. */
export interface Comparing {
  readonly isRequest: boolean
  readonly carrier: Carrier
  /** Whether the reader refuses a property that a closed object does not declare. */
  readonly isStrict: boolean
  gapsBetween(sent: Plan, read: Plan): Gap[]
  isSent(plan: Plan, wire: unknown): boolean
  /** The first of some wire values that passes a test, and is sent and not read. */
  witnessAmong<Wire>(
    guesses: Iterable<Wire>,
    sent: ValuePlan,
    read: Plan,
    test?: (wire: Wire) => boolean,
  ): unknown
}

export const here = (finding: Finding, witness?: unknown): Gap => ({
  ...finding,
  path: [],
  witness,
})

/** The gap for values that are sent and not read. Without a witness it is not sure, unless said. */
export function valuesGap(
  { isRequest }: Comparing,
  what: string,
  witness: unknown,
  isSure = witness !== undefined,
): Gap {
  const refusal = isSure ? 'no longer takes' : 'may no longer take'
  const message = `${isRequest ? refusal : 'may now be'} ${what}`
  return here((isSure ? breaking : unsure)('VALUES_CHANGED', message), witness)
}

/** Gaps of a property or an item, as gaps of what holds it. `wrap` puts a witness in a whole. */
export const inside = (key: string, gaps: Gap[], wrap: (witness: unknown) => unknown): Gap[] =>
  gaps.map((gap) => ({
    ...gap,
    path: [key, ...gap.path],
    witness: gap.witness === undefined ? undefined : wrap(gap.witness),
  }))

export const isTrouble = ({ level }: Gap): boolean => level !== 'safe'
