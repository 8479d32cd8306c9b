import t from 'tap'
import { flatContract, groupedContract, splitContract } from '../../types/large-contract.js'
import { createProject } from '../../support/type-project.js'

t.setTimeout(300_000)

const EMIT = { noEmit: false, declaration: true, emitDeclarationOnly: true, outDir: 'out' }

const exportAll = (from) => `import { createUrlBuilder } from 'route-contract'
import { createClient } from 'route-contract/client'
import { createMatcher } from 'route-contract/match'
import { contract } from './${from}.js'
export const api = createClient(contract)
export const url = createUrlBuilder(contract)
export const match = createMatcher(contract)
export const byPath = url('/g49/r999/7')
export const byPattern = url('/g49/r999/:id', { params: { id: 8 } })
const found = match('/')
export const id = found?.route.path === '/g49/r999/:id' ? found.params.id : 0
`

t.test(
  '1,000 routes, their client, URL builder and matcher can be exported with declarations',
  async (t) => {
    const project = createProject(t, {
      'flat.ts': flatContract(1000),
      'grouped.ts': groupedContract(1000),
      'from-flat.ts': exportAll('flat'),
      'from-grouped.ts': exportAll('grouped'),
    })
    for (const [version, name] of [
      ['5.9', 'from-grouped'],
      ['7', 'from-flat'],
    ]) {
      t.same(
        project.compile(version, EMIT, [`${name}.ts`]).faults,
        [],
        `${name} on TypeScript ${version}`,
      )
      t.match(
        project.read(`out/${name}.d.ts`),
        /byPath: "\/g49\/r999\/7";\s+export declare const byPattern: "\/g49\/r999\/8";\s+export declare const id: number/,
      )
    }
  },
)

t.test('past the length that the compiler will write, named groups still can', async (t) => {
  const project = createProject(t, {
    'whole.ts': groupedContract(2000),
    'split.ts': splitContract(2000),
    'from-split.ts': exportAll('split'),
  })
  t.match(project.compile('7', EMIT, ['whole.ts']).faults, [/TS7056/])
  t.same(project.compile('7', EMIT, ['from-split.ts']).faults, [])
  t.ok(project.read('out/from-split.d.ts').length < 2000)
})

t.test('createQueries costs only the routes that are used', async (t) => {
  const sources = {}
  for (const count of [20, 1000]) {
    const head = `import { createClient } from 'route-contract/client'
      import { createQueries } from 'route-contract/query'
      import { contract } from './contract-${count}.js'
      const api = createClient(contract)\n`
    const input = "{ params: { id: 1 }, query: { q0: 'a' } }"
    sources[`contract-${count}.ts`] = groupedContract(count)
    sources[`plain-${count}.ts`] = `${head}api.g0.r0(${input})`
    sources[`query-${count}.ts`] = `${head}createQueries(api).g0.r0.queryOptions(${input})`
  }
  const project = createProject(t, sources)
  function cost(name) {
    const { faults, instantiations } = project.compile('7', {}, [`${name}.ts`])
    t.same(faults, [])
    return instantiations
  }
  const [few, many] = [20, 1000].map((count) => cost(`query-${count}`) - cost(`plain-${count}`))
  t.ok(many < few * 1.1, `${few} instantiations at 20 routes, and ${many} at 1,000`)
})
