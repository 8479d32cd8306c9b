// Checks that a serialized value has a plan's types, required properties and tuple items. It needs
// no validator, and allows what a newer server may add: a property, or a member of an enum or of a
// discriminated union.
import { isObject, propertyOf, typeOf } from '../../values.js'
import { withMemo } from '../memo.js'
import { boundsOf } from '../plan/bounds.js'
import { discriminatorOf } from '../plan/members.js'
import type { Plan, UnionPlan, ValuePlan } from '../plan/plan.js'
import { allowsType, otherKeys } from '../plan/value-plan.js'
import { stepInto, tryStep, unwrap, type WalkContext, type WalkOptions } from './context.js'
import { receiving } from './receive.js'
import { revive } from './revive.js'
import { candidatesFor, planTaken } from './score.js'
import { start, type OnError } from './walk.js'

function checkObject(plan: ValuePlan, object: Record<string, unknown>, context: WalkContext): void {
  const checkProperty = (key: string, inner: Plan | undefined): void => {
    const item = propertyOf(object, key)
    if (inner?.shapes.length && item !== undefined) stepInto(check, key, inner, item, context)
  }
  const missing = plan.required.find((key) => propertyOf(object, key) === undefined)
  if (missing) throw Error(`lacks ${missing}`)
  for (const field of plan.fields) checkProperty(field.key, field.plan)
  if (plan.open) for (const key of otherKeys(plan, object)) checkProperty(key, plan.restFor(key))
}

function checkValue(plan: ValuePlan, wire: unknown, context: WalkContext): void {
  const value = revive(plan, wire, context)
  if (!allowsType(plan, typeOf(value))) {
    throw Error(`is not of the type ${plan.types!.join(' or ')}`)
  }
  if (Array.isArray(value)) {
    const { length } = value
    if (length < plan.tupleLength && length < boundsOf(plan, 'Items').minimum) {
      throw Error(`lacks ${length}`)
    }
    value.forEach((item, index) => stepInto(check, index, plan.itemAt(index), item, context))
  } else if (isObject(wire)) checkObject(plan, wire, context)
}

function checkAny(plans: Plan[], wire: unknown, context: WalkContext): void {
  if (plans.length === 1) return check(plans[0], wire, context)
  const outcomes = withMemo(() => plans.map((plan) => tryStep(check, plan, wire, context)))
  unwrap(outcomes.find(({ path }) => !path) ?? outcomes[0], context)
}

function isNewMember(union: UnionPlan, wire: unknown): boolean {
  const discriminator = isObject(wire) && discriminatorOf(union)
  if (!discriminator) return false
  const given = wire[discriminator.key]
  const { members } = discriminator
  if (members.has(given) || members.size < 2) return false
  const [known] = members.keys()
  return typeof given === 'string' || typeof given === typeof known
}

function check(plan: Plan, wire: unknown, context: WalkContext): void {
  if (plan.kind === 'value') checkValue(plan, wire, context)
  else if (plan.kind === 'codec') check(plan.inner, wire, context)
  else if (plan.kind === 'intersection') {
    withMemo(() => plan.members.forEach((member) => check(member, wire, context)))
  } else if (plan.kind === 'conditional') {
    // With no validator the branch is a guess, so the one that meets no condition will do too.
    checkAny([planTaken(plan, wire, context), plan.planWhen([])], wire, context)
  } else if (!isNewMember(plan, wire)) checkAny(candidatesFor(plan, wire, context), wire, context)
}

/** Calls `onError` for the first mismatch. */
export const checkStructure = (
  plan: Plan,
  wire: unknown,
  options: WalkOptions,
  onError: OnError,
): unknown => start(receiving, plan, wire, options, onError, check)
