import { DEFAULT_LIMITS } from '../../shared/read/limits.js'
import { summarise, Validation, type OnValid } from '../../shared/read/validation.js'
import {
  converts,
  hasOverlappingMembers,
  isOptionalResponse,
  send,
  type Schema,
} from '../../shared/schema/index.js'
import {
  explain,
  matchesAsJson,
  parseDecoded,
  responseOptionsOf,
  sendWhole,
  traitsOf,
  type SchemaValidator,
} from '../../shared/schema/validation.js'
import { isObject, typeOf } from '../../shared/values.js'
import { receiveJson } from '../codegen/receive-json.js'
import { GAVE_UP, runGenerated } from '../codegen/run-generated.js'
import { validatorOf } from '../common/validator-of.js'
import type { Fail } from './outgoing-response.js'

/** The error message from validating a response; `undefined` if it is valid. */
export function errorMessageOf({ issues, pending }: Validation): string | undefined {
  if (issues) return summarise(issues)
  return pending && 'it has an async refinement, which a response cannot wait for'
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
    const { plan, parse } = (this.validator = validatorOf(schema, false))
    if (parse && traitsOf(schema).stripsMore) this.prunes = 'always'
    // The library may pick another member of a union than the plan does.
    else if (parse && hasOverlappingMembers(plan)) this.prunes = 'if valid'
  }

  /** Whether the schema allows no body at all. */
  acceptsUndefined(): boolean {
    const { parse } = this.validator
    if (!parse) return isOptionalResponse(this.schema)
    const validation = new Validation('', DEFAULT_LIMITS)
    validation.settle('body', parseDecoded(parse, undefined, 1), () => {})
    return !errorMessageOf(validation)
  }

  /** Returns the value as it is serialized. */
  write(value: unknown, fail: Fail): unknown {
    const { validator, checkResponses } = this
    let wire = runGenerated(validator, checkResponses ? 'send and check' : 'send', value)
    if (wire === GAVE_UP) {
      wire = this.encode(value, fail)
      if (checkResponses && !validator.parse) this.check(value, wire, fail)
    }
    return validator.parse && (checkResponses || this.prunes)
      ? this.parseWithLibrary(wire, fail)
      : wire
  }

  private encode(value: unknown, fail: Fail): unknown {
    return send(this.validator.plan, value, responseOptionsOf(this.validator), (path, message) =>
      fail(`${['body', ...path].join('.')} ${message}`),
    )
  }

  private check(value: unknown, wire: unknown, fail: Fail): void {
    const { plan, planValidator } = this.validator
    if (planValidator.accepts(plan, wire)) return
    // A keyword such as `required` may count an undeclared property that the filter has removed.
    const whole = sendWhole(plan, value)
    if (whole !== undefined && planValidator.accepts(plan, whole)) return
    const issues = explain(planValidator, plan, wire, DEFAULT_LIMITS.issues)
    fail(summarise(issues.map((issue) => ({ in: 'body', ...issue }))))
  }

  private parseWithLibrary(wire: unknown, fail: Fail): unknown {
    const { validator, prunes } = this
    const validation = new Validation('', DEFAULT_LIMITS)
    let parsed: unknown
    const onValid: OnValid = (value) => (parsed = value)
    if (converts(validator.plan)) receiveJson(validator, wire, validation, onValid)
    else {
      validation.settle(
        'body',
        parseDecoded(validator.parse!, wire, DEFAULT_LIMITS.issues),
        onValid,
      )
    }
    const error = errorMessageOf(validation)
    if (error) return this.checkResponses || prunes === 'always' ? fail(error) : wire
    if (
      this.checkResponses &&
      traitsOf(this.schema).coerces &&
      !matchesAsJson(validator.plan, wire)
    ) {
      fail('has a value that fits only once it is coerced; send the type that the schema names')
    }
    return prunes ? prune(wire, this.encode(parsed, fail)) : wire
  }
}
