import { DEFAULT_LIMITS } from '../../../shared/read/limits.js'
import {
  basePlanOf,
  expectsType,
  keyPlanOf,
  keywordValuesOf,
  requiredKeysOf,
  type Plan,
  type PlannedField,
  type ValuePlan,
} from '../../../shared/schema/index.js'
import { bigintAsText } from '../../../shared/values.js'
import { breaking, safe, unsure, type RouteChange } from '../change.js'
import {
  atRoot,
  incompatibleValues,
  isUnsafe,
  underKey,
  type ComparisonContext,
  type Incompatibility,
} from './incompatibility.js'
import { bytesOfFiles, leavesOf } from './leaves.js'
import { objectFor, sampleOf } from './samples.js'

/** Representative keys for a record: one for string keys and one for numeric keys. */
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

function defaultOf({ defaultValue, plan }: PlannedField): string | undefined {
  if (keywordValuesOf(basePlanOf(plan), 'x-made-default').length) return 'one that a function makes'
  return JSON.stringify(defaultValue, bigintAsText)
}

/** Compares the properties of two leaves' objects. */
export class ObjectComparison {
  private readonly alwaysSent: string[]

  constructor(
    private readonly context: ComparisonContext,
    private readonly sent: ValuePlan,
    private readonly read: ValuePlan,
  ) {
    // A client may omit a property that has a default, but a server may not.
    this.alwaysSent = requiredKeysOf(sent, context.isRequest)
  }

  find(): Incompatibility[] {
    const { sent, read } = this
    const keys = new Set([
      ...[...sent.fields, ...read.fields].map(({ key }) => key),
      ...read.required,
    ])
    const results = [...keys].flatMap((key) => [
      ...this.presence(key),
      ...this.contents(key),
      ...this.defaults(key),
    ])
    return [...this.withRenames(results), ...this.others(keys), ...this.names()]
  }

  private at(key: string, change: RouteChange, counterexample?: unknown): Incompatibility {
    return { ...atRoot(change, counterexample), path: [key] }
  }

  private objectWith(key: string, value: unknown): unknown {
    const others = objectFor(this.sent, this.context.isRequest, key)
    return others && (value === undefined ? others : { ...others, [key]: value })
  }

  private presence(key: string): Incompatibility[] {
    const [sentField, readField] = [this.sent.fieldAt(key), this.read.fieldAt(key)]
    if (this.mayBeMissing(key)) return [this.missing(key, !!sentField)]
    if (sentField) return readField ? [] : this.undeclared(sentField)
    if (!readField) return []
    const removed = safe('FIELD_REMOVED', 'has been removed, and was optional')
    return [this.at(key, this.context.isRequest ? ADDED : removed)]
  }

  /** Whether the reader needs a property that the sender may leave out. */
  private mayBeMissing(key: string): boolean {
    const readField = this.read.fieldAt(key)
    // In a form, an absent checkbox is read as false.
    const isFilledIn =
      this.context.medium === 'form' && readField && expectsType(readField.plan, 'boolean')
    return this.read.required.includes(key) && !this.alwaysSent.includes(key) && !isFilledIn
  }

  private missing(key: string, isDeclared: boolean): Incompatibility {
    const lost = isDeclared
      ? breaking('FIELD_OPTIONAL', 'may now be absent')
      : breaking('FIELD_REMOVED', 'has been removed')
    const change = this.context.isRequest ? breaking('FIELD_REQUIRED', 'is now required') : lost
    return this.at(key, change, this.objectWith(key, undefined))
  }

  /** Reports a property that the sender declares and the reader does not. */
  private undeclared({ key, plan }: PlannedField): Incompatibility[] {
    const { isRequest, isStrict } = this.context
    if (this.read.restFor(key) || !leavesOf(plan).length) return []
    if (bytesOfFiles(plan) > DEFAULT_LIMITS.bodyBytes) return [this.at(key, FILE_REMOVED)]
    if (!this.read.closed || !isStrict) return [this.at(key, isRequest ? IGNORED : ADDED)]
    const value = sampleOf(plan)
    const counterexample = value === undefined ? undefined : this.objectWith(key, value)
    return [this.at(key, isRequest ? REMOVED_FROM_CLOSED : ADDED_TO_CLOSED, counterexample)]
  }

  private contents(key: string, shown = key): Incompatibility[] {
    const [sent, read] = [this.sent, this.read].map(
      (leaf) => leaf.fieldAt(key)?.plan ?? leaf.restFor(key),
    )
    return sent && read
      ? underKey(shown, this.context.compare(sent, read), (value) => this.objectWith(key, value))
      : []
  }

  /** Reports a changed default: an omitted value gets the reader's default, not the sender's. */
  private defaults(key: string): Incompatibility[] {
    const [sentField, readField] = [this.sent.fieldAt(key), this.read.fieldAt(key)]
    if (!sentField || !readField || this.read.required.includes(key)) return []
    const isCheckbox = this.context.medium === 'form' && expectsType(sentField.plan, 'boolean')
    const isRequired = this.alwaysSent.includes(key)
    if (isRequired && !(isCheckbox && defaultOf(readField))) return []
    const [intended, filled] = [isRequired ? 'false' : defaultOf(sentField), defaultOf(readField)]
    if (intended === undefined || intended === filled) return []
    const [old, now] = this.context.isRequest ? [intended, filled] : [filled, intended]
    const message = `has another default: ${now ?? 'none'}, in place of ${old ?? 'none'}`
    return [this.at(key, (filled === undefined ? unsure : breaking)('DEFAULT_CHANGED', message))]
  }

  /**
   * Treats a removed request field as renamed if a compatible one was added. That is breaking,
   * because values sent under the old name would be lost.
   */
  private withRenames(results: Incompatibility[]): Incompatibility[] {
    const { sent, read, context } = this
    const own = (code: string): Incompatibility[] =>
      results.filter(
        (result) => result.code === code && result.path.length === 1 && !isUnsafe(result),
      )
    const planAt = ({ path: [key] }: Incompatibility): Plan =>
      (sent.fieldAt(key) ?? read.fieldAt(key))!.plan
    const isText = (plan: Plan): boolean =>
      plan.kind === 'value' && !plan.values && `${plan.types}` === 'string'
    const isAlike = (old: Plan, now: Plan): boolean =>
      (isText(old) && isText(now)) || !context.compare(old, now).some(isUnsafe)
    const [removed, added] = [own('FIELD_REMOVED'), own('FIELD_ADDED')]
    return results.map((result) => {
      const renamedTo =
        context.isRequest &&
        removed.includes(result) &&
        added.find((other) => isAlike(planAt(result), planAt(other)))
      return renamedTo
        ? this.at(
            result.path[0],
            breaking(
              'FIELD_RENAMED',
              `seems to be ${renamedTo.path[0]} now, and a value under the old name is ignored`,
            ),
          )
        : result
    })
  }

  /** The incompatibilities between the key schemas of two records. */
  private names(): Incompatibility[] {
    const [sent, read] = [this.sent, this.read].map(keyPlanOf)
    if (!sent || !read) return []
    return underKey('(key)', this.context.compare(sent, read), (key) => {
      const plan = this.sent.restFor(`${key}`)
      return plan && this.objectWith(`${key}`, sampleOf(plan))
    })
  }

  /** The incompatibilities between the values of two records. */
  private others(named: Set<string>): Incompatibility[] {
    const { sent, read, context } = this
    const results = OTHER_KEYS.map((stem) => {
      let key = stem
      while (named.has(key)) key = `1${key}`
      const plan = sent.restFor(key)
      if (!plan || read.restFor(key) || !read.closed || !context.isStrict) {
        return this.contents(key, '*')
      }
      return [
        incompatibleValues(
          context,
          'an object with other keys',
          context.findCounterexample([this.objectWith(key, sampleOf(plan))], sent, read),
        ),
      ]
    })
    return results.find((own) => own.some(isUnsafe)) ?? results[0]
  }
}
