import { setupServer } from 'msw/node'
import t from 'tap'
import { createClient } from 'route-contract/client'
import { loadSamples } from '../support/load-samples.js'

const load = await loadSamples(t, 'docs/testing.md')
const { contract } = await load('contract.js')

t.test("the server's test passes", (t) => t.resolves(load('server.test.js')))

t.test('MSW serves the mock', async (t) => {
  const server = setupServer(...(await load('mocks.js')).handlers)
  server.listen({ onUnhandledRequest: 'error' })
  t.teardown(() => server.close())
  const api = createClient(contract, { baseUrl: 'http://127.0.0.1/api' })
  t.match((await api.show({ params: { id: 7 } })).body, {
    id: 7,
    title: /^(Emma|Kim)$/,
    added: Date,
  })
  t.equal((await api.show({ params: { id: 100 } })).status, 404)
  t.type((await api.list()).body[0].added, Date)
})
