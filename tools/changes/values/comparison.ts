// Whether all that one plan sends, another reads. A proof from their structure gives no gap. Where
// there is none, a value is looked for that shows the break, and without one the gap is `unsure`.

import type { Plan, ValuePlan } from '../../../shared/schema/plan/plan.js'
import { unsure } from '../change.js'
import { here, isTrouble, valuesGap, type Comparing, type Gap } from './gap.js'
import { asReceived, asSent, isRead, type Carrier } from './judges.js'
import { constantsOf, countsOf, isPlain, leavesOf, numbersOf, typesIn } from './leaves.js'
import { listGaps } from './list-gaps.js'
import { objectReadAnew, textReadAnew } from './new-readings.js'
import { ObjectGaps } from './object-gaps.js'
import { isSame } from './same-shape.js'
import { guessesFor } from './samples.js'
import { nameOfType, scalarGaps, takesType } from './scalar-gaps.js'
import { changedRule, countOf, unprovenKeyword, type Mark } from './unproven.js'

/** A schema that stands in many places of another would repeat its gaps in each. */
const MOST_GAPS = 20

/** Up to this many integers are tried one by one against a list of constants. */
const MOST_INTEGERS = 100

const inDoubt = (gap: Gap): Gap =>
  gap.level === 'breaking' ? { ...gap, level: 'unsure', witness: undefined } : gap

/** A property whose constants tell that two objects are different members of a union. */
function tagApart(sent: ValuePlan, read: ValuePlan): string | undefined {
  return sent.fields.find(({ key, plan }) => {
    const [own, other] = [plan, read.fieldAt(key)?.plan].map(
      (each) => (each as ValuePlan | undefined)?.values,
    )
    return (
      own && other && sent.required.includes(key) && !own.some((value) => other.includes(value))
    )
  })?.key
}

function integersOf(leaf: ValuePlan): number[] | undefined {
  const { least, most } = numbersOf(leaf, 'integer')
  return most - least < MOST_INTEGERS
    ? Array.from({ length: most - least + 1 }, (_, index) => least + index)
    : undefined
}

export class Comparison implements Comparing {
  private readonly known = new Map<Plan, Map<Plan, Gap[]>>()
  /**
   * The pairs that have been found sound, which may rest on a pair that is still being compared.
   */
  private readonly sound: [Plan, Plan][] = []

  constructor(
    readonly isRequest: boolean,
    readonly carrier: Carrier,
    readonly isStrict: boolean,
  ) {}

  isSent(plan: Plan, wire: unknown): boolean {
    return wire !== undefined && (this.isRequest ? asReceived : asSent).accepts(plan, wire)
  }

  witnessAmong<Wire>(
    guesses: Iterable<Wire>,
    sent: ValuePlan,
    read: Plan,
    test?: (wire: Wire) => boolean,
  ): unknown {
    for (const wire of guesses) {
      if (test?.(wire) !== false && this.isSent(sent, wire) && !isRead(read, wire, this.carrier)) {
        return wire
      }
    }
  }

  gapsBetween(sent: Plan, read: Plan): Gap[] {
    const byRead = this.known.get(sent) ?? this.known.set(sent, new Map()).get(sent)!
    if (byRead.has(read)) return byRead.get(read)!
    // A recursive schema meets this pair again, and takes it for sound.
    byRead.set(read, [])
    const before = this.sound.length
    const found = isSame(sent.shapes, read.shapes) ? [] : this.find(sent, read)
    const trouble = found.filter(isTrouble).sort((a, b) => a.level.localeCompare(b.level))
    if (trouble.length) {
      for (const [one, other] of this.sound.splice(before)) this.known.get(one)!.delete(other)
    } else this.sound.push([sent, read])
    const gaps = [...trouble, ...found.filter((gap) => !isTrouble(gap))].slice(0, MOST_GAPS)
    byRead.set(read, gaps)
    return gaps
  }

  private find(sent: Plan, read: Plan): Gap[] {
    const [senders, readers] = [leavesOf(sent), leavesOf(read)]
    const isUnion = senders.length > 1 || readers.length > 1
    const gaps = senders.flatMap((leaf) =>
      typesIn(leaf).flatMap((type) => this.gapsOfType(leaf, type, read, isUnion)),
    )
    for (const message of this.doubtsAbout(sent, read)) {
      if (message) gaps.push(here(unsure('RULE_CHANGED', message)))
    }
    if (countOf(readers, 'x-fallback')) return gaps.map(inDoubt)
    return gaps.map((gap) => this.confirm(gap, sent, read))
  }

  /** What has changed that no comparison of values can decide. */
  private doubtsAbout(sent: Plan, read: Plan): (string | false | undefined)[] {
    const { isRequest } = this
    const [senders, readers] = [leavesOf(sent), leavesOf(read)]
    const gained = (mark: Mark): number => countOf(readers, mark) - countOf(senders, mark)
    const isComparable = isPlain(read) && (isPlain(sent) || sent.kind === 'union')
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
      textReadAnew(this, senders, readers),
      ...objects(senders).map((leaf) => objectReadAnew(this, leaf, objects(readers))),
    ]
  }

  /**
   * A witness against one member of a union may be read by another, or be no value of the whole.
   */
  private confirm(gap: Gap, sent: Plan, read: Plan): Gap {
    if (gap.witness === undefined) return gap
    if (!this.isSent(sent, gap.witness)) return { ...gap, witness: undefined }
    return isRead(read, gap.witness, this.carrier) ? inDoubt(gap) : gap
  }

  private gapsOfType(sent: ValuePlan, type: string, read: Plan, isUnion: boolean): Gap[] {
    const all = leavesOf(read)
    const constants =
      constantsOf(sent, type) ??
      (type === 'integer' && all.some(({ values }) => values) ? integersOf(sent) : undefined)
    if (constants) {
      const refused = constants.filter(
        (wire) => this.witnessAmong([wire], sent, read) !== undefined,
      )
      return refused.length
        ? [valuesGap(this, refused.map((wire) => JSON.stringify(wire)).join(' or '), refused[0])]
        : []
    }
    const isWhole = type === 'object' || type === 'array'
    const own = all.filter((leaf) => takesType(leaf, type) && !(isWhole && leaf.values))
    // A scalar may be read as another type, and an object only by the member that has its tag.
    let readers = own.length || isWhole ? own : all
    if (type === 'object' && isUnion) readers = own.filter((leaf) => !tagApart(sent, leaf))
    if (!readers.length) {
      const tag = own[0] && tagApart(sent, own[0])
      const what = tag
        ? `an object whose ${tag} is ${(sent.fieldAt(tag)!.plan as ValuePlan).values!.join(' or ')}`
        : nameOfType(type)
      return [valuesGap(this, what, this.witnessAmong(guessesFor(sent, type), sent, read), true)]
    }
    const [best] = readers
      .map((leaf) => this.gapsOfLeaves(sent, leaf, type))
      .sort(
        (a, b) => a.filter(isTrouble).length - b.filter(isTrouble).length || a.length - b.length,
      )
    return readers.length > 1 && own.length > 1
      ? best.map((gap) => (gap.witness === undefined ? inDoubt(gap) : gap))
      : best
  }

  private gapsOfLeaves(sent: ValuePlan, read: ValuePlan, type: string): Gap[] {
    if (isSame(sent.parts, read.parts)) return []
    const keyword = unprovenKeyword(sent, read, type)
    const doubts = keyword
      ? [here(unsure('RULE_CHANGED', `has changed, and its "${keyword}" cannot be compared`))]
      : []
    if (type === 'object') return [...new ObjectGaps(this, sent, read).find(), ...doubts]
    if (type === 'array') return [...listGaps(this, sent, read), ...doubts]
    // In text, one value is read as a list of one.
    const isWrapped =
      this.carrier !== 'json' &&
      read.types?.join() === 'array' &&
      countsOf(read, 'Items').least < 2 &&
      countsOf(read, 'Items').most > 0
    return [
      ...(isWrapped ? this.gapsBetween(sent, read.itemAt(0)) : scalarGaps(this, sent, read, type)),
      ...doubts,
    ]
  }
}
