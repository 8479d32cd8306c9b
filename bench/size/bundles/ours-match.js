import { Integer, Object as ObjectOf } from '@sinclair/typebox'
import { defineContract, route } from 'route-contract'
import { createMatcher } from 'route-contract/match'

const contract = defineContract({
  show: route.get('/books/:id', { params: ObjectOf({ id: Integer() }) }),
})

export const find = createMatcher(contract, { prefixes: ['https://shop.example'] })
