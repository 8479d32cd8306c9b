import assert from 'node:assert/strict'
import { createClient } from 'route-contract/client'
import { cpuTime } from '../harness/cpu-time.js'
import { ourContract } from './our-contracts.js'
import { BODIES } from './values.js'

/** Answers from memory, so that no socket's cost hides the client's. */
export function setUp({ library, checkResponses }) {
  let text
  const fetch = async () => new Response(text, { headers: { 'content-type': 'application/json' } })
  const api = library && createClient(ourContract(library), { fetch, checkResponses })
  const call = api
    ? async (name) => (await api[name]()).body
    : async (name) => (await fetch(`/${name}`)).json()
  return {
    async time(name, calls) {
      const { value, json = value } = BODIES[name]
      text = JSON.stringify(json)
      assert.deepEqual(await call(name), api ? value : json)
      const start = cpuTime()
      for (let count = 0; count < calls; count++) await call(name)
      return (cpuTime() - start) / calls
    },
  }
}
