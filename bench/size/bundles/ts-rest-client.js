import { initClient, initContract } from '@ts-rest/core'

const c = initContract()
const contract = c.router({
  show: { method: 'GET', path: '/books/:id', responses: { 200: c.type() } },
})

export async function load(baseUrl, fetch, id) {
  // It takes a whole transport in place of a `fetch`. Its own is in the bundle either way.
  const api = async ({ path }) => ({ status: 200, body: await (await fetch(path)).json() })
  return (await initClient(contract, { baseUrl, api }).show({ params: { id } })).body
}
