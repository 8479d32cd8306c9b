import type { ValuePlan } from '../../../shared/schema/plan/plan.js'
import {
  inside,
  incompatibleValues,
  type ComparisonContext,
  type Incompatibility,
} from './incompatibility.js'
import { countsOf } from './leaves.js'
import { listFor } from './samples.js'
import { newIn } from './compare-scalars.js'

/** The gaps between two leaves' lists. */
export function compareLists(
  context: ComparisonContext,
  sent: ValuePlan,
  read: ValuePlan,
): Incompatibility[] {
  const [has, takes] = [countsOf(sent, 'Items'), countsOf(read, 'Items')]
  const ofLength = (what: string, length: number): Incompatibility =>
    incompatibleValues(
      context,
      what,
      context.findCounterexample([listFor(sent, length)], sent, read),
      true,
    )
  const incompatibilities: Incompatibility[] = []
  if (has.least < takes.least) {
    incompatibilities.push(
      ofLength(takes.least > 1 ? `fewer than ${takes.least} items` : 'an empty list', has.least),
    )
  }
  if (has.most > takes.most) {
    incompatibilities.push(
      ofLength(`more than ${takes.most} items`, Math.max(takes.most + 1, has.least)),
    )
  }
  if (has.most > 1 && newIn(sent, read, 'uniqueItems').includes(true)) {
    incompatibilities.push(ofLength('a list that repeats an item', Math.max(2, has.least)))
  }

  const named = Math.max(sent.tupleLength, read.tupleLength)
  for (let index = 0; index <= named && index < Math.min(has.most, takes.most); index++) {
    const own = context.compare(sent.itemAt(index), read.itemAt(index))
    const wrap = (item: unknown): unknown => {
      const length = Math.max(has.least, index + 1)
      return length === 1
        ? [item]
        : listFor(sent, length)?.map((other, at) => (at === index ? item : other))
    }
    incompatibilities.push(...inside(index < named ? `${index}` : '*', own, wrap))
  }
  return incompatibilities
}
