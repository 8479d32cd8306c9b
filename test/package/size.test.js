import t from 'tap'
import { measureSize } from '../../bench/size/measure-size.js'

// Gzipped bytes, a little above the figures in docs/performance.md.
const BUDGETS = { 'ours-href': 11_400, 'ours-client': 14_800, 'ours-match': 41_700 }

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
  t.ok(gzipped <= 21_200, `${gzipped} bytes`)
  t.same(
    Object.keys(modules).filter((path) => path.includes('node_modules')),
    [],
  )
})
