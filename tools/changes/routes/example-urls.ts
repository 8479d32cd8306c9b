import { splitTarget } from '../../../server/common/target.js'
import { validatorOf } from '../../../shared/read/browser-reader.js'
import { DEFAULT_LIMITS } from '../../../shared/read/limits.js'
import { RouteReader } from '../../../shared/read/route-reader.js'
import { Validation } from '../../../shared/read/validation.js'
import type { Issue } from '../../../shared/route-error.js'
import { planOf, type ValuePlan } from '../../../shared/schema/index.js'
import { restoreRoute } from '../../../shared/snapshot/from-snapshot.js'
import { writeQuery } from '../../../shared/write/write-fields.js'
import { sampleOf } from '../values/samples.js'
import type { ContractVersion, RouteVariant } from './contract-version.js'
import { paramsOf, queryOf } from './parts.js'

/** A sample string for each of a variant's params, valid for its schema if one can be found. */
export function sampleTexts(variant: RouteVariant): string[] {
  const plan = planOf(paramsOf(variant)) as ValuePlan
  return variant.names.map((name) => `${sampleOf(plan.fieldAt(name)!.plan) ?? 'a'}`)
}

/** A variant's path, with its params filled from `texts` in order. */
export function fillPath({ segments }: RouteVariant, texts: unknown[]): string {
  const remaining = texts.map((text) => encodeURIComponent(`${text}`))
  return segments
    .map(({ written }) => written.reduce((head, text) => head + remaining.shift() + text))
    .join('')
}

/** Appends a query to a path. By default it has only the fields that the route requires. */
export function withQuery(
  { item }: RouteVariant,
  path: string,
  query = sampleOf(planOf(queryOf(item))),
): string {
  try {
    const text = writeQuery(item.name, 'query', queryOf(item), query ?? {})
    return text ? `${path}?${text}` : path
  } catch {
    // The query cannot be serialized. Without it, `tryUrl` will report the missing fields.
    return path
  }
}

export const sampleUrl = (variant: RouteVariant): string =>
  withQuery(variant, fillPath(variant, sampleTexts(variant)))

/** Parses a URL with one version: returns the variant that matches, and any validation issues. */
export function tryUrl(
  { finder }: ContractVersion,
  method: string,
  url: string,
): { variant: RouteVariant | undefined; issues: Issue[] } {
  const { path, query } = splitTarget(url)
  const texts: string[] = []
  const variant = finder.find(method, path, texts)
  if (!variant) return { variant, issues: [] }
  const { name, saved, restore } = variant.item
  const reader = new RouteReader(restoreRoute(name, saved, restore), validatorOf)
  const validation = new Validation(name, DEFAULT_LIMITS)
  reader.params(variant.names, texts, {}, validation)
  reader.query(query, validation, () => {})
  return { variant, issues: validation.issues ?? [] }
}

/** Returns the URL if it matches this variant and is valid. */
export function ifValid(
  version: ContractVersion,
  variant: RouteVariant,
  url: string,
): string | undefined {
  const tried = tryUrl(version, variant.item.method, url)
  return tried.variant === variant && !tried.issues.length ? url : undefined
}
