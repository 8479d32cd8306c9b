import { hc } from 'hono/client'

export const load = async (baseUrl, fetch, id) =>
  (await hc(baseUrl, { fetch }).books[':id'].$get({ param: { id } })).json()
