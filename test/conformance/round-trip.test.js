import assert from 'node:assert/strict'
import { Type } from '@sinclair/typebox'
import fc from 'fast-check'
import t from 'tap'
import { defineContract, href, route } from 'route-contract'
import { createClient } from 'route-contract/client'
import { createMatcher } from 'route-contract/match'
import { isFairRefusal, ordinaryText, scenarios } from '../support/arbitraries.js'
import { onEachServer, record } from '../support/servers.js'

const seed = Number(process.env.SEED ?? 20261221)
const scale = Number(process.env.SCALE ?? 1)

/** Runs each call of each drawn contract, and asserts that most values do arrive. */
async function checkScenarios(t, numRuns, prepare) {
  const counts = { arrived: 0, refused: 0 }
  await fc.assert(
    fc.asyncProperty(scenarios, async ({ contract, calls }) => {
      const { run, close } = await prepare(contract)
      try {
        for (const { name, input } of calls) {
          try {
            await run(name, input)
            counts.arrived++
          } catch (error) {
            if (!isFairRefusal(error)) {
              throw Error(
                `${fc.stringify({ name, input })} in ${Object.values(contract).map(({ path }) => path)}`,
                { cause: error },
              )
            }
            counts.refused++
          }
        }
      } finally {
        await close?.()
      }
    }),
    { seed, numRuns: numRuns * scale, endOnFailure: true },
  )
  t.ok(
    counts.arrived > 2 * counts.refused && counts.refused > 0,
    `${counts.arrived} arrived unchanged, ${counts.refused} refused`,
  )
}

onEachServer(t, 'a value arrives at its own route unchanged, or is refused', (t, kind) =>
  checkScenarios(t, 50, async (contract) => {
    const server = await record(undefined, kind, contract, { prefix: '/api' })
    const api = createClient(contract, { baseUrl: `${server.baseUrl}/api/` })
    const run = async (name, { params, query, body }) => {
      await api[name]({ params, query, body })
      const { headers, ...arrival } = server.take()
      assert.deepEqual(arrival, { name, params, query, body })
    }
    return { run, close: server.close }
  }),
)

t.test('the matcher reads back what href built', (t) =>
  checkScenarios(t, 200, (contract) => {
    const match = createMatcher(contract, { prefixes: ['https://shop.example'] })
    const run = (name, { params, query, hash }) => {
      const url = href(contract[name], { params, query, hash })
      // A browser's own parser must not change what it means.
      for (const spelling of [url, new URL(url, 'https://shop.example')]) {
        assert.deepEqual(match(spelling, contract[name].method), {
          name,
          route: contract[name],
          params,
          query,
          hash: hash.replace(/^#/, '') || undefined,
        })
      }
    }
    return { run }
  }),
)

onEachServer(t, 'ordinary text in any script is never refused', async (t, kind) => {
  const Text = Type.Object({ text: Type.String(), list: Type.Array(Type.String()) })
  const contract = defineContract({
    say: route.post('/say/:text/*rest', { query: Text, body: Text }),
  })
  const server = await record(t, kind, contract)
  const api = createClient(contract, { baseUrl: server.baseUrl })
  await t.resolves(
    fc.assert(
      fc.asyncProperty(ordinaryText, async (text) => {
        const input = {
          params: { text, rest: text },
          query: { text, list: [text] },
          body: { text, list: [text] },
        }
        await api.say(input)
        const { params, query, body } = server.take()
        assert.deepEqual({ params, query, body }, input)
      }),
      { seed, numRuns: 100 * scale },
    ),
  )
})
