import type { Segment } from '../../../shared/pattern/parse-pattern.js'
import { splitSegment } from '../../../shared/pattern/split-segment.js'
import { allowsType, planOf, type ValuePlan } from '../../../shared/schema/index.js'
import { breaking, unsure, type RouteChange } from '../change.js'
import type { ContractVersion, RouteVariant } from './contract-version.js'
import { sampleTexts, tryUrl, withQuery } from './example-urls.js'
import { paramsOf } from './parts.js'

const fits = ({ texts, names, mark }: Segment, text: string): boolean =>
  mark === '*' || (names.length ? !!text && !!splitSegment(texts, text) : texts[0] === text)

const fill = ({ texts }: Segment, values: string[]): string =>
  texts.reduce((head, text, index) => head + (values[index - 1] ?? values[0] ?? '1') + text)

/** A string that both segments match, built from samples of the old segment's params. */
function textForBoth(old: Segment, added: Segment, samples: string[]): string | undefined {
  const own = fill(old, samples)
  return [own, fill(added, samples), fill(added, [own]), fill(old, [fill(added, samples)])].find(
    (text) => fits(old, text) && fits(added, text),
  )
}

const hasWildcard = (segments: Segment[]): boolean => segments.at(-1)!.mark === '*'

/** The segment at a position. A wildcard covers its own position and all later ones. */
const segmentAt = (segments: Segment[], index: number): Segment | undefined =>
  segments[index] ?? (hasWildcard(segments) ? segments.at(-1) : undefined)

function mayOverlap(old: RouteVariant, added: RouteVariant): boolean {
  if (old.item.method !== added.item.method) return false
  const longer = old.segments.length > added.segments.length ? old : added
  return longer.segments.every((_segment, index) => {
    const [one, other] = [segmentAt(old.segments, index), segmentAt(added.segments, index)]
    return (
      one && other && (one.names.length || other.names.length || one.texts[0] === other.texts[0])
    )
  })
}

/** A path that both variants match. */
function pathForBoth(old: RouteVariant, added: RouteVariant): string | undefined {
  const samples = sampleTexts(old)
  const texts = Array.from(
    { length: Math.max(old.segments.length, added.segments.length) },
    (_, index) => {
      const segment = segmentAt(old.segments, index)!
      return textForBoth(
        segment,
        segmentAt(added.segments, index)!,
        segment.names.map((name) => samples[old.names.indexOf(name)]),
      )
    },
  )
  return texts.includes(undefined)
    ? undefined
    : texts.map((text) => `/${encodeURIComponent(text!)}`).join('')
}

/**
 * Reports an added variant that captures an old one's URLs, as `/books/new` does `/books/:name`.
 */
export function findTaken(
  before: ContractVersion,
  after: ContractVersion,
  old: RouteVariant,
  added: RouteVariant,
): RouteChange | undefined {
  const path = mayOverlap(old, added) && pathForBoth(old, added)
  if (!path) return undefined
  const url = withQuery(old, path)
  const { variant, issues } = tryUrl(before, old.item.method, url)
  if (variant !== old || tryUrl(after, old.item.method, url).variant !== added) return undefined
  const message = `${added.item.name}, at ${added.item.route.path}, takes some of its URLs`
  if (!issues.length) return breaking('URL_TAKEN', message, url)

  // The old route rejected this URL. That proves that it rejected every overlapping URL only if the
  // new route's literal text caused the rejection.
  const causes = issues.flatMap((issue) => {
    const index =
      issue.in === 'params'
        ? old.segments.findIndex(({ names }) => names.includes(`${issue.path[0]}`))
        : -1
    return index < 0
      ? []
      : [{ name: `${issue.path[0]}`, segment: segmentAt(added.segments, index)! }]
  })
  const plan = planOf(paramsOf(old)) as ValuePlan
  const rejectsStrings = (name: string): boolean => !allowsType(plan.fieldAt(name)!.plan, 'string')
  // A number contains no letter except the `e` of an exponent.
  const hasLetter = ({ texts }: Segment): boolean => /[a-df-z]/i.test(texts.join(''))
  const isAlwaysRejected = causes.some(
    ({ name, segment }) => !segment.names.length || (rejectsStrings(name) && hasLetter(segment)),
  )
  if (isAlwaysRejected) return undefined
  return causes.some(({ segment }) => segment.texts.join(''))
    ? unsure('URL_TAKEN', message.replace('takes', 'may take'))
    : breaking('URL_TAKEN', message)
}
