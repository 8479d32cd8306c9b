import type { ValuePlan } from '../../../shared/schema/plan/plan.js'
import { inside, valuesGap, type Comparing, type Gap } from './gap.js'
import { countsOf } from './leaves.js'
import { listFor } from './samples.js'
import { newIn } from './scalar-gaps.js'

/** The gaps between two leaves' lists. */
export function listGaps(comparing: Comparing, sent: ValuePlan, read: ValuePlan): Gap[] {
  const [has, takes] = [countsOf(sent, 'Items'), countsOf(read, 'Items')]
  const ofLength = (what: string, length: number): Gap =>
    valuesGap(comparing, what, comparing.witnessAmong([listFor(sent, length)], sent, read), true)
  const gaps: Gap[] = []
  if (has.least < takes.least) {
    gaps.push(
      ofLength(takes.least > 1 ? `fewer than ${takes.least} items` : 'an empty list', has.least),
    )
  }
  if (has.most > takes.most) {
    gaps.push(ofLength(`more than ${takes.most} items`, Math.max(takes.most + 1, has.least)))
  }
  if (has.most > 1 && newIn(sent, read, 'uniqueItems').includes(true)) {
    gaps.push(ofLength('a list that repeats an item', Math.max(2, has.least)))
  }

  const named = Math.max(sent.tupleLength, read.tupleLength)
  for (let index = 0; index <= named && index < Math.min(has.most, takes.most); index++) {
    const own = comparing.gapsBetween(sent.itemAt(index), read.itemAt(index))
    const wrap = (item: unknown): unknown => {
      const length = Math.max(has.least, index + 1)
      return length === 1
        ? [item]
        : listFor(sent, length)?.map((other, at) => (at === index ? item : other))
    }
    gaps.push(...inside(index < named ? `${index}` : '*', own, wrap))
  }
  return gaps
}
