import { membersFor, seemsMet } from '../convert/score.js'
import {
  createContext,
  type WalkValidator,
  type WalkContext,
  type WalkOptions,
} from '../convert/context.js'
import { planFor } from '../plan/plan-for.js'
import type { ConditionalPlan, Plan, UnionPlan, ValuePlan } from '../plan/plan.js'
import { receiving } from '../convert/receive.js'
import { send } from '../convert/send.js'
import { hasType, otherKeys, allowsType } from '../plan/value-plan.js'
import { parseDate } from '../scalars/date.js'
import { gather, isFile, isObject, propertyOf, someShape, typeOf, type Shape } from '../shape.js'
import { toValidationSchema, type JsonSchema } from '../json-schema/to-json-schema.js'
import { hasLength, isWithin, rulesOf, type Rules } from './rules.js'

/**
 * Makes a check from a JSON Schema. A server compiles it; a browser, where `eval` may be forbidden,
 * interprets it.
 */
export type Compile = (schema: JsonSchema) => Test

type Test = (wire: unknown) => boolean

const AS_JSON = { sending: false }

const NEVER: Test = () => false

/** Whether what a value is decoded to depends on the conditions that it meets. */
const branchesConvert = ({ shapes }: ConditionalPlan): boolean =>
  someShape(
    gather(shapes).flatMap((part) => [part.then ?? {}, part.else ?? {}]),
    (shape) => shape['~codec'] || shape.type === 'Date' || shape.type === 'bigint',
  )

/** Whether a reader with no validator would decode a value by a branch that it does not take. */
const isMisread = (plan: ConditionalPlan, wire: unknown, met: boolean[]): boolean =>
  plan.conditions.some(
    (condition, index) => seemsMet(condition, wire, createContext(receiving, {})) !== met[index],
  ) && branchesConvert(plan)

/** Checks wire values against plans. It hands the validator only what `rules.ts` does not cover. */
export class PlanValidator implements WalkValidator {
  /** The validator that fills in no default, so that a property with one can be required. */
  readonly strict: PlanValidator
  private readonly tests = new WeakMap<Plan, Test>()
  private readonly compiled = new WeakMap<Plan, Test>()
  private verdicts?: Map<Plan, Map<unknown, boolean>>

  /** @param strict is given to make the validator of a side that receives */
  constructor(
    private readonly compile: Compile,
    strict?: PlanValidator,
  ) {
    this.strict = strict ?? this
  }

  get receiving(): boolean {
    return this.strict !== this
  }

  accepts(plan: Plan, wire: unknown): boolean {
    return this.testFor(plan)(wire)
  }

  /** The test of a plan, which is made on first use. */
  testFor(plan: Plan): Test {
    let test = this.tests.get(plan)
    if (!test) this.tests.set(plan, (test = this.makeTest(plan)))
    return test
  }

  membersPassed({ exclusive }: UnionPlan, members: Plan[], wire: unknown): Plan[] {
    const passed = members.filter((member) => this.acceptsOnce(member, wire))
    if (!exclusive) return passed
    // A member's own test does not ask whether the `oneOf` that holds it has a second match.
    const alone = passed.filter((member) => this.byValidator(member)(wire))
    if (alone.length < 2) return alone
    // A default must not let a second member take what is valid as it stands.
    const asItStands = alone.filter((member) => this.strict.accepts(member, wire))
    return asItStands.length ? asItStands : alone
  }

  conditionsMet(plan: ConditionalPlan, value: unknown, context: WalkContext): boolean[] {
    const { sending, medium, skipCodecs } = context
    // A condition is about what travels, before anything is left out of it.
    const wire = sending ? sendWhole(plan, value, { medium, skipCodecs }) : value
    const met = plan.conditions.map((condition) => this.strict.accepts(condition, wire))
    if (sending && context.filter === 'response' && isMisread(plan, wire, met)) {
      throw Error('would be decoded by another branch of its "if", which the client cannot test')
    }
    return met
  }

  /** The JSON Schema that the validator gets for some shapes. */
  jsonSchemaOf(shapes: Shape[]): JsonSchema {
    return toValidationSchema(shapes, this.receiving, (target, receiving) => {
      const validator = receiving ? this : this.strict
      const plan = planFor([target])
      return { check: (wire) => validator.acceptsOnce(plan, wire), error: () => 'is not valid' }
    })
  }

  /**
   * Each member of a recursive union would check the same children again, in time exponential in
   * their depth.
   */
  private acceptsOnce(plan: Plan, wire: unknown): boolean {
    if (!isObject(wire)) return this.accepts(plan, wire)
    const outermost = !this.verdicts
    const byPlan = (this.verdicts ??= new Map())
    const known = byPlan.get(plan) ?? byPlan.set(plan, new Map()).get(plan)
    try {
      if (!known.has(wire)) known.set(wire, this.accepts(plan, wire))
      return known.get(wire)
    } finally {
      if (outermost) this.verdicts = undefined
    }
  }

  private makeTest(plan: Plan): Test {
    switch (plan.kind) {
      case 'value': {
        const rules = rulesOf(plan, this.receiving)
        return rules ? this.byRules(plan, rules) : this.byValidator(plan)
      }
      case 'codec':
        return this.testFor(plan.inner)
      case 'union':
        return this.byMember(plan)
      case 'intersection':
        return (wire) => plan.members.every((member) => this.acceptsOnce(member, wire))
      case 'conditional':
        return this.byValidator(plan)
    }
  }

  private byValidator(plan: Plan): Test {
    let test = this.compiled.get(plan)
    if (!test) this.compiled.set(plan, (test = this.compile(this.jsonSchemaOf(plan.shapes))))
    return test
  }

  private byMember(union: UnionPlan): Test {
    return (wire) => {
      const members = membersFor(union, wire, AS_JSON)
      if (members.length === 1) return this.accepts(members[0], wire)
      return union.exclusive
        ? this.byValidator(union)(wire)
        : members.some((member) => this.acceptsOnce(member, wire))
    }
  }

  private byRules(plan: ValuePlan, rules: Rules): Test {
    if (plan.types?.includes('Date')) return (wire) => typeof wire === 'string' && !!parseDate(wire)
    // It has nothing to check, however deep the value is.
    if (!plan.parts.length) return () => true
    if (plan.types?.join() === 'object' && !plan.values) return this.byProperty(plan, rules)
    if (plan.types?.join() === 'integer' && !plan.values) {
      return (wire) => Number.isSafeInteger(wire) && isWithin(wire as number, rules.number)
    }
    const isValidObject = allowsType(plan, 'object') ? this.byProperty(plan, rules) : NEVER
    return (wire) => {
      if (!hasType(plan, wire)) return false
      if (typeof wire === 'string') return hasLength(wire, rules.length)
      if (typeof wire === 'number') {
        return isWithin(wire, rules.number) && (isFinite(wire) || !plan.types)
      }
      if (!Array.isArray(wire)) {
        return typeOf(wire) !== 'object' || (isFile(wire) ? !plan.types : isValidObject(wire))
      }
      return (
        isWithin(wire.length, rules.items) &&
        wire.every((item, index) => this.accepts(plan.itemAt(index), item))
      )
    }
  }

  private byProperty(plan: ValuePlan, { required }: Rules): Test {
    const unnamed = required.filter((key) => !plan.fieldAt(key))
    let fields: { key: string; test: Test; isNeeded: boolean }[] | undefined
    const passesRest = (object: Record<string, unknown>): boolean =>
      unnamed.every((key) => propertyOf(object, key) !== undefined) &&
      otherKeys(plan, object).every((key) => {
        const rest = plan.restFor(key)
        return rest ? this.accepts(rest, object[key]) : !plan.closed
      })
    const hasRest = plan.open || plan.closed || unnamed.length > 0
    return (wire) => {
      if (typeOf(wire) !== 'object' || isFile(wire)) return false
      const object = wire as Record<string, unknown>
      // A child's test is made only now, since a schema may recurse.
      fields ??= plan.fields.map(({ key, plan }) => ({
        key,
        test: this.testFor(plan),
        isNeeded: required.includes(key),
      }))
      for (const { key, test, isNeeded } of fields) {
        const item = propertyOf(object, key)
        if (item === undefined ? isNeeded : !test(item)) return false
      }
      return !hasRest || passesRest(object)
    }
  }
}

/** A value as it would travel with nothing left out; `undefined` if it cannot. */
export function sendWhole(plan: Plan, value: unknown, options: WalkOptions = {}): unknown {
  const wire = send(plan, value, options, () => undefined)
  if (typeOf(wire) !== 'object') return wire
  return Object.fromEntries(Object.entries(wire as object).filter(([, item]) => item !== undefined))
}
