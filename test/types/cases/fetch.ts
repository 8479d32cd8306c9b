import express from 'express'
import Fastify from 'fastify'
import { bearer, defineContract, route } from 'route-contract'
import { createClient } from 'route-contract/client'
import { fetchContract, type FetchHandlers } from 'route-contract/fetch'
import { mockContract, sample, testClient } from 'route-contract/testing'
import { Type } from '@sinclair/typebox'
import { typeOf } from './same.js'
import { Book, Problem } from './shop.js'

export const contract = defineContract({
  home: '/',
  show: route.get('/books/:id', {
    params: Type.Object({ id: Type.Integer() }),
    responses: { 200: Book, 404: Problem },
  }),
})
declare const book: Book

export const handlers: FetchHandlers<typeof contract> = {
  home: (_request, reply) => reply.redirectTo(contract.show, { params: { id: 1 } }),
  show: async (request, reply) =>
    request.params.id > 1 ? book : reply.code(404).send({ message: 'No' }),
}
export const guard = (inner: FetchHandlers<typeof contract>) =>
  fetchContract(contract, { onRequest() {}, handlers: inner })
export const serve = fetchContract(contract, handlers)
export const api = createClient(contract, { fetch: serve })
typeOf(null! as Parameters<typeof serve>[0]).is<Request>(true)

export const worker = fetchContract<typeof contract, [env: { name: string }]>(contract, {
  ...handlers,
  home: (request) => typeOf(request.platform).is<[env: { name: string }]>(true),
})
// @ts-expect-error Argument of type '[]'
worker(new Request(''))

// @ts-expect-error show
fetchContract(contract, { home() {} })
// @ts-expect-error show returns a body whose
fetchContract(contract, { home() {}, show: async () => ({ message: 'No' }) })

const secured = defineContract({ me: '/me' }, { security: { user: bearer<{ name: string }>() } })
fetchContract(secured, (request) => request.security.user.name, {
  security: { user: (name, request) => request.raw.url !== '' && { name } },
})
// @ts-expect-error user
fetchContract(secured, () => 'me')

export const mock = mockContract(contract, { show: ({ params }) => ({ ...book, id: params.id }) })
createClient(contract, { fetch: mockContract(contract) })
// @ts-expect-error not assignable
mockContract(contract, { show: () => 'a book' })
// @ts-expect-error possibly 'undefined'
mockContract(secured, { me: (request) => request.security.user.name })

export const problem = sample(contract.show, 404)
typeOf(problem.message).is<string>(true)
// @ts-expect-error '500' is not assignable
sample(contract.show, 500)

export const tested = [Fastify(), express(), serve].map((app) => testClient(contract, app))
testClient(contract, (request) => worker(request, { name: request.url }))
// @ts-expect-error not assignable
testClient(contract, {})
