import { hasEmptySuccess } from '../../../server/openapi/empty-success.js'
import { createRoute, type Route } from '../../../shared/contract/route.js'
import type { Segment } from '../../../shared/pattern/parse-pattern.js'
import type { Variant } from '../../../shared/pattern/route-tree.js'
import { PathFinder, type Entry } from '../../../shared/read/path-finder.js'
import { createRestorer, type Restore } from '../../../shared/snapshot/restore-schema.js'
import type { SavedRoute, Snapshot } from '../../../shared/snapshot/snapshot.js'

/** A saved route. Its `route` has only the method and the pattern. */
export interface SavedEntry extends Entry {
  readonly saved: SavedRoute
  readonly restore: Restore
}

/** One way to fill a route's optional segments. */
export type RouteVariant = Variant<SavedEntry>

const withoutNames = ({ texts, mark }: Segment): string =>
  mark === '*' ? '*' : texts.map(encodeURIComponent).join(':')

/** A variant's method and path shape, without param names. */
export const keyOf = ({ item, segments }: RouteVariant, method = item.method): string =>
  `${method} ${segments.map(withoutNames).join('/')}`

/** One side of a comparison. */
export class ContractVersion {
  readonly finder: PathFinder<SavedEntry>
  readonly variants: Map<string, RouteVariant>

  /** @param routes the contract's own, unless only its snapshot is at hand */
  constructor(
    readonly snapshot: Snapshot,
    private readonly routes?: ReadonlyMap<string, Route>,
  ) {
    const restore = createRestorer(snapshot)
    this.finder = new PathFinder(
      Object.entries(snapshot.routes).map(([name, saved]) => {
        const { method, path } = saved
        return {
          name,
          method,
          saved,
          restore,
          route: createRoute({ method, path, name, spec: {}, groups: [] }),
        }
      }),
    )
    this.variants = new Map(this.finder.variants.map((variant) => [keyOf(variant), variant]))
  }

  /**
   * Whether a route succeeds with an empty 200 that it does not declare. A snapshot merges a route's
   * responses with its groups', so there such a route looks like one that can only fail.
   */
  hasEmptySuccess(name: string): boolean {
    const route = this.routes?.get(name)
    return !!route && hasEmptySuccess(route)
  }

  /** The variant that serves the same URLs as a variant of the other version. */
  counterpartOf(variant: RouteVariant): RouteVariant | undefined {
    const key = keyOf(variant)
    const asGet = variant.item.method === 'HEAD' ? keyOf(variant, 'GET') : key
    // A wildcard matches everything that a trailing param did.
    return (
      this.variants.get(key) ??
      this.variants.get(asGet) ??
      this.variants.get(key.replace(/(?<=[ /]):$/, '*'))
    )
  }
}
