import { addedKeywordValues, type ValuePlan } from '../../../shared/schema/index.js'
import {
  incompatibleValues,
  underKey,
  type ComparisonContext,
  type Incompatibility,
} from './incompatibility.js'
import { lengthRangeOf } from './leaves.js'
import { listFor } from './samples.js'

/** The incompatibilities between the arrays of two leaves. */
export function compareLists(
  context: ComparisonContext,
  sent: ValuePlan,
  read: ValuePlan,
): Incompatibility[] {
  const [sentRange, readRange] = [lengthRangeOf(sent, 'Items'), lengthRangeOf(read, 'Items')]
  const ofLength = (what: string, length: number): Incompatibility =>
    incompatibleValues(
      context,
      what,
      context.findCounterexample([listFor(sent, length)], sent, read),
      true,
    )
  const results: Incompatibility[] = []
  if (sentRange.min < readRange.min) {
    results.push(
      ofLength(
        readRange.min > 1 ? `fewer than ${readRange.min} items` : 'an empty list',
        sentRange.min,
      ),
    )
  }
  if (sentRange.max > readRange.max) {
    results.push(
      ofLength(`more than ${readRange.max} items`, Math.max(readRange.max + 1, sentRange.min)),
    )
  }
  if (sentRange.max > 1 && addedKeywordValues(sent, read, 'uniqueItems').includes(true)) {
    results.push(ofLength('a list that repeats an item', Math.max(2, sentRange.min)))
  }

  const named = Math.max(sent.tupleLength, read.tupleLength)
  for (let index = 0; index <= named && index < Math.min(sentRange.max, readRange.max); index++) {
    const own = context.compare(sent.itemAt(index), read.itemAt(index))
    const wrap = (item: unknown): unknown => {
      const length = Math.max(sentRange.min, index + 1)
      return length === 1
        ? [item]
        : listFor(sent, length)?.map((other, at) => (at === index ? item : other))
    }
    results.push(...underKey(index < named ? `${index}` : '*', own, wrap))
  }
  return results
}
