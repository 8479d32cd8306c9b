import { defineContract, route } from 'route-contract'
import { createClient } from 'route-contract/client'
import { serve } from './servers.js'

/** More than a server needs before it generates code for a schema. */
const REPEATS = 25

/** Sends a request often enough to reach generated code, and holds each answer to the first. */
async function steadily(t, send) {
  const first = await send()
  const texts = new Set([first.text])
  for (let count = 0; count < REPEATS; count++) texts.add((await send()).text)
  if (texts.size > 1) t.fail('the answer changed with use', { found: [...texts] })
  return first
}

/** What a server answers when a handler gives a value for a response schema. */
export async function answerOf(t, kind, schema, value, options) {
  const contract = defineContract({ get: route.get('/', { responses: { 200: schema } }) })
  const server = await serve(t, kind, contract, (_request, reply) => reply.send(value), options)
  const answer = await steadily(t, () => server.send('/'))
  return { ...answer, api: createClient(contract, { baseUrl: server.baseUrl }) }
}

/** Serves one POST route. Each way of asking it gives the answer, with the request that arrived. */
export async function receiver(t, kind, spec) {
  const contract = defineContract({ post: route.post('/', spec) })
  let arrived
  const server = await serve(t, kind, contract, ({ query, body }, reply) => {
    arrived = { query, body }
    reply.status(204).send()
  })
  const ask = async (send) => {
    arrived = undefined
    return { ...(await steadily(t, send)), arrived }
  }
  const headers = { 'content-type': 'application/json' }
  const api = createClient(contract, { baseUrl: server.baseUrl })
  return {
    post: (value) =>
      ask(() => server.send('/', { method: 'POST', headers, body: JSON.stringify(value) })),
    query: (text) => ask(() => server.send(`/?${text}`, { method: 'POST' })),
    call: (input) => ask(() => api.post(input)),
  }
}
