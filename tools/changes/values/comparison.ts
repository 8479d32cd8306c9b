// Decides whether the reader's plan accepts every value that the sender's can produce. It first
// tries to prove that from their structure. Failing that, it searches for a counterexample; if it
// finds none, the incompatibility is `unsure`.

import {
  hasSameKeywords,
  isSamePlan,
  sumOfKeyword,
  type Plan,
  type ValuePlan,
} from '../../../shared/schema/index.js'
import { unsure } from '../change.js'
import { compareLists } from './compare-lists.js'
import { ObjectComparison } from './compare-objects.js'
import { acceptsType, compareScalars, nameOfType } from './compare-scalars.js'
import {
  atRoot,
  incompatibleValues,
  isUnsafe,
  type ComparisonContext,
  type Incompatibility,
} from './incompatibility.js'
import { isKeptChoiceOfKeys } from './key-constraints.js'
import { constantsOf, isExact, leavesOf, lengthRangeOf, numberRangeOf, typesIn } from './leaves.js'
import { objectReinterpretation, textReinterpretation } from './reinterpretations.js'
import { candidatesFor } from './samples.js'
import { changedRule, unprovenKeyword, type Mark } from './unproven.js'
import { isRead, receivingValidator, strictValidator, type Medium } from './validators.js'

/** Caps the report, since a schema that is nested many times repeats its incompatibilities. */
const MAX_INCOMPATIBILITIES = 20

/** Up to this many integers are tried one by one against a list of constants. */
const MAX_INTEGERS = 100

const toUnsure = (result: Incompatibility): Incompatibility =>
  result.level === 'breaking' ? { ...result, level: 'unsure', counterexample: undefined } : result

/** A property whose constant values show that two objects are different members of a union. */
function distinguishingKey(sent: ValuePlan, read: ValuePlan): string | undefined {
  return sent.fields.find(({ key, plan }) => {
    const [own, other] = [plan, read.fieldAt(key)?.plan].map(
      (each) => (each as ValuePlan | undefined)?.values,
    )
    return (
      own && other && sent.required.includes(key) && !own.some((value) => other.includes(value))
    )
  })?.key
}

/** Orders two comparisons' results, the one with fewer incompatibilities first. */
const byDistance = (a: Incompatibility[], b: Incompatibility[]): number =>
  a.filter(isUnsafe).length - b.filter(isUnsafe).length || a.length - b.length

/** Describes a member of a union that has no discriminator. */
function nameOfMember({ fields }: ValuePlan, type: string): string {
  if (type === 'array') return 'another kind of list'
  const keys = fields.map(({ key }) => key)
  return keys.length ? `an object with ${keys.join(', ')}` : 'another kind of object'
}

function integersOf(leaf: ValuePlan): number[] | undefined {
  const { min, max } = numberRangeOf(leaf, 'integer')
  return max - min < MAX_INTEGERS
    ? Array.from({ length: max - min + 1 }, (_, index) => min + index)
    : undefined
}

export class Comparison implements ComparisonContext {
  private readonly cache = new Map<Plan, Map<Plan, Incompatibility[]>>()
  /**
   * The pairs found compatible so far. Each may depend on an assumption about a pair that is still
   * being compared, so it is evicted from the cache if that pair is incompatible.
   */
  private readonly compatiblePairs: [Plan, Plan][] = []

  constructor(
    readonly isRequest: boolean,
    readonly medium: Medium,
    readonly isStrict: boolean,
  ) {}

  isSent(plan: Plan, wire: unknown): boolean {
    return (
      wire !== undefined &&
      (this.isRequest ? receivingValidator : strictValidator).accepts(plan, wire)
    )
  }

  findCounterexample<Wire>(
    candidates: Iterable<Wire>,
    sent: ValuePlan,
    read: Plan,
    test?: (wire: Wire) => boolean,
  ): unknown {
    for (const wire of candidates) {
      if (test?.(wire) !== false && this.isSent(sent, wire) && !isRead(read, wire, this.medium)) {
        return wire
      }
    }
  }

  compare(sent: Plan, read: Plan): Incompatibility[] {
    const byRead = this.cache.get(sent) ?? this.cache.set(sent, new Map()).get(sent)!
    if (byRead.has(read)) return byRead.get(read)!
    // A recursive schema reaches this pair again, and then assumes that it is compatible.
    byRead.set(read, [])
    const before = this.compatiblePairs.length
    const all = isSamePlan(sent, read) ? [] : this.find(sent, read)
    const unsafe = all.filter(isUnsafe).sort((a, b) => a.level.localeCompare(b.level))
    if (unsafe.length) {
      for (const [one, other] of this.compatiblePairs.splice(before)) {
        this.cache.get(one)!.delete(other)
      }
    } else this.compatiblePairs.push([sent, read])
    const results = [...unsafe, ...all.filter((result) => !isUnsafe(result))].slice(
      0,
      MAX_INCOMPATIBILITIES,
    )
    byRead.set(read, results)
    return results
  }

  private find(sent: Plan, read: Plan): Incompatibility[] {
    const [senders, readers] = [leavesOf(sent), leavesOf(read)]
    const results = senders.flatMap((leaf) =>
      typesIn(leaf).flatMap((type) => this.compareType(leaf, type, read, senders)),
    )
    for (const message of this.undecidableChanges(sent, read)) {
      if (message) results.push(atRoot(unsure('RULE_CHANGED', message)))
    }
    if (sumOfKeyword(readers, 'x-fallback')) return results.map(toUnsure)
    return results.map((result) => this.confirm(result, sent, read))
  }

  /** Messages for the changes that comparing values cannot decide. */
  private undecidableChanges(sent: Plan, read: Plan): (string | false | undefined)[] {
    const { isRequest } = this
    const [senders, readers] = [leavesOf(sent), leavesOf(read)]
    const gained = (mark: Mark): number => sumOfKeyword(readers, mark) - sumOfKeyword(senders, mark)
    const isComparable =
      (isExact(read) || isKeptChoiceOfKeys(sent, read)) && (isExact(sent) || sent.kind === 'union')
    const rule = changedRule(senders, readers)
    const objects = (leaves: ValuePlan[]): ValuePlan[] =>
      isRequest && readers.length > 1 ? leaves.filter(({ fields }) => fields.length) : []
    return [
      !isComparable && 'has changed, and has conditions or members that overlap',
      gained('x-codec') !== 0 && 'has gained or lost a codec',
      gained('x-refinements') > 0 &&
        (isRequest ? 'has a new refinement or transform' : 'has lost a refinement'),
      isRequest && gained('x-fallback') < 0 && 'has lost its fallback',
      rule && `has changed in a rule that only its library knows: ${rule}`,
      textReinterpretation(this, senders, readers),
      ...objects(senders).map((leaf) => objectReinterpretation(this, leaf, objects(readers))),
    ]
  }

  /**
   * Rechecks a counterexample against the whole plans. One found for a single union member may be
   * accepted by another member, or be invalid for the sender as a whole.
   */
  private confirm(result: Incompatibility, sent: Plan, read: Plan): Incompatibility {
    if (result.counterexample === undefined) return result
    if (!this.isSent(sent, result.counterexample)) return { ...result, counterexample: undefined }
    return isRead(read, result.counterexample, this.medium) ? toUnsure(result) : result
  }

  private compareType(
    sent: ValuePlan,
    type: string,
    read: Plan,
    senders: ValuePlan[],
  ): Incompatibility[] {
    const all = leavesOf(read)
    const constants =
      constantsOf(sent, type) ??
      (type === 'integer' && all.some(({ values }) => values) ? integersOf(sent) : undefined)
    if (constants) {
      const rejected = constants.filter(
        (wire) => this.findCounterexample([wire], sent, read) !== undefined,
      )
      return rejected.length
        ? [
            incompatibleValues(
              this,
              rejected.map((wire) => JSON.stringify(wire)).join(' or '),
              rejected[0],
            ),
          ]
        : []
    }
    const isContainer = type === 'object' || type === 'array'
    const own = all.filter((leaf) => acceptsType(leaf, type) && !(isContainer && leaf.values))
    // A scalar may be read as another type, but an object only by the member that has the same
    // discriminator.
    let readers = own.length || isContainer ? own : all
    if (type === 'object' && (senders.length > 1 || all.length > 1)) {
      readers = own.filter((leaf) => !distinguishingKey(sent, leaf))
    }
    if (!readers.length) {
      const discriminator = own[0] && distinguishingKey(sent, own[0])
      const what = discriminator
        ? `an object whose ${discriminator} is ${(sent.fieldAt(discriminator)!.plan as ValuePlan).values!.join(' or ')}`
        : nameOfType(type)
      return [
        incompatibleValues(
          this,
          what,
          this.findCounterexample(candidatesFor(sent, type), sent, read),
          true,
        ),
      ]
    }
    const rivals = isContainer
      ? senders.filter((leaf) => leaf !== sent && typesIn(leaf).includes(type))
      : []
    return this.compareWithClosest(sent, type, readers, rivals)
  }

  /**
   * Compares a leaf with the reader's leaf that differs least from it.
   *
   * @param rivals the other members of the sender's union. A reader's leaf that is closer to one of
   * them is that member's counterpart, so its properties have not been removed from this one.
   */
  private compareWithClosest(
    sent: ValuePlan,
    type: string,
    readers: ValuePlan[],
    rivals: ValuePlan[],
  ): Incompatibility[] {
    const matches = readers
      .map((leaf) => ({ leaf, results: this.compareLeaves(sent, leaf, type) }))
      .sort((a, b) => byDistance(a.results, b.results))
    const isCounterpart = ({ leaf, results }: (typeof matches)[number]): boolean =>
      !results.length ||
      !rivals.some(
        (rival) =>
          !distinguishingKey(rival, leaf) &&
          byDistance(this.compareLeaves(rival, leaf, type), results) < 0,
      )
    const [closest] = matches
    if (!closest.results.some(isUnsafe)) {
      return isCounterpart(closest) ? closest.results : []
    }
    const counterpart = matches.find(isCounterpart)
    // Where several members may accept a value, only a counterexample proves that none does.
    const results = (counterpart ?? closest).results.map((result) =>
      readers.length > 1 &&
      result.counterexample === undefined &&
      readers.every((leaf) => acceptsType(leaf, type))
        ? toUnsure(result)
        : result,
    )
    if (counterpart) return results
    const breaks = results.filter(({ level }) => level === 'breaking')
    if (!breaks.length) return [incompatibleValues(this, nameOfMember(sent, type), undefined)]
    const shown = breaks.find(({ counterexample }) => counterexample !== undefined)
    return [incompatibleValues(this, nameOfMember(sent, type), shown?.counterexample, true)]
  }

  private compareLeaves(sent: ValuePlan, read: ValuePlan, type: string): Incompatibility[] {
    if (hasSameKeywords(sent, read)) return []
    const keyword = unprovenKeyword(sent, read, type)
    const unproven = keyword
      ? [atRoot(unsure('RULE_CHANGED', `has changed, and its "${keyword}" cannot be compared`))]
      : []
    if (type === 'object') return [...new ObjectComparison(this, sent, read).find(), ...unproven]
    if (type === 'array') return [...compareLists(this, sent, read), ...unproven]
    // Outside JSON, a single value is read as an array of one item.
    const isWrapped =
      this.medium !== 'json' &&
      read.types?.join() === 'array' &&
      lengthRangeOf(read, 'Items').min < 2 &&
      lengthRangeOf(read, 'Items').max > 0
    return [
      ...(isWrapped ? this.compare(sent, read.itemAt(0)) : compareScalars(this, sent, read, type)),
      ...unproven,
    ]
  }
}
