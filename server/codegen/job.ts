import {
  asData,
  createContext,
  defaultFor,
  sending,
  walk,
  type Plan,
  type PlannedField,
  type ValuePlan,
  type WalkOptions,
} from '../../shared/schema/index.js'
import {
  exact,
  exactJson,
  PlanValidator,
  responseOptionsOf,
  type SchemaValidator,
} from '../../shared/schema/validation.js'

export type JobName = 'receive' | 'send' | 'send and check'

/** What generated code has to do, and the plain code that it delegates all unusual values to. */
export interface Job {
  readonly sending: boolean
  readonly options: WalkOptions
  /** Set where values are validated as well as converted. */
  readonly checks: PlanValidator | undefined
  /** Does the job for one part of a value. It throws if that is not valid. */
  delegate(plan: Plan, value: unknown, depth: number): unknown
  /** Decodes a default. */
  fill(field: PlannedField, depth: number): unknown
  /** The data to send for an object that has `toJSON`. */
  asData(plan: ValuePlan, object: Record<string, unknown>): unknown
}

/** The error has no details: the plain code starts over, and finds the reason. */
const INVALID = Error('Generated code has met a value that is not valid')

export function giveUp(): never {
  throw INVALID
}

export function createJob(validator: SchemaValidator, name: JobName): Job {
  const { planValidator, parse } = validator
  const isSending = name !== 'receive'
  const options = isSending ? responseOptionsOf(validator) : validator.options
  const checks = name === 'send' || parse ? undefined : planValidator
  const receiving = parse ? exactJson : exact
  const visitor = isSending ? sending : receiving
  function convert(plan: Plan, value: unknown, depth: number): unknown {
    const context = createContext(visitor, options)
    // The levels above count towards the limit on depth.
    context.path.length = depth
    return walk(plan, value, context)
  }
  const check = (plan: Plan, wire: unknown): unknown =>
    wire === undefined || checks?.accepts(plan, wire) === false ? giveUp() : wire
  return {
    sending: isSending,
    options,
    checks,
    delegate(plan, value, depth) {
      if (value === undefined) giveUp()
      return isSending
        ? check(plan, convert(plan, value, depth))
        : convert(plan, check(plan, value), depth)
    },
    fill: (field, depth) => convert(field.plan, defaultFor(field), depth),
    asData: (plan, object) => asData(plan, object, createContext(visitor, options)),
  }
}
