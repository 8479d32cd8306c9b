import { decodeStrictly } from './percent.js'
import type { RouteTree, Variant } from './route-tree.js'
import { splitSegment } from './split-segment.js'

/**
 * A placeholder for `%2F` in a decoded path, where it must not end a segment. It is a lone
 * surrogate, which no UTF-8 decodes to.
 */
const SLASH = '\udfff'

function decodePath(path: string): string {
  // Decode only from the first segment with an escape, usually the last, since the decoder's cost
  // grows with its input.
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

/** Restores a value's slashes. After a high surrogate, `SLASH` is half of a real character. */
const withSlashes = (value: string): string =>
  value.replace(/[\ud800-\udbff]?\udfff/g, (found) => (found === SLASH ? '/' : found))

/** The route that ends at a node. A GET route also handles HEAD. */
const endOf = <Item>({ ends }: RouteTree<Item>, method: string): Variant<Item> | undefined =>
  method === 'GET' ? ends.GET : (ends[method] ?? (method === 'HEAD' ? ends.GET : undefined))

/** Where the segment that begins at `start` ends. */
function endOfSegment(path: string, start: number): number {
  const end = path.indexOf('/', start)
  return end < 0 ? path.length : end
}

/** Returns the child whose text is the segment that begins at `start`. */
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
  /** Collects the params' raw values. */
  readonly values: string[]
  readonly lookUp: TextLookup
}

/** Returns whether a branch matches from `start` to `end`, and collects its params if so. */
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

/** Searches from a node: its static child first, and then each branch with params. */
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
 * Finds the route for a percent-encoded path, and pushes its decoded params to `values`. No node is
 * visited twice, so it takes time linear in the path.
 *
 * @param fold makes the match case-insensitive; the tree's texts must be folded the same way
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
