// A route with no `responses`, in a group that declares only errors.
import { Type } from '@sinclair/typebox'
import { QueryClient } from '@tanstack/query-core'
import t from 'tap'
import { defineContract, route } from 'route-contract'
import { toSnapshot } from 'route-contract/changes'
import { createClient, fromSnapshot } from 'route-contract/client'
import { createQueries } from 'route-contract/query'
import { mockContract, testClient } from 'route-contract/testing'
import { onEachServer, serve } from '../support/servers.js'

const contract = defineContract(
  {
    ping: route.post('/ping'),
    inner: defineContract({ page: '/page' }, { responses: { '5XX': null } }),
    gone: route.get('/gone', { responses: { 410: null } }),
    counted: defineContract({ count: '/count' }, { responses: { 200: Type.Integer() } }),
  },
  { responses: { 401: Type.String() } },
)
const answering = (body, status) =>
  createClient(contract, { fetch: async () => new Response(body, { status }) })

onEachServer(t, 'an empty 2xx is a result', async (t, kind) => {
  for (const status of [200, 204]) {
    const server = await serve(t, kind, contract, (_request, reply) => reply.status(status).send())
    const api = createClient(contract, { baseUrl: server.baseUrl })
    for (const call of [api.ping, api.inner.page]) {
      t.hasStrict(await call(), { status, ok: true, body: undefined })
    }
  }
})

t.test('a mock sends it, and a query has null', async (t) => {
  const api = testClient(contract, mockContract(contract))
  t.hasStrict(await api.ping(), { status: 200, body: undefined })
  t.equal((await api.gone()).status, 401)
  const options = createQueries(api).inner.page.queryOptions({}, { gcTime: 0 })
  t.equal(await new QueryClient().fetchQuery(options), null)
})

t.test('a client from a snapshot accepts it', async (t) => {
  const api = testClient(fromSnapshot(toSnapshot(contract)), mockContract(contract))
  t.equal((await api.ping()).status, 200)
})

t.test('any other undeclared response still throws', async (t) => {
  for (const call of [
    answering('Sign in', 200).ping,
    answering(null, 404).ping,
    answering(null, 200).gone,
    answering(null, 204).counted.count,
  ]) {
    await t.rejects(call(), { code: 'UNEXPECTED_RESPONSE' })
  }
})
