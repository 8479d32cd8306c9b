// A contract of 100 routes with Zod: 20 resources, each with five routes and fields of its own.
// The benchmark weighs it too. It stands here so that it loads before the benchmark is installed.
import { defineContract, route } from 'route-contract'
import { z } from 'zod'

const RESOURCES =
  'books authors orders invoices reviews shelves shops suppliers customers coupons returns events genres series prizes loans parcels payments notes tickets'
const Problem = z.object({ message: z.string() })

function routesOf(name, index) {
  const Fields = z.object({
    title: z.string().max(100 + index),
    [`${name}Count`]: z.int(),
    state: z.enum(['open', name]),
    note: z.string().nullable(),
  })
  const Item = Fields.extend({ id: z.string(), added: z.date() })
  const query = z.object({ q: z.string().optional(), page: z.int().min(1).default(1) })
  const responses = { 200: Item, 404: Problem }
  return defineContract(
    {
      list: route.get('/', { query, responses: { 200: z.array(Item) } }),
      show: route.get('/:id', { responses }),
      add: route.post('/', { body: Fields, responses: { 201: Item } }),
      change: route.patch('/:id', { body: Fields.partial(), responses }),
      remove: route.delete('/:id', { responses: { 204: null, 404: Problem } }),
    },
    { prefix: `/${name}` },
  )
}

export const contract = defineContract(
  Object.fromEntries(RESOURCES.split(' ').map((name, index) => [name, routesOf(name, index)])),
)
