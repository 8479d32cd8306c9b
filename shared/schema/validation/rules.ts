// Most places in a schema ask only for a type, constants, bounds and required properties. The plan
// knows those, so nothing needs compiling for them. Any other keyword is the validator's.

import { refinementsOf } from '../libraries/typebox.js'
import type { ValuePlan } from '../plan/plan.js'
import { hasType } from '../plan/value-plan.js'
import { declares, isRequired, typeOf, valuesOf, type Shape } from '../shape.js'

export interface Bounds {
  readonly least: number
  readonly most: number
}

/** What a place asks beyond its plan's types and constants. */
export interface Rules {
  readonly number: Bounds
  /** In code points. */
  readonly length: Bounds
  readonly items: Bounds
  readonly required: string[]
}

/** Keywords that check nothing. */
const NOTES = [
  '$id',
  '$schema',
  '$comment',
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
function isCovered(part: Shape, { parts, types, values }: ValuePlan): boolean {
  const isChosen = (members: Shape[]): boolean => members.some((member) => parts.includes(member))
  if (part.oneOf && !isChosen(part.oneOf)) return false
  if (part.anyOf && !isChosen(part.anyOf) && !(values && part.anyOf.every(isBareConstant))) {
    return false
  }
  const lists = [part.enum, valuesOf(part)]
  return (
    lists.every((list) => !list || values?.every((value) => list.includes(value))) &&
    (!part.type || types!.every((type) => [part.type].flat().includes(type))) &&
    (!values || values.every((value) => hasType({ types } as ValuePlan, value)))
  )
}

function rangeOf(parts: Shape[], least: string, most: string): Bounds {
  return {
    least: Math.max(...parts.map((part) => (part[least] as number | undefined) ?? -Infinity)),
    most: Math.min(...parts.map((part) => (part[most] as number | undefined) ?? Infinity)),
  }
}

/** A place's rules, or `undefined` if it has others too. */
export function rulesOf(plan: ValuePlan, receiving: boolean): Rules | undefined {
  const { parts, types = [] } = plan
  const closesOthers = plan.closed && parts.filter(declares).length > 1
  const isPlain =
    types.every((type) => PLAIN_TYPES.includes(type)) &&
    parts.every((part) => hasOnlyKnownKeywords(part) && isCovered(part, plan))
  if (!isPlain || closesOthers) return undefined
  const items = rangeOf(parts, 'minItems', 'maxItems')
  // A list of `items` is a tuple, as TypeBox means it.
  const tuples = parts.map((part) => (Array.isArray(part.items) ? part.items.length : Infinity))
  return {
    number: rangeOf(parts, 'minimum', 'maximum'),
    length: rangeOf(parts, 'minLength', 'maxLength'),
    items: { least: items.least, most: Math.min(items.most, ...tuples) },
    required: parts.flatMap(
      (part) => part.required?.filter((key) => isRequired(part, key, receiving)) ?? [],
    ),
  }
}

export const isWithin = (count: number, { least, most }: Bounds): boolean =>
  count >= least && count <= most

/**
 * Whether a text's length is in a range. A code point is one or two units, so few need counting.
 */
export const hasLength = (text: string, range: Bounds): boolean =>
  (text.length <= range.most && text.length >= 2 * range.least) ||
  (text.length <= 2 * range.most && isWithin([...text].length, range))
