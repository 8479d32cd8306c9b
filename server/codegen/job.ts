import type { SchemaValidator } from '../../shared/schema/validation/schema-validator.js'
import { exact, exactJson } from '../../shared/schema/validation/receive-strictly.js'
import { PlanValidator } from '../../shared/schema/validation/plan-validator.js'
import { asData } from '../../shared/schema/convert/score.js'
import { createContext, type WalkOptions } from '../../shared/schema/convert/context.js'
import type { Plan, PlannedField, ValuePlan } from '../../shared/schema/plan/plan.js'
import { sending } from '../../shared/schema/convert/send.js'
import { start } from '../../shared/schema/convert/walk.js'

export type JobName = 'receive' | 'send' | 'send and check'

/** What generated code has to do, and the plain code that it hands all unusual values to. */
export interface Job {
  readonly sending: boolean
  readonly options: WalkOptions
  /** Given where values are checked as well as converted. */
  readonly checks: PlanValidator | undefined
  /** Does the job for one place in a value. It throws if the value is not valid. */
  delegate(plan: Plan, value: unknown): unknown
  /** Decodes a default. */
  fill(field: PlannedField): unknown
  /** What is sent for an object that has `toJSON`. */
  asData(plan: ValuePlan, object: Record<string, unknown>): unknown
}

/** What is thrown says nothing: the plain code then starts over, and finds the reason. */
const INVALID = Error('Generated code has met a value that is not valid')

export function giveUp(): never {
  throw INVALID
}

export function createJob(
  { planValidator, options: receivingOptions }: SchemaValidator,
  name: JobName,
): Job {
  const isSending = name !== 'receive'
  const options: WalkOptions = isSending ? { filter: 'response', planValidator } : receivingOptions
  const checks = name === 'send' ? undefined : planValidator
  const receiving = planValidator ? exact : exactJson
  const visitor = isSending ? sending : receiving
  const convert = (plan: Plan, value: unknown): unknown =>
    start(visitor, plan, value, options, giveUp)
  const check = (plan: Plan, wire: unknown): unknown =>
    wire === undefined || checks?.accepts(plan, wire) === false ? giveUp() : wire
  return {
    sending: isSending,
    options,
    checks,
    delegate(plan, value) {
      if (value === undefined) giveUp()
      return isSending ? check(plan, convert(plan, value)) : convert(plan, check(plan, value))
    },
    fill: ({ plan, defaultValue }) =>
      convert(plan, typeof defaultValue === 'function' ? defaultValue() : defaultValue),
    asData: (plan, object) => asData(plan, object, createContext(visitor, options)),
  }
}
