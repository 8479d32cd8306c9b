// Whether a wire value has the types and the required properties of a plan. It needs no validator,
// and lets pass what a newer server may add: a property, an enum's member or a union's tag.

import { isObject, propertyOf, typeOf, type Shape } from '../shape.js'
import { membersFor, planTaken } from './score.js'
import { stepInto, tryOnce, unwrap, type WalkContext } from './context.js'
import type { Plan, UnionPlan, ValuePlan } from '../plan/plan.js'
import { revive } from './revive.js'
import { otherKeys, allowsType } from '../plan/value-plan.js'

function checkObject(plan: ValuePlan, object: Record<string, unknown>, context: WalkContext): void {
  const checkProperty = (key: string, inner: Plan | undefined): void => {
    const item = propertyOf(object, key)
    if (inner?.shapes.length && item !== undefined) {
      stepInto(checkStructure, key, inner, item, context)
    }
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
    value.forEach((item, index) =>
      stepInto(checkStructure, index, plan.itemAt(index), item, context),
    )
  } else if (isObject(wire)) checkObject(plan, wire, context)
}

function checkAny(plans: Plan[], wire: unknown, context: WalkContext): void {
  if (plans.length === 1) return checkStructure(plans[0], wire, context)
  const outcomes = plans.map((plan) =>
    tryOnce('check', plan, wire, context, () => checkStructure(plan, wire, context)),
  )
  unwrap(outcomes.find(({ path }) => !path) ?? outcomes[0], context)
}

function hasNewDiscriminator({ discriminator }: UnionPlan, wire: unknown): boolean {
  const given = discriminator && (wire as Shape | null)?.[discriminator.key]
  return (
    typeof given === 'string' &&
    discriminator!.members.size > 1 &&
    !discriminator!.members.has(given)
  )
}

/** Throws at the first misfit. */
export function checkStructure(plan: Plan, wire: unknown, context: WalkContext): void {
  if (plan.kind === 'value') checkValue(plan, wire, context)
  else if (plan.kind === 'codec') checkStructure(plan.inner, wire, context)
  else if (plan.kind === 'intersection') {
    plan.members.forEach((member) => checkStructure(member, wire, context))
  } else if (plan.kind === 'conditional') {
    // With no validator the branch is a guess, so the one that meets no condition will do too.
    checkAny([planTaken(plan, wire, context), plan.planWhen([])], wire, context)
  } else if (!hasNewDiscriminator(plan, wire)) {
    checkAny(membersFor(plan, wire, context), wire, context)
  }
}
