import { RouteError } from '../route-error.js'
import { namesIn, parsePattern, type Segment } from './parse-pattern.js'

/** What a tree needs to know of the routes in it. */
export interface Listed {
  readonly method: string
  readonly name: string
}

/** A route with each optional segment either present or left out. */
export interface Variant<Item> {
  readonly item: Item
  readonly segments: Segment[]
  readonly names: string[]
}

/** Routes by segment. Every node has the same fields, which keeps a walk fast. */
export interface RouteTree<Item> {
  /** The segment that leads here, and that segment without its names. */
  readonly segment: Segment | undefined
  readonly shape: string
  /**
   * The length of that segment's text: above 0 for a mixed segment, 0 for a param, and -1 for a
   * wildcard.
   */
  readonly rank: number
  /** Children for static segments. */
  texts: Map<string, RouteTree<Item>> | undefined
  /**
   * The same children as a hash table, made by the first search. `next` chains those of one bucket.
   */
  buckets: RouteTree<Item>[] | undefined
  next: RouteTree<Item> | undefined
  /** Children with params, most specific first. */
  readonly branches: RouteTree<Item>[]
  /** The routes that end here, by method. */
  readonly ends: Record<string, Variant<Item> | undefined>
}

export const createTree = <Item>(segment?: Segment, shape = '', rank = 0): RouteTree<Item> => ({
  segment,
  shape,
  rank,
  texts: undefined,
  buckets: undefined,
  next: undefined,
  branches: [],
  ends: { GET: undefined },
})

/** Every way to fill a pattern's optional segments, those with the earlier ones present first. */
const listVariants = (segments: Segment[]): Segment[][] =>
  segments
    .reduce<Segment[][]>(
      (heads, segment) =>
        heads.flatMap((head) =>
          segment.mark === '?' ? [[...head, segment], head] : [[...head, segment]],
        ),
      [[]],
    )
    .map((variant) => (variant.length ? variant : parsePattern('/')))

/** The child of `node` for a segment, which is made if it is new. */
export function childFor<Item>(node: RouteTree<Item>, segment: Segment): RouteTree<Item> {
  const shape = segment.mark === '*' ? '*' : segment.texts.join('/')
  let child = segment.names.length
    ? node.branches.find((branch) => branch.shape === shape)
    : node.texts?.get(shape)
  if (child) return child
  child = createTree(segment, shape, segment.mark === '*' ? -1 : segment.texts.join('').length)
  if (segment.names.length) {
    node.branches.push(child)
    node.branches.sort((a, b) => b.rank - a.rank || (a.shape < b.shape ? -1 : 1))
  } else {
    ;(node.texts ??= new Map()).set(shape, child)
  }
  return child
}

/**
 * Adds a route and returns its variants, one for each path shape. It throws if another route has
 * the same method and one of those shapes.
 */
export const addToTree = <Item extends Listed>(
  tree: RouteTree<Item>,
  item: Item,
  pattern: Segment[],
): Variant<Item>[] =>
  listVariants(pattern)
    .map((segments) => ({ item, segments, names: namesIn(segments) }))
    .filter((variant) => {
      const first = (variant.segments.reduce(childFor, tree).ends[item.method] ??= variant)
      if (first.item !== item) {
        throw new RouteError(
          'INVALID_CONTRACT',
          `has the same method and path shape as ${first.item.name}`,
          { route: item.name },
        )
      }
      return first === variant
    })
