import { Type } from '@sinclair/typebox'
import { QueryClient } from '@tanstack/query-core'
import t from 'tap'
import { defineContract, route } from 'route-contract'
import { createClient } from 'route-contract/client'
import { fetchContract } from 'route-contract/fetch'
import { createQueries } from 'route-contract/query'
import { compileRecipe } from './recipe.js'

const { load } = await compileRecipe(t, 'server-rendering')
const { createServerCache, restore, toScript } = await load('handover.js')

t.test('dates, big integers and markup reach the browser as they are', async (t) => {
  const Sale = Type.Object({ at: Type.Date(), cents: Type.BigInt(), note: Type.String() })
  const contract = defineContract({
    show: route.get('/sale', { query: Sale, responses: { 200: Sale } }),
  })
  const query = { at: new Date(5), cents: 2n ** 70n, note: '</script><!--' }
  const fetch = fetchContract(contract, (request) => request.query)
  const onServer = createQueries(createClient(contract, { baseUrl: 'http://inner', fetch }))
  const cache = createServerCache()
  await cache.prefetchQuery(onServer.show.queryOptions({ query }))

  const [, text] = /^<script [^>]+>([^<]+)<\/script>$/.exec(toScript(cache))
  const inBrowser = new QueryClient()
  restore(inBrowser, text)
  const { queryKey } = createQueries(createClient(contract)).show.queryOptions({ query })
  t.strictSame(inBrowser.getQueryData(queryKey), query)
})
