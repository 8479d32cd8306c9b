import { defineContract, route } from 'route-contract'
import { createClient } from 'route-contract/client'

const contract = defineContract({ show: route.get('/books/:id') })

export const load = async (baseUrl, fetch, id) =>
  (await createClient(contract, { baseUrl, fetch }).show({ params: { id } })).body
