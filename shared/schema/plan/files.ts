import { alternativesOf, itemPlansOf, plansAtKey } from './alternatives.js'
import { boundsOf, itemBoundsOf } from './bounds.js'
import { keywordValuesOf } from './keywords.js'
import type { Plan, ValuePlan } from './plan.js'

/** The files that one alternative of a field holds. An absent limit is `undefined`. */
export interface Files {
  readonly isList: boolean
  readonly maxCount: number | undefined
  readonly maxBytes: number | undefined
  readonly contentTypes: string[] | undefined
}

const ifFinite = (bound: number | bigint): number | undefined =>
  bound < Infinity ? Number(bound) : undefined

const fileAlternativesOf = (plan: Plan): ValuePlan[] =>
  alternativesOf(plan).filter(({ types }) => types?.includes('file'))

const describe = (file: ValuePlan, list?: ValuePlan): Files => ({
  isList: !!list,
  maxCount: list ? ifFinite(itemBoundsOf(list).maximum) : 1,
  // Zod writes a file's size as `maxLength`.
  maxBytes:
    keywordValuesOf<number>(file, 'maxBytes')[0] ?? ifFinite(boundsOf(file, 'Length').maximum),
  contentTypes: keywordValuesOf<string[]>(file, 'types')[0],
})

/** The ways in which a plan's value may be a file or a list of files. */
export const filesOf = (plan: Plan): Files[] => [
  ...fileAlternativesOf(plan).map((file) => describe(file)),
  ...alternativesOf(plan)
    .filter(({ types }) => types?.includes('array'))
    .flatMap((list) =>
      itemPlansOf(list)
        .flatMap(fileAlternativesOf)
        .map((file) => describe(file, list)),
    ),
]

/** The fields of an object that may hold files, by key. */
export function fileFieldsOf(plan: Plan): Map<string, Files[]> {
  const keys = alternativesOf(plan).flatMap(({ fields }) => fields.map(({ key }) => key))
  const entries = keys.map((key) => [key, plansAtKey(plan, key).flatMap(filesOf)] as const)
  return new Map(entries.filter(([, files]) => files.length))
}
