// A quicker way to a node's text children, for those that match every request. A bundle that only
// builds URLs goes without.

import type { RouteTree } from '../pattern/route-tree.js'

/**
 * A cheap hash of the segment that begins at `start`. A `Map` would need the segment cut out first.
 */
function bucketOf(path: string, start: number, size: number): number {
  if (size === 1) return 0
  let hash = 0
  for (let at = start; at < path.length && path[at] !== '/'; at++) {
    hash = (hash * 31 + path.charCodeAt(at)) & 0xffffff
  }
  return hash & (size - 1)
}

function toBuckets<Item>(texts: Map<string, RouteTree<Item>>): RouteTree<Item>[] {
  // A few children are quicker to try in turn than to hash. Otherwise the size is a power of two.
  const size = texts.size < 6 ? 1 : 2 << Math.log2(texts.size * 2)
  const buckets: RouteTree<Item>[] = Array(size).fill(undefined)
  for (const [text, child] of texts) {
    const index = bucketOf(text, 0, buckets.length)
    child.next = buckets[index]
    buckets[index] = child
  }
  return buckets
}

function isSegmentAt(path: string, start: number, text: string): boolean {
  const end = start + text.length
  return (end === path.length || path[end] === '/') && path.startsWith(text, start)
}

/** The child whose text is the segment that begins at `start`. */
export function lookUpInBuckets<Item>(
  node: RouteTree<Item>,
  path: string,
  start: number,
): RouteTree<Item> | undefined {
  const buckets = (node.buckets ??= toBuckets(node.texts!))
  let child: RouteTree<Item> | undefined = buckets[bucketOf(path, start, buckets.length)]
  while (child && !isSegmentAt(path, start, child.shape)) child = child.next
  return child
}
