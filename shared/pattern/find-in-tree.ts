import { decodeStrictly } from './percent.js'
import type { RouteTree, Variant } from './route-tree.js'
import { splitSegment } from './split-segment.js'

/**
 * Stands for `%2F` in a decoded path, where it must not end a segment. No UTF-8 decodes to a lone
 * surrogate.
 */
const SLASH = '\udfff'

function decodePath(path: string): string {
  // Most escapes are in the last segment, and the decoder's cost grows with what it is given.
  const first = path.lastIndexOf('/', path.indexOf('%')) + 1
  const decode = (part: string): string =>
    /%2f/i.test(part) ? decodeStrictly(part).replaceAll('/', SLASH) : decodeStrictly(part)
  return (
    path.slice(0, first) +
    (path.includes('/', first)
      ? path.slice(first).split('/').map(decode).join('/')
      : decode(path.slice(first)))
  )
}

/** Puts a value's slashes back. After a high surrogate, their mark is half of a character. */
const withSlashes = (value: string): string =>
  value.replace(/[\ud800-\udbff]?\udfff/g, (found) => (found === SLASH ? '/' : found))

/** The route that ends at a node. A GET route answers HEAD too. */
const endOf = <Item>({ ends }: RouteTree<Item>, method: string): Variant<Item> | undefined =>
  method === 'GET' ? ends.GET : (ends[method] ?? (method === 'HEAD' ? ends.GET : undefined))

/** Where the segment that begins at `start` ends. */
function endOfSegment(path: string, start: number): number {
  const end = path.indexOf('/', start)
  return end < 0 ? path.length : end
}

/** Gives the child whose text is the segment that begins at `start`. */
export type TextLookup = <Item>(
  node: RouteTree<Item>,
  path: string,
  start: number,
) => RouteTree<Item> | undefined

const lookUpInMap: TextLookup = (node, path, start) =>
  node.texts!.get(path.slice(start, endOfSegment(path, start)))

/** One search of a tree. */
interface Search {
  readonly method: string
  readonly path: string
  /** `path`, or a case-folded copy of it. */
  readonly searched: string
  /** Gets the params' texts. */
  readonly values: string[]
  readonly lookUp: TextLookup
}

/** Notes the params that a branch finds from `start` to `end`, and gives whether it fits there. */
function matchBranch(
  branch: RouteTree<unknown>,
  start: number,
  end: number,
  search: Search,
): boolean {
  const { path, searched, values } = search
  const text = path.slice(start, end)
  if (branch.rank > 0) {
    const found = splitSegment(branch.segment!.texts, text, searched.slice(start, end))
    if (found) values.push(...found)
    return !!found
  }
  const isWildcard = branch.rank < 0
  if (text || isWildcard) values.push(text)
  return !!text || isWildcard
}

/** Walks on from a node: by its text child if that leads to a route, and else by each branch. */
function walk<Item>(
  node: RouteTree<Item>,
  start: number,
  search: Search,
): Variant<Item> | undefined {
  const { path, values } = search
  if (start > path.length) return endOf(node, search.method)
  const child = node.texts && search.lookUp(node, search.searched, start)
  const byText = child && walk(child, start + child.shape.length + 1, search)
  if (byText) return byText

  const count = values.length
  for (const branch of node.branches) {
    const end = branch.rank < 0 ? path.length : endOfSegment(path, start)
    if (!matchBranch(branch, start, end, search)) continue
    const found = walk(branch, end + 1, search)
    if (found) return found
    values.length = count
  }
}

/**
 * Finds the route for a path as a URL holds it, and pushes its params' decoded texts to `values`.
 * No node is visited twice, so it takes time linear in the path.
 *
 * @param fold makes letter case irrelevant; the tree's texts must have been through it too
 */
export function findInTree<Item>(
  tree: RouteTree<Item>,
  method: string,
  path: string,
  values: string[],
  lookUp = lookUpInMap,
  fold?: (text: string) => string,
): Variant<Item> | undefined {
  const escaped = path.includes('%')
  const decoded = escaped ? decodePath(path) : path
  const searched = fold ? fold(decoded) : decoded
  const found = walk(tree, 1, { method, path: decoded, searched, values, lookUp })
  if (escaped && decoded.includes(SLASH)) {
    values.forEach((value, index) => (values[index] = withSlashes(value)))
  }
  return found
}
