import type { Segment } from './parse-pattern.js'
import { childFor, type RouteTree } from './route-tree.js'

/** A param, with the text that stands before it. */
export interface Slot {
  readonly before: string
  readonly name: string
  readonly mark: '?' | '*' | undefined
  /** The plain segments that other routes have in this place. */
  readonly rivals: Map<string, unknown> | undefined
  /** In a mixed segment, a character that could move the split if the value held it. */
  readonly separator: string | undefined
}

/** A pattern as a loop fills it, with what makes a path worth reading back. */
export interface Template {
  readonly slots: Slot[]
  readonly tail: string
  /** Every path must be read back, since the slots cannot tell when it is safe. */
  readonly doubtful: boolean
  /** Some schema may convert a param or refuse it. */
  readonly converts: boolean
}

/** @param tree holds the pattern and its neighbours */
export function createTemplate(
  segments: Segment[],
  tree: RouteTree<unknown>,
  converts: boolean,
): Template {
  const slots: Slot[] = []
  let node = tree
  let before = ''
  let doubtful = false

  segments.forEach((segment, position) => {
    const { names, texts, written, mark } = segment
    const parent = node
    node = childFor(parent, segment)
    before += written[0]
    names.forEach((name, index) => {
      const whole = mark !== '*' && !texts.join('')
      doubtful ||=
        parent.branches[0] !== node ||
        (!whole && !!parent.texts) ||
        (mark === '?' && position < segments.length - 1)
      slots.push({
        before,
        name,
        mark,
        rivals: parent.texts,
        separator: index ? texts[index].at(-1) : undefined,
      })
      before = written[index + 1]
    })
  })
  return { slots, tail: before, doubtful, converts }
}
