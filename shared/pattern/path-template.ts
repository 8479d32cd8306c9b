import type { Segment } from './parse-pattern.js'
import { childFor, type RouteTree } from './route-tree.js'

/** A param, with the literal text before it. */
export interface Slot {
  readonly before: string
  readonly name: string
  readonly mark: '?' | '*' | undefined
  /** The static segments that other routes have at this position. */
  readonly rivals: Map<string, unknown> | undefined
  /** In a mixed segment, a character that could change the split if the value contained it. */
  readonly separator: string | undefined
}

/** A pattern compiled for building paths, with what is needed to detect an ambiguous one. */
export interface Template {
  readonly slots: Slot[]
  readonly tail: string
  /** Every built path must be matched again, since the slots cannot rule out ambiguity. */
  readonly doubtful: boolean
  /** Some schema may convert or reject a param. */
  readonly converts: boolean
}

/** @param tree holds the pattern and the other routes of its contract */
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
