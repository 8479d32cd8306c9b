import { converts } from '../plan/converts.js'
import type { Plan } from '../plan/plan.js'
import type { Visitor, WalkOptions } from './context.js'
import { receiving } from './receive.js'
import { start, type OnError } from './walk.js'

const skipping: Visitor = {
  sending: false,
  value: (plan, wire, context) => (converts(plan) ? receiving.value(plan, wire, context) : wire),
  codec: receiving.codec,
  overlap: (union, members, wire, context) =>
    converts(union) ? receiving.overlap(union, members, wire, context) : wire,
}

/** Decodes what a server has filtered and validated. JSON is walked only where something converts. */
export const receiveTrusted = (
  plan: Plan,
  wire: unknown,
  options: WalkOptions,
  onError: OnError,
): unknown => start(options.medium ? receiving : skipping, plan, wire, options, onError)
