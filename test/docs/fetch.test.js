import t from 'tap'
import { checkFetchPage } from '../support/check-fetch-page.js'
import { loadSamples } from '../support/load-samples.js'

const load = await loadSamples(t, 'docs/fetch.md')
const { contract } = await load('contract.js')
const { app } = await load('hono.js')

t.test('with Hono', async (t) => {
  await checkFetchPage(t, contract, 'http://localhost', async (url, init) => app.request(url, init))
  t.equal(await (await app.request('/health')).text(), 'ok')
})
