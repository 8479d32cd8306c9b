import t from 'tap'
import { measureSize } from '../../bench/size/measure-size.js'

// Gzipped bytes, a little above the figures in docs/performance.md.
const BUDGETS = { 'ours-href': 10_900, 'ours-client': 13_600, 'ours-match': 40_900 }

for (const [name, budget] of Object.entries(BUDGETS)) {
  t.test(name, async (t) => {
    const { gzipped, modules } = await measureSize(name)
    t.ok(gzipped <= budget, `${gzipped} bytes of ${budget}`)
    t.same(
      Object.keys(modules).filter((path) =>
        /bodies\/(form|multipart|raw|events|with-headers)|retry|bearer-token|event-reader|navigation|server\//.test(
          path,
        ),
      ),
      [],
      'nothing that it does not use',
    )
  })
}
