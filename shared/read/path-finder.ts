import { planOf, type Route } from '../contract/route.js'
import type { Segment } from '../pattern/parse-pattern.js'
import { addToTree, childFor, createTree, findInTree, type Listed, type RouteTree, type Variant } from '../pattern/route-tree.js'

export interface Entry extends Listed {
  readonly route: Route
}

/** What is forgiven when no route matches exactly. */
export interface Leniency {
  /** One trailing slash too many or too few. */
  slash?: boolean
  letterCase?: boolean
}

/** Lower case, at the same length, so that positions hold in the original. */
export const foldCase = (text: string): string =>
  text.replace(/[A-Z]+|[^\0-\x7f]/gu, (letters) => (letters.toLowerCase().length === letters.length ? letters.toLowerCase() : letters))

export const foldSegment = (segment: Segment): Segment => ({ ...segment, texts: segment.texts.map(foldCase) })

/** Finds the route for a path, among a contract's. */
export class PathFinder<Item extends Entry> {
  private readonly tree = createTree<Item>()
  private folded?: RouteTree<Item>
  /** Each shape of each route. */
  readonly variants: Variant<Item>[]

  constructor(items: readonly Item[]) {
    this.variants = items.flatMap((item) => addToTree(this.tree, item, planOf(item.route).segments))
  }

  /** Finds the route for a path's decoded segments, and pushes its params' texts to `values`. An exact match always wins. */
  find(method: string, parts: string[], values: string[], leniency?: Leniency): Variant<Item> | undefined {
    const exact = findInTree(this.tree, method, parts, values)
    if (exact || !leniency) return exact
    return (
      (leniency.slash ? this.withOtherSlash(this.tree, method, parts, values) : undefined) ??
      (leniency.letterCase ? findInTree(this.foldedTree(), method, parts, values, foldCase) : undefined) ??
      (leniency.letterCase && leniency.slash ? this.withOtherSlash(this.foldedTree(), method, parts, values, foldCase) : undefined)
    )
  }

  private withOtherSlash(tree: RouteTree<Item>, method: string, parts: string[], values: string[], fold?: typeof foldCase): Variant<Item> | undefined {
    if (parts.at(-1) === '') return parts.length > 1 && parts.at(-2) !== '' ? findInTree(tree, method, parts.slice(0, -1), values, fold) : undefined
    const found = findInTree(tree, method, [...parts, ''], values, fold)
    // `/files` is not `/files/*path` with nothing in it.
    if (found?.segments.at(-1)!.mark !== '*') return found
    values.length = 0
  }

  private foldedTree(): RouteTree<Item> {
    if (!this.folded) {
      this.folded = createTree()
      // Of two routes that differ only in case the first by pattern stands, whatever the order of definition.
      for (const variant of [...this.variants].sort((a, b) => +(a.item.route.path > b.item.route.path) - +(a.item.route.path < b.item.route.path))) {
        variant.segments.map(foldSegment).reduce(childFor, this.folded).ends[variant.item.method] ??= variant
      }
    }
    return this.folded
  }
}
