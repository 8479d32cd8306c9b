import { Object as ObjectOf, String as Text } from '@sinclair/typebox'
import { defineContract, route } from 'route-contract'
import { createClient } from 'route-contract/client'

const contract = defineContract({
  show: route.get('/books/:id', {
    params: ObjectOf({ id: Text() }),
    responses: { 200: ObjectOf({ title: Text() }) },
  }),
})

export const load = async (baseUrl, fetch, id) =>
  (await createClient(contract, { baseUrl, fetch }).show({ params: { id } })).body
