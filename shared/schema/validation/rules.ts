// Most plans ask only for a type, constants, bounds and required properties. Those are checked
// directly, so nothing needs compiling for them. Any other keyword is left to typebox.
import { typeOf } from '../../values.js'
import { refinementsOf } from '../libraries/typebox.js'
import { boundsOf, itemBoundsOf, type Bounds } from '../plan/bounds.js'
import { closesOtherParts, unchosenUnionsOf } from '../plan/keywords.js'
import type { ValuePlan } from '../plan/plan.js'
import { hasType, requiredKeysOf } from '../plan/value-plan.js'
import { valuesOf, type Shape } from '../shape.js'

/** What a plan asks for, beyond its types and constants. */
export interface Rules {
  readonly number: Bounds
  readonly length: Bounds
  readonly items: Bounds
  readonly required: string[]
}

/** Keywords that check nothing. */
const NOTES = [
  '$id',
  '$schema',
  '$comment',
  '$recursiveAnchor',
  '$defs',
  'definitions',
  'title',
  'description',
  'default',
  'examples',
  'example',
  'deprecated',
  'readOnly',
  'writeOnly',
  'errorMessage',
  'discriminator',
]

const PLANNED = [
  'type',
  'const',
  'enum',
  'nullable',
  '$ref',
  '$recursiveRef',
  'allOf',
  'anyOf',
  'oneOf',
  'properties',
  'required',
  'patternProperties',
  'additionalProperties',
  'items',
  'prefixItems',
  'additionalItems',
  'minimum',
  'maximum',
  'minLength',
  'maxLength',
  'minItems',
  'maxItems',
]

const MARKS = ['~codec', '~target', '~source', '~serial', '~kind', '~unsafe']

const KNOWN = new Set([...NOTES, ...PLANNED, ...MARKS])

const PLAIN_TYPES = ['string', 'number', 'integer', 'boolean', 'null', 'array', 'object', 'Date']

const hasOnlyKnownKeywords = (shape: Shape): boolean =>
  shape !== (false as unknown) &&
  !refinementsOf(shape).length &&
  Object.keys(shape).every((keyword) => KNOWN.has(keyword) || keyword.startsWith('x-'))

/** Whether a member of an enum that is written as a union asks for nothing but its constant. */
function isBareConstant(member: Shape): boolean {
  const asked = Object.keys(member).filter((keyword) => PLANNED.includes(keyword))
  const hasItsType = !member.type || member.type === typeOf(member.const)
  return (
    hasOnlyKnownKeywords(member) &&
    hasItsType &&
    asked.every((keyword) => keyword === 'type' || keyword === 'const')
  )
}

/** Whether a plan's types and constants say all that one of its parts does. */
function isCovered(part: Shape, { types, values }: ValuePlan): boolean {
  const lists = [part.enum, valuesOf(part)]
  return (
    lists.every((list) => !list || values?.every((value) => list.includes(value))) &&
    (!part.type || types!.every((type) => [part.type].flat().includes(type))) &&
    (!values || values.every((value) => hasType({ types } as ValuePlan, value)))
  )
}

/** Whether each union has been chosen from, or is an enum. */
const hasSettledUnions = (plan: ValuePlan): boolean =>
  !unchosenUnionsOf(plan, 'oneOf').length &&
  unchosenUnionsOf(plan, 'anyOf').every((members) => plan.values && members.every(isBareConstant))

/** A plan's rules, or `undefined` if it has other keywords too. */
export function rulesOf(plan: ValuePlan, receiving: boolean): Rules | undefined {
  const { parts, types = [] } = plan
  const isPlain =
    types.every((type) => PLAIN_TYPES.includes(type)) &&
    parts.every((part) => hasOnlyKnownKeywords(part) && isCovered(part, plan)) &&
    hasSettledUnions(plan)
  if (!isPlain || closesOtherParts(plan)) return undefined
  return {
    number: boundsOf(plan, ''),
    length: boundsOf(plan, 'Length'),
    items: itemBoundsOf(plan),
    required: requiredKeysOf(plan, receiving),
  }
}
