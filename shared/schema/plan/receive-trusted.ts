import { converts } from './converts.js'
import type { Direction, Way } from './pass.js'
import type { Plan } from './plan.js'
import { receiving } from './receive.js'
import { start, type Refuse } from './walk.js'

const skipping: Direction = {
  sending: false,
  value: (plan, wire, pass) => (converts(plan) ? receiving.value(plan, wire, pass) : wire),
  codec: receiving.codec,
  overlap: (union, members, wire, pass) =>
    converts(union) ? receiving.overlap(union, members, wire, pass) : wire,
}

/** Decodes what a server has filtered and checked. JSON is walked only where something converts. */
export const receiveTrusted = (plan: Plan, wire: unknown, way: Way, refuse: Refuse): unknown =>
  start(way.medium ? receiving : skipping, plan, wire, way, refuse)
