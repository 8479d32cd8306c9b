// A quicker way to a node's text children, for those that match every request. A bundle that only
// builds URLs goes without.

import type { RouteTree } from '../pattern/route-tree.js'

/**
 * A cheap hash of the segment that begins at `start`. A `Map` would need the segment cut out first.
 */
function bucketOf(path: string, start: number, size: number): number {
  let hash = 0
  for (
    let code;
    size > 1 && start < path.length && (code = path.charCodeAt(start)) !== 47;
    start++
  ) {
    hash = (hash * 31 + code) & 0xffffff
  }
  return hash & (size - 1)
}

function toBuckets<Item>(texts: Map<string, RouteTree<Item>>): RouteTree<Item>[] {
  // A few children are quicker to try in turn than to hash. Otherwise the size is a power of two.
  const buckets: RouteTree<Item>[] = Array(
    texts.size < 6 ? 1 : 2 << Math.log2(texts.size * 2),
  ).fill(undefined)
  for (const [text, child] of texts) {
    const index = bucketOf(text, 0, buckets.length)
    child.next = buckets[index]
    buckets[index] = child
  }
  return buckets
}

/** The child whose text is the segment that begins at `start`. */
export function lookUpInBuckets<Item>(
  node: RouteTree<Item>,
  path: string,
  start: number,
): RouteTree<Item> | undefined {
  const buckets = (node.buckets ??= toBuckets(node.texts!))
  for (
    let child: RouteTree<Item> | undefined = buckets[bucketOf(path, start, buckets.length)];
    child;
    child = child.next
  ) {
    const { shape } = child
    const end = start + shape.length
    if (end < path.length ? path.charCodeAt(end) !== 47 : end > path.length) continue
    let at = start
    while (at < end && path.charCodeAt(at) === shape.charCodeAt(at - start)) at++
    if (at === end) return child
  }
}
