// The rules that no comparison of structure can decide. Where they may have changed, the verdict is
// never `safe`.

import type { ValuePlan } from '../../../shared/schema/plan/plan.js'
import { declares, type Shape } from '../../../shared/schema/shape.js'
import { keywordIn } from './leaves.js'
import { addedKeywordValues } from './compare-scalars.js'

/** These depend on their sibling keywords, so any change to the schema may affect them. */
const CONTAINER_KEYWORDS: Record<string, string[]> = {
  object: [
    'minProperties',
    'maxProperties',
    'dependentRequired',
    'dependentSchemas',
    'dependencies',
    'unevaluatedProperties',
  ],
  array: ['contains', 'unevaluatedItems'],
}

/** The key patterns of a plain record, with string or numeric keys. */
const RECORD_KEYS = ['^(.*)$', '^.*$', '^(0|[1-9][0-9]*)$']

/** A keyword of a reader's leaf that the comparison of a type's values does not cover. */
export function unprovenKeyword(
  sent: ValuePlan,
  read: ValuePlan,
  type: string,
): string | undefined {
  const isContainer = type in CONTAINER_KEYWORDS
  const isUnproven = (keyword: string): boolean =>
    (isContainer ? keywordIn(read, keyword) : addedKeywordValues(sent, read, keyword)).length > 0
  const isUnchosen = (keyword: string): boolean =>
    !read.values &&
    keywordIn<Shape[]>(read, keyword).some(
      (members) => !members.some((member) => read.parts.includes(member)),
    )
  const found =
    ['not', 'if', ...(CONTAINER_KEYWORDS[type] ?? [])].find(isUnproven) ??
    ['anyOf', 'oneOf'].find((keyword) => isUnchosen(keyword) && isUnproven(keyword)) ??
    ['const', 'enum'].find((keyword) => !read.values && isUnproven(keyword))
  if (found || type !== 'object') return found
  const patterns = [sent, read].flatMap((leaf) =>
    keywordIn<object>(leaf, 'patternProperties').flatMap(Object.keys),
  )
  if (patterns.some((pattern) => !RECORD_KEYS.includes(pattern))) return 'patternProperties'
  if (read.closed && read.parts.filter(declares).length > 1) return 'additionalProperties'
  const names = keywordIn<Shape>(read, 'propertyNames').filter((shape) =>
    Object.keys(shape).some((key) => !/^(type|~.*)$/.test(key)),
  )
  return names.length && !keywordIn(sent, 'propertyNames').length ? 'propertyNames' : undefined
}

/** A library-specific rule that only one of the two sides has. */
export function changedRule(senders: ValuePlan[], readers: ValuePlan[]): string | undefined {
  const [had, has] = [senders, readers].map((leaves) =>
    leaves.flatMap((leaf) => keywordIn<string[]>(leaf, 'x-rules').flat()),
  )
  return has.find((rule) => !had.includes(rule)) ?? had.find((rule) => !has.includes(rule))
}

export type Mark = 'x-codec' | 'x-refinements' | 'x-fallback'

/** How many codecs, refinements or fallbacks some leaves have. */
export function countOf(leaves: ValuePlan[], mark: Mark): number {
  const parts = new Set(leaves.flatMap((leaf) => leaf.parts))
  return [...parts].reduce((sum, part) => sum + Number(part[mark] ?? 0), 0)
}
