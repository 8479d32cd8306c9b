import { isFile, isObject, propertyOf, typeOf } from '../../values.js'
import {
  createContext,
  type WalkContext,
  type WalkOptions,
  type WalkValidator,
} from '../convert/context.js'
import { receiving } from '../convert/receive.js'
import { seemsMet } from '../convert/score.js'
import { send } from '../convert/send.js'
import { toValidationSchema, type JsonSchema } from '../json-schema/to-json-schema.js'
import { isMemoizing, memoize, withMemo } from '../memo.js'
import { brokenBound, hasLength, itemBoundsOf } from '../plan/bounds.js'
import { isEncoded } from '../plan/converts.js'
import { membersFor } from '../plan/members.js'
import { planFor } from '../plan/plan-for.js'
import type { ConditionalPlan, Plan, UnionPlan, ValuePlan } from '../plan/plan.js'
import { allowsType, hasType, otherKeys } from '../plan/value-plan.js'
import { parseDate } from '../scalars/date.js'
import { gather, someShape, type Shape } from '../shape.js'
import { rulesOf, type Rules } from './rules.js'

/**
 * Makes a test from a JSON Schema. A server compiles it; a browser, where `eval` may be forbidden,
 * interprets it.
 */
export type Compile = (schema: JsonSchema) => Test

type Test = (wire: unknown) => boolean

/** A union's members are tested directly, since the union's own result is memoized. */
interface Tests {
  readonly direct: Test
  readonly memoized: Test
}

const NEVER: Test = () => false

/** Whether what a value is decoded to depends on the conditions that it meets. */
const branchesConvert = ({ shapes }: ConditionalPlan): boolean =>
  someShape(
    gather(shapes).flatMap((part) => [part.then ?? {}, part.else ?? {}]),
    isEncoded,
  )

/** Whether a receiver with no validator would decode a value by the wrong branch. */
const isMisread = (plan: ConditionalPlan, wire: unknown, met: boolean[]): boolean =>
  plan.conditions.some(
    (condition, index) => seemsMet(condition, wire, createContext(receiving, {})) !== met[index],
  ) && branchesConvert(plan)

/** A test whose results for lists and objects are memoized while a union is being decided. */
const memoized =
  (test: Test): Test =>
  (wire) =>
    isMemoizing() && isObject(wire) ? memoize([test], wire, () => test(wire)) : test(wire)

/** Validates serialized values by plans. It leaves to typebox only what `rules.ts` does not cover. */
export class PlanValidator implements WalkValidator {
  /** The validator that allows for no default, so that a property with one can be required. */
  readonly strict: PlanValidator
  private readonly tests = new WeakMap<Plan, Tests>()
  private readonly compiled = new WeakMap<Plan, Test>()

  /** @param strict is passed to make the validator of a side that receives */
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
    return this.testsFor(plan).memoized
  }

  membersPassed({ exclusive }: UnionPlan, members: Plan[], wire: unknown): Plan[] {
    const passed = members.filter((member) => this.testsFor(member).direct(wire))
    if (!exclusive) return passed
    // A member's own test does not ask whether the `oneOf` that holds it has a second match.
    const alone = passed.filter((member) => this.byTypebox(member)(wire))
    if (alone.length < 2) return alone
    // A default must not let a second member accept what is valid without it.
    const withoutDefaults = alone.filter((member) => this.strict.accepts(member, wire))
    return withoutDefaults.length ? withoutDefaults : alone
  }

  conditionsMet(plan: ConditionalPlan, value: unknown, context: WalkContext): boolean[] {
    const { visitor, medium, skipCodecs } = context
    // A condition tests the serialized value, before anything is stripped from it.
    const wire = visitor.sending ? sendWhole(plan, value, { medium, skipCodecs }) : value
    const met = plan.conditions.map((condition) => this.strict.accepts(condition, wire))
    if (visitor.sending && context.filter === 'response' && isMisread(plan, wire, met)) {
      throw Error('would be decoded by another branch of its "if", which the client cannot test')
    }
    return met
  }

  /** The JSON Schema that typebox gets for some shapes. References lead back to this validator. */
  jsonSchemaOf(shapes: Shape[]): JsonSchema {
    return toValidationSchema(shapes, this.receiving, (target, receiving) => {
      const validator = receiving ? this : this.strict
      const plan = planFor([target])
      return {
        check: (wire) => withMemo(() => validator.accepts(plan, wire)),
        error: () => 'is not valid',
      }
    })
  }

  private testsFor(plan: Plan): Tests {
    let tests = this.tests.get(plan)
    if (!tests) {
      const direct = this.makeTest(plan)
      const isContainer = allowsType(plan, 'object') || allowsType(plan, 'array')
      tests = { direct, memoized: isContainer ? memoized(direct) : direct }
      this.tests.set(plan, tests)
    }
    return tests
  }

  private makeTest(plan: Plan): Test {
    switch (plan.kind) {
      case 'value': {
        const rules = rulesOf(plan, this.receiving)
        return rules ? this.byRules(plan, rules) : this.byLengthFirst(plan)
      }
      case 'codec':
        return this.testFor(plan.inner)
      case 'union':
        return this.byMember(plan)
      case 'intersection':
        return (wire) => withMemo(() => plan.members.every((member) => this.accepts(member, wire)))
      case 'conditional':
        return this.byTypebox(plan)
    }
  }

  private byTypebox(plan: Plan): Test {
    let test = this.compiled.get(plan)
    if (!test) this.compiled.set(plan, (test = this.compile(this.jsonSchemaOf(plan.shapes))))
    return test
  }

  /** Typebox would validate every item of a list before its length. */
  private byLengthFirst(plan: ValuePlan): Test {
    const test = this.byTypebox(plan)
    const { maximum } = itemBoundsOf(plan)
    if (maximum === Infinity) return test
    return (wire) => !(Array.isArray(wire) && wire.length > maximum) && test(wire)
  }

  private byMember(union: UnionPlan): Test {
    return (wire) => {
      const members = membersFor(union, wire)
      if (members.length === 1) return this.accepts(members[0], wire)
      return withMemo(() =>
        union.exclusive
          ? this.byTypebox(union)(wire)
          : members.some((member) => this.testsFor(member).direct(wire)),
      )
    }
  }

  private byRules(plan: ValuePlan, rules: Rules): Test {
    if (plan.types?.includes('Date')) return (wire) => typeof wire === 'string' && !!parseDate(wire)
    // There is nothing to validate, however deep the value is.
    if (!plan.parts.length) return () => true
    if (plan.types?.join() === 'object' && !plan.values) return this.byProperty(plan, rules)
    if (plan.types?.join() === 'integer' && !plan.values) {
      return (wire) => Number.isSafeInteger(wire) && !brokenBound(wire as number, rules.number)
    }
    const isValidObject = allowsType(plan, 'object') ? this.byProperty(plan, rules) : NEVER
    return (wire) => {
      if (!hasType(plan, wire)) return false
      if (typeof wire === 'string') return hasLength(wire, rules.length)
      if (typeof wire === 'number') {
        return isFinite(wire) ? !brokenBound(wire, rules.number) : !plan.types
      }
      if (!Array.isArray(wire)) {
        return typeOf(wire) !== 'object' || (isFile(wire) ? !plan.types : isValidObject(wire))
      }
      return (
        !brokenBound(wire.length, rules.items) &&
        wire.every((item, index) => this.accepts(plan.itemAt(index), item))
      )
    }
  }

  private byProperty(plan: ValuePlan, { required }: Rules): Test {
    const unnamed = required.filter((key) => !plan.fieldAt(key))
    let fields: { key: string; test: Test; isRequired: boolean }[] | undefined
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
        isRequired: required.includes(key),
      }))
      for (const { key, test, isRequired } of fields) {
        const item = propertyOf(object, key)
        if (item === undefined ? isRequired : !test(item)) return false
      }
      return !hasRest || passesRest(object)
    }
  }
}

/** A value as it would be serialized with nothing stripped; `undefined` if it cannot be. */
export function sendWhole(plan: Plan, value: unknown, options: WalkOptions = {}): unknown {
  const wire = send(plan, value, options, () => undefined)
  if (typeOf(wire) !== 'object') return wire
  return Object.fromEntries(Object.entries(wire as object).filter(([, item]) => item !== undefined))
}
