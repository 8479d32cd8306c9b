import t from 'tap'
import { measureSize } from '../../bench/size/measure-size.js'

// Gzipped bytes, a little above the figures in docs/performance.md.
const BUDGETS = { 'ours-href': 13_100, 'ours-client': 17_200, 'ours-match': 42_200 }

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

t.test('a client from the snapshot of 100 Zod routes has no schema library', async (t) => {
  const { gzipped, modules } = await measureSize('ours-snapshot-client')
  t.ok(gzipped <= 24_000, `${gzipped} bytes`)
  t.same(
    Object.keys(modules).filter((path) => path.includes('node_modules')),
    [],
  )
})
