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

/**
 * Where the segment that begins at `start` ends. For a short segment a loop beats a call into the
 * engine.
 */
function endOfSegment(path: string, start: number): number {
  while (start < path.length && path.charCodeAt(start) !== 47) start++
  return start
}

/** Gives the child whose text is the segment that begins at `start`. */
export type TextLookup = <Item>(
  node: RouteTree<Item>,
  path: string,
  start: number,
) => RouteTree<Item> | undefined

const lookUpInMap: TextLookup = (node, path, start) =>
  node.texts!.get(path.slice(start, endOfSegment(path, start)))

/**
 * Walks on from a node. It calls itself only where there is another way to come back to.
 *
 * @param searched `path`, or a case-folded copy of it
 */
function walk<Item>(
  node: RouteTree<Item>,
  method: string,
  path: string,
  searched: string,
  start: number,
  values: string[],
  lookUp: TextLookup,
): Variant<Item> | undefined {
  while (start <= path.length) {
    const { branches } = node
    const count = values.length
    let next = node.texts && lookUp(node, searched, start)
    let end = start + (next?.shape.length ?? 0)

    for (let index = 0; index < branches.length; index++) {
      const found = next && walk(next, method, path, searched, end + 1, values, lookUp)
      if (found) return found
      if (next) values.length = count
      const branch = branches[index]
      end = branch.rank < 0 ? path.length : endOfSegment(path, start)
      const text = path.slice(start, end)
      if (branch.rank > 0) {
        for (const value of splitSegment(
          branch.segment!.texts,
          text,
          searched === path ? text : searched.slice(start, end),
        ) ?? []) {
          values.push(value)
        }
      } else if (text || branch.rank) values.push(text)
      next = values.length > count ? branch : undefined
    }
    if (!next) return
    node = next
    start = end + 1
  }
  return endOf(node, method)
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
  const found = walk(tree, method, decoded, fold ? fold(decoded) : decoded, 1, values, lookUp)
  if (!found) values.length = 0
  else if (escaped && decoded.includes(SLASH)) {
    values.forEach((value, index) => (values[index] = withSlashes(value)))
  }
  return found
}
