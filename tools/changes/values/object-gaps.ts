import { DEFAULT_LIMITS } from '../../../shared/read/limits.js'
import { asksFor } from '../../../shared/read/text-rules.js'
import { planFor } from '../../../shared/schema/plan/plan-for.js'
import type { Plan, PlannedField, ValuePlan } from '../../../shared/schema/plan/plan.js'
import { bigintAsText, gather, type Shape } from '../../../shared/schema/shape.js'
import { breaking, safe, unsure, type Finding } from '../change.js'
import { here, inside, isTrouble, valuesGap, type Comparing, type Gap } from './gap.js'
import { bytesOfFiles, keywordIn, leavesOf } from './leaves.js'
import { objectFor, requiredIn, sampleOf } from './samples.js'

/** Keys that stand for all those of a record, of text or of numbers. */
const OTHER_KEYS = ['other', '0']

const ADDED = safe('FIELD_ADDED', 'has been added')
const IGNORED = safe('FIELD_REMOVED', 'has been removed, so a value that is sent for it is ignored')
const REMOVED_FROM_CLOSED = breaking(
  'FIELD_REMOVED',
  'has been removed from a closed object, which refuses it',
)
const FILE_REMOVED = breaking(
  'FIELD_REMOVED',
  'has been removed, so its files count against limits.bodyBytes',
)
const ADDED_TO_CLOSED = breaking(
  'FIELD_ADDED',
  "has been added to a closed object, and an old client's library refuses it",
)

function defaultOf({ fallback, plan }: PlannedField): string | undefined {
  if (gather(plan.shapes).some((part) => part['x-made-default'])) return 'one that a function makes'
  return JSON.stringify(fallback, bigintAsText)
}

/** Compares the properties of two leaves' objects. */
export class ObjectGaps {
  private readonly always: string[]

  constructor(
    private readonly comparing: Comparing,
    private readonly sent: ValuePlan,
    private readonly read: ValuePlan,
  ) {
    // A client may leave out what has a default, and a server may not.
    this.always = requiredIn(sent, comparing.isRequest)
  }

  find(): Gap[] {
    const { sent, read } = this
    const keys = new Set([
      ...[...sent.fields, ...read.fields].map(({ key }) => key),
      ...read.required,
    ])
    const gaps = [...keys].flatMap((key) => [
      ...this.presence(key),
      ...this.contents(key),
      ...this.defaults(key),
    ])
    return [...this.withRenames(gaps), ...this.others(keys), ...this.names()]
  }

  private at(key: string, finding: Finding, witness?: unknown): Gap {
    return { ...here(finding, witness), path: [key] }
  }

  private holding(key: string, value: unknown): unknown {
    const others = objectFor(this.sent, this.comparing.isRequest, key)
    return others && (value === undefined ? others : { ...others, [key]: value })
  }

  private presence(key: string): Gap[] {
    const [given, taken] = [this.sent.fieldAt(key), this.read.fieldAt(key)]
    if (this.mayBeLacking(key)) return [this.lacking(key, !!given)]
    if (given) return taken ? [] : this.unread(given)
    if (!taken) return []
    const removed = safe('FIELD_REMOVED', 'has been removed, and was optional')
    return [this.at(key, this.comparing.isRequest ? ADDED : removed)]
  }

  /** Whether the reader needs a property that the sender may leave out. */
  private mayBeLacking(key: string): boolean {
    const taken = this.read.fieldAt(key)
    // A form's absent checkbox is false.
    const isFilledIn = this.comparing.carrier === 'form' && taken && asksFor(taken.plan, 'boolean')
    return this.read.required.includes(key) && !this.always.includes(key) && !isFilledIn
  }

  private lacking(key: string, isDeclared: boolean): Gap {
    const lost = isDeclared
      ? breaking('FIELD_OPTIONAL', 'may now be absent')
      : breaking('FIELD_REMOVED', 'has been removed')
    const finding = this.comparing.isRequest ? breaking('FIELD_REQUIRED', 'is now required') : lost
    return this.at(key, finding, this.holding(key, undefined))
  }

  /** The gap for a property that the sender declares, and the reader does not name. */
  private unread({ key, plan }: PlannedField): Gap[] {
    const { isRequest, isStrict } = this.comparing
    if (this.read.restFor(key) || !leavesOf(plan).length) return []
    if (bytesOfFiles(plan) > DEFAULT_LIMITS.bodyBytes) return [this.at(key, FILE_REMOVED)]
    if (!this.read.closed || !isStrict) return [this.at(key, isRequest ? IGNORED : ADDED)]
    const value = sampleOf(plan)
    const witness = value === undefined ? undefined : this.holding(key, value)
    return [this.at(key, isRequest ? REMOVED_FROM_CLOSED : ADDED_TO_CLOSED, witness)]
  }

  private contents(key: string, shown = key): Gap[] {
    const [sent, read] = [this.sent, this.read].map(
      (leaf) => leaf.fieldAt(key)?.plan ?? leaf.restFor(key),
    )
    return sent && read
      ? inside(shown, this.comparing.gapsBetween(sent, read), (value) => this.holding(key, value))
      : []
  }

  /** Where a value is left out, the reader's default stands for the one that the sender meant. */
  private defaults(key: string): Gap[] {
    const [given, taken] = [this.sent.fieldAt(key), this.read.fieldAt(key)]
    if (!given || !taken || this.read.required.includes(key)) return []
    const isCheckbox = this.comparing.carrier === 'form' && asksFor(given.plan, 'boolean')
    const isRequired = this.always.includes(key)
    if (isRequired && !(isCheckbox && defaultOf(taken))) return []
    const [meant, filled] = [isRequired ? 'false' : defaultOf(given), defaultOf(taken)]
    if (meant === undefined || meant === filled) return []
    const [old, now] = this.comparing.isRequest ? [meant, filled] : [filled, meant]
    const message = `has another default: ${now ?? 'none'}, in place of ${old ?? 'none'}`
    return [this.at(key, (filled === undefined ? unsure : breaking)('DEFAULT_CHANGED', message))]
  }

  /**
   * A field that goes as another of its kind comes has been renamed, and its values would be lost.
   */
  private withRenames(gaps: Gap[]): Gap[] {
    const { sent, read, comparing } = this
    const own = (code: string): Gap[] =>
      gaps.filter((gap) => gap.code === code && gap.path.length === 1 && !isTrouble(gap))
    const planAt = ({ path: [key] }: Gap): Plan => (sent.fieldAt(key) ?? read.fieldAt(key))!.plan
    const isText = (plan: Plan): boolean =>
      plan.kind === 'value' && !plan.values && `${plan.types}` === 'string'
    const isAlike = (old: Plan, now: Plan): boolean =>
      (isText(old) && isText(now)) || !comparing.gapsBetween(old, now).some(isTrouble)
    const [removed, added] = [own('FIELD_REMOVED'), own('FIELD_ADDED')]
    return gaps.map((gap) => {
      const heir =
        comparing.isRequest &&
        removed.includes(gap) &&
        added.find((other) => isAlike(planAt(gap), planAt(other)))
      return heir
        ? this.at(
            gap.path[0],
            breaking(
              'FIELD_RENAMED',
              `seems to be ${heir.path[0]} now, and a value under the old name is ignored`,
            ),
          )
        : gap
    })
  }

  /** The gaps between what two records take as keys. */
  private names(): Gap[] {
    const [sent, read] = [this.sent, this.read].map((leaf) =>
      keywordIn<Shape>(leaf, 'propertyNames'),
    )
    if (!sent.length || !read.length) return []
    return inside('(key)', this.comparing.gapsBetween(planFor(sent), planFor(read)), (key) => {
      const plan = this.sent.restFor(`${key}`)
      return plan && this.holding(`${key}`, sampleOf(plan))
    })
  }

  /** The gaps for the values of a record. */
  private others(named: Set<string>): Gap[] {
    const { sent, read, comparing } = this
    const gaps = OTHER_KEYS.map((stem) => {
      let key = stem
      while (named.has(key)) key = `1${key}`
      const plan = sent.restFor(key)
      if (!plan || read.restFor(key) || !read.closed || !comparing.isStrict) {
        return this.contents(key, '*')
      }
      return [
        valuesGap(
          comparing,
          'an object with other keys',
          comparing.witnessAmong([this.holding(key, sampleOf(plan))], sent, read),
        ),
      ]
    })
    return gaps.find((own) => own.some(isTrouble)) ?? gaps[0]
  }
}
