import { createRoute } from '../../../shared/contract/route.js'
import type { Segment } from '../../../shared/pattern/parse-pattern.js'
import type { Variant } from '../../../shared/pattern/route-tree.js'
import { PathFinder, type Entry } from '../../../shared/read/path-finder.js'
import { createRestorer, type Restore } from '../../../shared/snapshot/restore-schema.js'
import type { SavedRoute, Snapshot } from '../../../shared/snapshot/snapshot.js'

/** A saved route. Its `route` has only the method and the pattern. */
export interface Listing extends Entry {
  readonly saved: SavedRoute
  readonly restore: Restore
}

/** One way to fill a route's optional segments. */
export type Form = Variant<Listing>

const withoutNames = ({ texts, mark }: Segment): string =>
  mark === '*' ? '*' : texts.map(encodeURIComponent).join(':')

/** A form's method, and its path with no names. */
export const keyOf = ({ item, segments }: Form, method = item.method): string =>
  `${method} ${segments.map(withoutNames).join('/')}`

/** One side of a comparison. */
export class Edition {
  readonly finder: PathFinder<Listing>
  readonly forms: Map<string, Form>

  constructor(readonly snapshot: Snapshot) {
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
    this.forms = new Map(this.finder.variants.map((form) => [keyOf(form), form]))
  }

  /** The form that takes another edition's URLs in the same way. */
  partnerOf(form: Form): Form | undefined {
    const key = keyOf(form)
    const asGet = form.item.method === 'HEAD' ? keyOf(form, 'GET') : key
    // A wildcard takes what a last param did.
    return (
      this.forms.get(key) ??
      this.forms.get(asGet) ??
      this.forms.get(key.replace(/(?<=[ /]):$/, '*'))
    )
  }
}
