import { RouteError } from '../route-error.js'
import { parsePattern, type Segment } from './parse-pattern.js'
import { splitSegment } from './split-segment.js'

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

/** Routes by segment. A search visits no node twice, so it takes time linear in the path. */
export interface RouteTree<Item> {
  /** Children for plain text. */
  texts?: Map<string, RouteTree<Item>>
  /** Children with params, best first. */
  readonly branches: Branch<Item>[]
  /** The routes that end here, by method. */
  readonly ends: Record<string, Variant<Item> | undefined>
}

export interface Branch<Item> extends RouteTree<Item> {
  readonly segment: Segment
  readonly shape: string
  /** The length of its text: above 0 for a mixed segment, 0 for a param, and -1 for a wildcard. */
  readonly rank: number
}

export const createTree = <Item>(): RouteTree<Item> => ({ texts: undefined, branches: [], ends: {} })

/** Every way to fill a pattern's optional segments, those with the earlier ones present first. */
export const listVariants = (segments: Segment[]): Segment[][] =>
  segments
    .reduce<Segment[][]>(
      (heads, segment) => heads.flatMap((head) => (segment.mark === '?' ? [[...head, segment], head] : [[...head, segment]])),
      [[]],
    )
    .map((variant) => (variant.length ? variant : parsePattern('/')))

/** The child of `node` for a segment, which is made if it is new. */
export function childFor<Item>(node: RouteTree<Item>, segment: Segment): RouteTree<Item> {
  const shape = segment.mark === '*' ? '*' : segment.texts.join('/')
  let child = segment.names.length ? node.branches.find((branch) => branch.shape === shape) : node.texts?.get(shape)
  if (child) return child
  child = createTree()
  if (segment.names.length) {
    node.branches.push(Object.assign(child, { segment, shape, rank: shape === '*' ? -1 : segment.texts.join('').length }))
    node.branches.sort((a, b) => b.rank - a.rank || (a.shape < b.shape ? -1 : 1))
  } else {
    ;(node.texts ??= new Map()).set(shape, child)
  }
  return child
}

/** Adds a route and gives its variants, one for each shape. It throws if another route has its method and one of them. */
export const addToTree = <Item extends Listed>(tree: RouteTree<Item>, item: Item, pattern: Segment[]): Variant<Item>[] =>
  listVariants(pattern)
    .map((segments) => ({ item, segments, names: segments.flatMap((segment) => segment.names) }))
    .filter((variant) => {
      const first = (variant.segments.reduce(childFor, tree).ends[item.method] ??= variant)
      if (first.item !== item) throw new RouteError('INVALID_CONTRACT', `has the same method and path shape as ${first.item.name}`, { route: item.name })
      return first === variant
    })

/** The route that ends at a node. A GET route answers HEAD too. */
export const endOf = <Item>({ ends }: RouteTree<Item>, method: string): Variant<Item> | undefined =>
  ends[method] ?? (method === 'HEAD' ? ends.GET : undefined)

/**
 * Finds the route for a path's decoded segments, and pushes its params' values to `values`.
 *
 * @param fold makes letter case irrelevant; the tree's texts must have been through it too
 */
export function findInTree<Item>(
  node: RouteTree<Item>,
  method: string,
  parts: readonly string[],
  values: string[],
  fold?: (text: string) => string,
  depth = 0,
): Variant<Item> | undefined {
  if (depth === parts.length) return endOf(node, method)
  const part = parts[depth]
  const searched = fold ? fold(part) : part
  const child = node.texts?.get(searched)
  const count = values.length
  let found = child && findInTree(child, method, parts, values, fold, depth + 1)

  for (const branch of node.branches) {
    if (found) break
    if (branch.rank < 0) {
      values.push(parts.slice(depth).join('/'))
      found = endOf(branch, method)
    } else {
      if (branch.rank) values.push(...(splitSegment(branch.segment.texts, part, searched) ?? []))
      else if (part) values.push(part)
      if (values.length > count) found = findInTree(branch, method, parts, values, fold, depth + 1)
    }
    if (!found) values.length = count
  }
  return found
}
