import { Type } from '@sinclair/typebox'
import {
  defineContract,
  file,
  href,
  multipart,
  route,
  type RouteBody,
  type RouteQuery,
} from 'route-contract'
import { createClient } from 'route-contract/client'
import { fastifyContract } from 'route-contract/fastify'
import { same, typeOf } from './same.js'

const Cents = Type.Transform(Type.Integer())
  .Decode((cents) => BigInt(cents))
  .Encode((cents) => Number(cents))
const Tree = Type.Recursive((Self) => Type.Object({ price: Cents, children: Type.Array(Self) }))
const contract = defineContract({
  show: route.get('/books/:id', {
    params: Type.Object({ id: Type.Integer() }),
    query: Type.Object({ max: Type.Optional(Cents) }),
  }),
  plant: route.post('/trees', { body: Tree }),
  upload: route.post('/covers', { body: multipart(Type.Object({ cover: Type.Optional(file()) })) }),
})

same<RouteQuery<typeof contract.show>, { max?: bigint }>(true)
same<RouteBody<typeof contract.plant>['children'][0]['price'], bigint>(true)
same<RouteBody<typeof contract.upload>, { cover?: File }>(true)
typeOf(href(contract.show, { params: { id: 7 } })).is<'/books/7'>(true)
fastifyContract(contract, (request, reply) =>
  reply.redirectTo(contract.show, { params: { id: 7 } }),
)
// @ts-expect-error Type 'string' is not assignable to type 'number'
createClient(contract).show({ params: { id: '7' } })
