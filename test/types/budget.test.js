import t from 'tap'
import { createProject } from '../support/type-project.js'
import { calls, groupedContract, handlers } from './large-contract.js'

const BUDGET = 240_000

t.test('a route that is declared, handled and called stays within its budget', async (t) => {
  const project = createProject(t, {
    'contract.ts': groupedContract(200),
    'server.ts': handlers(200),
    'calls.ts': calls(200),
  })
  const { faults, instantiations } = project.compile('7')
  t.same(faults, [])
  t.ok(instantiations < BUDGET, `200 routes cost ${instantiations} instantiations`)
})
