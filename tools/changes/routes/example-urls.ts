import { checkerOf } from '../../../shared/read/browser-reader.js'
import { DEFAULT_LIMITS } from '../../../shared/read/limits.js'
import { Reading } from '../../../shared/read/reading.js'
import { RouteReader } from '../../../shared/read/route-reader.js'
import type { Issue } from '../../../shared/route-error.js'
import { planOf } from '../../../shared/schema/plan/plan-for.js'
import type { ValuePlan } from '../../../shared/schema/plan/plan.js'
import { restoreRoute } from '../../../shared/snapshot/from-snapshot.js'
import { writeQuery } from '../../../shared/write/write-fields.js'
import { splitTarget } from '../../../server/common/target.js'
import { sampleOf } from '../values/samples.js'
import type { Edition, Form } from './edition.js'
import { paramsOf, queryOf } from './parts.js'

/** A text for each of a form's params, which its schema takes if one can be found. */
export function sampleTexts(form: Form): string[] {
  const plan = planOf(paramsOf(form)) as ValuePlan
  return form.names.map((name) => `${sampleOf(plan.fieldAt(name)!.plan) ?? 'a'}`)
}

/** A form's path, with texts for its params in their order. */
export function fillPath({ segments }: Form, texts: unknown[]): string {
  const waiting = texts.map((text) => encodeURIComponent(`${text}`))
  return segments
    .map(({ written }) => written.reduce((head, text) => head + waiting.shift() + text))
    .join('')
}

/** A path with a query, which by default has just what the form requires. */
export function withQuery(
  { item }: Form,
  path: string,
  query = sampleOf(planOf(queryOf(item))),
): string {
  try {
    const text = writeQuery(item.name, 'query', queryOf(item), query ?? {})
    return text ? `${path}?${text}` : path
  } catch {
    // No client could write it, and the reader's trial will find it lacking.
    return path
  }
}

export const sampleUrl = (form: Form): string => withQuery(form, fillPath(form, sampleTexts(form)))

/** What an edition's reader makes of a URL: the form that gets it, and what is wrong with it. */
export function tryUrl(
  { finder }: Edition,
  method: string,
  url: string,
): { form: Form | undefined; issues: Issue[] } {
  const { path, query } = splitTarget(url)
  const texts: string[] = []
  const form = finder.find(method, path, texts)
  if (!form) return { form, issues: [] }
  const { name, saved, restore } = form.item
  const reader = new RouteReader(restoreRoute(name, saved, restore), checkerOf)
  const reading = new Reading(name, DEFAULT_LIMITS)
  reader.params(form.names, texts, {}, reading)
  reader.query(query, reading, () => {})
  return { form, issues: reading.issues ?? [] }
}

/** A URL, if it is a valid one of a form. */
export function ifValid(edition: Edition, form: Form, url: string): string | undefined {
  const tried = tryUrl(edition, form.item.method, url)
  return tried.form === form && !tried.issues.length ? url : undefined
}
