// The rules that no comparison of structure can decide. Where they may have changed, the verdict is
// never `safe`.

import {
  addedKeywordValues,
  basePlanOf,
  closesOtherParts,
  keyPatternsOf,
  keyPlanOf,
  keywordsOf,
  keywordValuesOf,
  unchosenUnionsOf,
  type ValuePlan,
} from '../../../shared/schema/index.js'
import { isKeptKeyConstraint } from './key-constraints.js'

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
    (isContainer ? keywordValuesOf(read, keyword) : addedKeywordValues(sent, read, keyword))
      .length > 0 && !(type === 'object' && isKeptKeyConstraint(sent, read, keyword))
  const isUnchosen = (keyword: 'anyOf' | 'oneOf'): boolean =>
    !read.values && unchosenUnionsOf(read, keyword).length > 0
  const found =
    ['not', 'if', ...(CONTAINER_KEYWORDS[type] ?? [])].find(isUnproven) ??
    (['anyOf', 'oneOf'] as const).find((keyword) => isUnchosen(keyword) && isUnproven(keyword)) ??
    ['const', 'enum'].find((keyword) => !read.values && isUnproven(keyword))
  if (found || type !== 'object') return found
  const patterns = [sent, read].flatMap(keyPatternsOf)
  if (patterns.some((pattern) => !RECORD_KEYS.includes(pattern))) return 'patternProperties'
  if (closesOtherParts(read)) return 'additionalProperties'
  const keys = keyPlanOf(read)
  const limitsKeys = keys && keywordsOf(basePlanOf(keys)).some((keyword) => keyword !== 'type')
  return limitsKeys && !keyPlanOf(sent) ? 'propertyNames' : undefined
}

/** A library-specific rule that only one of the two sides has. */
export function changedRule(senders: ValuePlan[], readers: ValuePlan[]): string | undefined {
  const [had, has] = [senders, readers].map((leaves) =>
    leaves.flatMap((leaf) => keywordValuesOf<string[]>(leaf, 'x-rules').flat()),
  )
  return has.find((rule) => !had.includes(rule)) ?? had.find((rule) => !has.includes(rule))
}

export type Mark = 'x-codec' | 'x-refinements' | 'x-fallback'
