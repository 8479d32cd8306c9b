import { DEFAULT_LIMITS } from '../../shared/read/limits.js'
import { Validation, summarise, type OnValid } from '../../shared/read/validation.js'
import type { SchemaValidator } from '../../shared/schema/validation/schema-validator.js'
import { explain } from '../../shared/schema/validation/explain.js'
import { sendWhole, PlanValidator } from '../../shared/schema/validation/plan-validator.js'
import { traitsOf } from '../../shared/schema/libraries/library-of.js'
import { isOptional } from '../../shared/schema/libraries/typebox.js'
import { converts } from '../../shared/schema/plan/converts.js'
import { planFor } from '../../shared/schema/plan/plan-for.js'
import { fitsAsJson } from '../../shared/schema/convert/receive.js'
import { send } from '../../shared/schema/convert/send.js'
import {
  isObject,
  mayBeAbsent,
  someShape,
  typeOf,
  type Schema,
  type Shape,
} from '../../shared/schema/shape.js'
import { validatorOf } from '../common/validator-of.js'
import { GAVE_UP, runGenerated } from '../codegen/run-generated.js'
import { receiveJson } from '../codegen/receive-json.js'
import type { Fail } from './outgoing-response.js'

/** The error message from validating a response; `undefined` if it is valid. */
export function errorMessageOf({ issues, pending }: Validation): string | undefined {
  if (issues) return summarise(issues)
  return (
    pending &&
    'it has an async refinement, which a response cannot wait for, or a check or a decoder has thrown'
  )
}

/** Whether the schema library and the plan may pick different union members for an object. */
function overlaps(shape: Shape): boolean {
  const plan = (shape.anyOf ?? shape.oneOf) && planFor([shape])
  if (plan?.kind !== 'union') return false
  const objects = plan.discriminator
    ? [...plan.discriminator.members.values()]
    : [plan.membersOfType('object', false)]
  return [...objects, plan.membersOfType('array', false)].some((members) => members.length > 1)
}

/** Removes from a serialized value the properties that `model` lacks. */
function prune(wire: unknown, model: unknown): unknown {
  if (!isObject(wire) || !isObject(model) || typeOf(wire) !== typeOf(model)) return wire
  if (Array.isArray(wire)) {
    // If the lengths differ, there is no telling which items were dropped, so use the model's.
    return wire.length === model.length
      ? wire.map((item, index) => prune(item, model[index]))
      : model
  }
  if (wire instanceof Date) return wire
  const kept = Object.keys(wire).filter((key) => Object.hasOwn(model, key))
  return Object.fromEntries(kept.map((key) => [key, prune(wire[key], model[key])]))
}

/** Filters, encodes and validates the values of one response schema. */
export class JsonWriter {
  private readonly validator: SchemaValidator
  /**
   * Set if the library's parse may strip properties that the plan keeps. Says when to strip them
   * too: always, or only if the library accepts the value.
   */
  private readonly prunes: 'always' | 'if valid' | undefined

  constructor(
    private readonly schema: Schema,
    private readonly checkResponses: boolean,
  ) {
    const { shape, standard } = (this.validator = validatorOf(schema, false))
    if (standard && traitsOf(schema).stripsMore) this.prunes = 'always'
    else if (standard && someShape([shape], overlaps)) this.prunes = 'if valid'
  }

  /** Whether the schema allows no body at all. */
  acceptsUndefined(): boolean {
    const { shape, standard } = this.validator
    if (!standard) return isOptional(this.schema) || mayBeAbsent(shape)
    const validation = new Validation('', DEFAULT_LIMITS)
    validation.parse('body', standard, undefined, () => {})
    return !errorMessageOf(validation)
  }

  /** Returns the value as it is serialized. */
  write(value: unknown, fail: Fail): unknown {
    const { validator, checkResponses } = this
    let wire = runGenerated(validator, checkResponses ? 'send and check' : 'send', value)
    if (wire === GAVE_UP) {
      wire = this.encode(value, fail)
      if (checkResponses && validator.planValidator) {
        this.check(validator.planValidator, value, wire, fail)
      }
    }
    return validator.standard && (checkResponses || this.prunes)
      ? this.parseWithLibrary(wire, fail)
      : wire
  }

  private encode(value: unknown, fail: Fail): unknown {
    const { plan, planValidator } = this.validator
    return send(plan, value, { filter: 'response', planValidator }, (path, message) =>
      fail(`${['body', ...path].join('.')} ${message}`),
    )
  }

  private check(planValidator: PlanValidator, value: unknown, wire: unknown, fail: Fail): void {
    const { plan, shape } = this.validator
    if (planValidator.accepts(plan, wire)) return
    // A keyword such as `required` may count an undeclared property that the filter has removed.
    const whole = sendWhole(plan, value)
    if (whole !== undefined && planValidator.accepts(plan, whole)) return
    const issues = explain(planValidator, shape, wire, DEFAULT_LIMITS.issues)
    fail(summarise(issues.map((issue) => ({ in: 'body', ...issue }))))
  }

  private parseWithLibrary(wire: unknown, fail: Fail): unknown {
    const { validator, prunes } = this
    const validation = new Validation('', DEFAULT_LIMITS)
    let parsed: unknown
    const onValid: OnValid = (value) => (parsed = value)
    if (converts(validator.plan)) receiveJson(validator, wire, validation, onValid)
    else validation.parse('body', validator.standard!, wire, onValid)
    const error = errorMessageOf(validation)
    if (error) return this.checkResponses || prunes === 'always' ? fail(error) : wire
    if (this.checkResponses && traitsOf(this.schema).coerces && !fitsAsJson(validator.plan, wire)) {
      fail('has a value that fits only once it is coerced; send the type that the schema names')
    }
    return prunes ? prune(wire, this.encode(parsed, fail)) : wire
  }
}
