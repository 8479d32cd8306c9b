import { link } from '../link.js'
import type { Shape } from '../shape.js'
import {
  compareSides,
  instanceShape,
  nativeShape,
  toJsonSchema,
  type Habits,
  type Standard,
} from './standard.js'

/** What ArkType has no JSON Schema for. */
interface Lack {
  code: string
  domain?: string
  proto?: { name: string }
  unit?: unknown
  base: Shape
}

function fallback({ code, domain, proto, unit, base }: Lack): Shape {
  if (typeof unit === 'bigint') return { const: unit }
  return proto ? instanceShape(proto) : (nativeShape(domain ?? code) ?? base)
}

export const arktypeShape = (standard: Standard): Shape =>
  link(toJsonSchema(standard, { fallback }), ({ properties, ...shape }) =>
    // Its `object`, which is open, has empty properties.
    Object.keys(properties ?? {}).length ? { ...shape, properties } : shape,
  )

export const arktypeHabits = (standard: Standard): Habits =>
  compareSides(standard, { fallback: ({ base }: Lack) => base }, ({ anyOf, ...json }) => {
    // Only the output shows the member that `undefined` is.
    const members = anyOf?.filter((member) => Object.keys(member).length)
    return members?.length === 1 ? { ...json, ...members[0] } : { ...json, anyOf: members }
  })
