import type { Checker } from '../../shared/schema/check/checker.js'
import { exact, exactJson } from '../../shared/schema/check/receive-strictly.js'
import { Validator } from '../../shared/schema/check/validator.js'
import { asData } from '../../shared/schema/plan/fit.js'
import { createPass, type Way } from '../../shared/schema/plan/pass.js'
import type { Plan, PlannedField, ValuePlan } from '../../shared/schema/plan/plan.js'
import { sending } from '../../shared/schema/plan/send.js'
import { start } from '../../shared/schema/plan/walk.js'

export type JobName = 'receive' | 'send' | 'send and check'

/** What generated code has to do, and the plain code that it hands all unusual values to. */
export interface Job {
  readonly sending: boolean
  readonly way: Way
  /** Given where values are checked as well as converted. */
  readonly checks: Validator | undefined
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

export function createJob({ judge, way: receivingWay }: Checker, name: JobName): Job {
  const isSending = name !== 'receive'
  const way: Way = isSending ? { filter: 'response', judge } : receivingWay
  const checks = name === 'send' ? undefined : judge
  const receiving = judge ? exact : exactJson
  const direction = isSending ? sending : receiving
  const convert = (plan: Plan, value: unknown): unknown =>
    start(direction, plan, value, way, giveUp)
  const check = (plan: Plan, wire: unknown): unknown =>
    wire === undefined || checks?.accepts(plan, wire) === false ? giveUp() : wire
  return {
    sending: isSending,
    way,
    checks,
    delegate(plan, value) {
      if (value === undefined) giveUp()
      return isSending ? check(plan, convert(plan, value)) : convert(plan, check(plan, value))
    },
    fill: ({ plan, fallback }) =>
      convert(plan, typeof fallback === 'function' ? fallback() : fallback),
    asData: (plan, object) => asData(plan, object, createPass(direction, way)),
  }
}
