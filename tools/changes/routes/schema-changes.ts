import { isSamePlan, planOf, type Schema } from '../../../shared/schema/index.js'
import { safe, type Origin, type RouteChange } from '../change.js'
import { Comparison } from '../values/comparison.js'
import type { Medium } from '../values/validators.js'

/** One part of a route, in the old and the new version. */
export interface Part {
  /** Such as `query` or `responses.200`. */
  readonly name: string
  readonly old: Schema
  readonly now: Schema
  readonly saved: Origin['saved']
  readonly medium: Medium
  /** For a response: whether an old client rejects undeclared properties of a closed object. */
  readonly isStrict?: boolean | undefined
  /** Turns a counterexample into the change's `example`. Default: the counterexample itself. */
  toExample?(wire: unknown): unknown
}

/** Compares the schemas of parts. Those that many routes share are compared once. */
export class SchemaChanges {
  private readonly comparisons = new Map<string, Comparison>()

  inRequest(part: Part): RouteChange[] {
    return this.find(part, true, true)
  }

  inResponse(part: Part): RouteChange[] {
    return this.find(part, false, !!part.isStrict)
  }

  private find(
    { name, old, now, saved, medium, toExample = (wire) => wire }: Part,
    isRequest: boolean,
    isStrict: boolean,
  ): RouteChange[] {
    if (isSamePlan(planOf(old), planOf(now))) return []
    const key = `${isRequest} ${medium} ${isStrict}`
    if (!this.comparisons.has(key)) {
      this.comparisons.set(key, new Comparison(isRequest, medium, isStrict))
    }
    const [sent, read] = isRequest ? [old, now] : [now, old]
    const incompatibilities = this.comparisons.get(key)!.compare(planOf(sent), planOf(read))
    if (!incompatibilities.length) {
      const text = `has changed, and ${isRequest ? 'takes all that it did' : 'still fits its old type'}`
      return [{ ...safe('VALUES_CHANGED', `${name} ${text}`), origin: { saved, path: [], text } }]
    }
    return incompatibilities.map(({ level, code, path, message, counterexample }) => {
      const example = counterexample === undefined ? undefined : toExample(counterexample)
      return {
        level,
        code,
        message: `${[name, ...path].join('.')} ${message}`,
        ...(example !== undefined && { example }),
        origin: { saved, path, text: message },
      }
    })
  }
}
