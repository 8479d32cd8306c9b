import { DEFAULT_LIMITS } from '../../shared/read/limits.js'
import { Reading, summarise, type Take } from '../../shared/read/reading.js'
import type { Checker } from '../../shared/schema/check/checker.js'
import { explain } from '../../shared/schema/check/explain.js'
import { sendWhole, Validator } from '../../shared/schema/check/validator.js'
import { habitsOf } from '../../shared/schema/libraries/library-of.js'
import { isOptional } from '../../shared/schema/libraries/typebox.js'
import { converts } from '../../shared/schema/plan/converts.js'
import { planFor } from '../../shared/schema/plan/plan-for.js'
import { fitsAsJson } from '../../shared/schema/plan/receive.js'
import { send } from '../../shared/schema/plan/send.js'
import {
  isObject,
  mayBeAbsent,
  someShape,
  typeOf,
  type Schema,
  type Shape,
} from '../../shared/schema/shape.js'
import { checkerOf } from '../common/checker-of.js'
import { GAVE_UP, runGenerated } from '../codegen/run-generated.js'
import { receiveJson } from '../codegen/receive-json.js'
import type { Fail } from './answer.js'

/** What a reading of a response has found wrong. */
export function faultIn({ issues, pending }: Reading): string | undefined {
  if (issues) return summarise(issues)
  return (
    pending &&
    'it has an async refinement, which a response cannot wait for, or a check or a decoder has thrown'
  )
}

/** Whether a library may take an object for another member of a union than the plan does. */
function overlaps(shape: Shape): boolean {
  const plan = (shape.anyOf ?? shape.oneOf) && planFor([shape])
  if (plan?.kind !== 'union') return false
  const objects = plan.tag ? [...plan.tag.members.values()] : [plan.membersOfType('object', false)]
  return [...objects, plan.membersOfType('array', false)].some((members) => members.length > 1)
}

/** A wire value, less the properties that another lacks. */
function prune(wire: unknown, model: unknown): unknown {
  if (!isObject(wire) || !isObject(model) || typeOf(wire) !== typeOf(model)) return wire
  if (Array.isArray(wire)) {
    // Which items have been left out is not known, so the model's stand in.
    return wire.length === model.length
      ? wire.map((item, index) => prune(item, model[index]))
      : model
  }
  if (wire instanceof Date) return wire
  const kept = Object.keys(wire).filter((key) => Object.hasOwn(model, key))
  return Object.fromEntries(kept.map((key) => [key, prune(wire[key], model[key])]))
}

/** Filters, encodes and checks the values of one response schema. */
export class JsonWriter {
  private readonly checker: Checker
  /**
   * Whether the library's parse may strip what the plan keeps: always, or where it passes the
   * value.
   */
  private readonly prunes: 'always' | 'if valid' | undefined

  constructor(
    private readonly schema: Schema,
    private readonly checks: boolean,
  ) {
    const { shape, standard } = (this.checker = checkerOf(schema, false))
    if (standard && habitsOf(schema).stripsMore) this.prunes = 'always'
    else if (standard && someShape([shape], overlaps)) this.prunes = 'if valid'
  }

  /** Whether the schema allows no body at all. */
  takesUndefined(): boolean {
    const { shape, standard } = this.checker
    if (!standard) return isOptional(this.schema) || mayBeAbsent(shape)
    const reading = new Reading('', DEFAULT_LIMITS)
    reading.ask('body', standard, undefined, () => {})
    return !faultIn(reading)
  }

  /** The value as it travels. */
  write(value: unknown, fail: Fail): unknown {
    const { checker, checks } = this
    let wire = runGenerated(checker, checks ? 'send and check' : 'send', value)
    if (wire === GAVE_UP) {
      wire = this.encode(value, fail)
      if (checks && checker.judge) this.check(checker.judge, value, wire, fail)
    }
    return checker.standard && (checks || this.prunes) ? this.askLibrary(wire, fail) : wire
  }

  private encode(value: unknown, fail: Fail): unknown {
    const { plan, judge } = this.checker
    return send(plan, value, { filter: 'response', judge }, (path, message) =>
      fail(`${['body', ...path].join('.')} ${message}`),
    )
  }

  private check(judge: Validator, value: unknown, wire: unknown, fail: Fail): void {
    const { plan, shape } = this.checker
    if (judge.accepts(plan, wire)) return
    // A keyword such as `required` may count a property that nothing declares, and that is left
    // out.
    const whole = sendWhole(plan, value)
    if (whole !== undefined && judge.accepts(plan, whole)) return
    const problems = explain(judge, shape, wire, DEFAULT_LIMITS.issues)
    fail(summarise(problems.map((problem) => ({ in: 'body', ...problem }))))
  }

  private askLibrary(wire: unknown, fail: Fail): unknown {
    const { checker, prunes } = this
    const reading = new Reading('', DEFAULT_LIMITS)
    let parsed: unknown
    const take: Take = (value) => (parsed = value)
    if (converts(checker.plan)) receiveJson(checker, wire, reading, take)
    else reading.ask('body', checker.standard!, wire, take)
    const fault = faultIn(reading)
    if (fault) return this.checks || prunes === 'always' ? fail(fault) : wire
    if (this.checks && habitsOf(this.schema).coerces && !fitsAsJson(checker.plan, wire)) {
      fail('has a value that fits only once it is coerced; send the type that the schema names')
    }
    return prunes ? prune(wire, this.encode(parsed, fail)) : wire
  }
}
