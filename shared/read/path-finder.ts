import { internalsOf, type Route } from '../contract/route.js'
import { findInTree } from '../pattern/find-in-tree.js'
import type { Segment } from '../pattern/parse-pattern.js'
import {
  addToTree,
  childFor,
  createTree,
  type Listed,
  type RouteTree,
  type Variant,
} from '../pattern/route-tree.js'
import { lookUpInBuckets } from './text-buckets.js'

export interface Entry extends Listed {
  readonly route: Route
}

/** What is tolerated when no route matches exactly. */
export interface Leniency {
  /** One trailing slash too many or too few. */
  slash?: boolean
  letterCase?: boolean
}

/** Lower case, at the same length, so that positions hold in the original. */
export const foldCase = (text: string): string =>
  text.replace(/[A-Z]+|[\ud800-\udbff][\udc00-\udfff]|[^\0-\x7f]/g, (letters) =>
    letters.toLowerCase().length === letters.length ? letters.toLowerCase() : letters,
  )

export const foldSegment = (segment: Segment): Segment => ({
  ...segment,
  texts: segment.texts.map(foldCase),
})

/** Finds the route for a path, among a contract's. */
export class PathFinder<Item extends Entry> {
  private readonly tree = createTree<Item>()
  private folded?: RouteTree<Item>
  /**
   * The GET routes that have no params, by path. A static path always wins, so these need no
   * search.
   */
  private readonly plainPaths = new Map<string, Variant<Item>>()
  /** Each shape of each route. */
  readonly variants: Variant<Item>[]

  constructor(items: readonly Item[]) {
    this.variants = items.flatMap((item) =>
      addToTree(this.tree, item, internalsOf(item.route).segments),
    )
    for (const variant of this.variants) {
      if (variant.item.method === 'GET' && !variant.names.length) {
        this.plainPaths.set(variant.segments.map(({ written }) => written[0]).join(''), variant)
      }
    }
  }

  /**
   * Finds the route for a path, and pushes its params' decoded texts to `values`. An exact match
   * always wins.
   */
  find(
    method: string,
    path: string,
    values: string[],
    leniency?: Leniency,
  ): Variant<Item> | undefined {
    const plain = method === 'GET' ? this.plainPaths.get(path) : undefined
    const exact = plain ?? findInTree(this.tree, method, path, values, lookUpInBuckets)
    return exact ?? (leniency && this.forgive(method, path, values, leniency))
  }

  /** As `find`, for a path that is known to have no exact match. */
  forgive(
    method: string,
    path: string,
    values: string[],
    leniency: Leniency,
  ): Variant<Item> | undefined {
    const { slash, letterCase } = leniency
    const bySlash = slash ? this.withOtherSlash(this.tree, method, path, values) : undefined
    if (bySlash || !letterCase) return bySlash
    const folded = (this.folded ??= this.foldTree())
    const byCase = findInTree(folded, method, path, values, lookUpInBuckets, foldCase)
    if (byCase || !slash) return byCase
    return this.withOtherSlash(folded, method, path, values, foldCase)
  }

  private withOtherSlash(
    tree: RouteTree<Item>,
    method: string,
    path: string,
    values: string[],
    fold?: typeof foldCase,
  ): Variant<Item> | undefined {
    if (path.endsWith('/')) {
      return /[^/]/.test(path.at(-2) ?? '')
        ? findInTree(tree, method, path.slice(0, -1), values, lookUpInBuckets, fold)
        : undefined
    }
    const found = findInTree(tree, method, `${path}/`, values, lookUpInBuckets, fold)
    // `/files` is not `/files/*path` with nothing in it.
    if (found?.segments.at(-1)!.mark !== '*') return found
    values.length = 0
  }

  /** Of two routes that differ only in case, the one whose pattern sorts first is kept. */
  private foldTree(): RouteTree<Item> {
    const tree = createTree<Item>()
    const pathOf = ({ item }: Variant<Item>): string => item.route.path
    const sorted = [...this.variants].sort((a, b) =>
      pathOf(a) < pathOf(b) ? -1 : +(pathOf(a) > pathOf(b)),
    )
    for (const variant of sorted) {
      const node = variant.segments.map(foldSegment).reduce(childFor, tree)
      node.ends[variant.item.method] ??= variant
    }
    return tree
  }
}
