import { Type } from '@sinclair/typebox'
import {
  apiKey,
  basic,
  bearer,
  defineContract,
  failure,
  route,
  type BasicCredential,
  type RouteResponse,
} from 'route-contract'
import { createClient } from 'route-contract/client'
import { expressContract, type ExpressOptions } from 'route-contract/express'
import {
  fastifyContract,
  type FastifyHandlers,
  type FastifyVerifiers,
  type ServerOptions,
} from 'route-contract/fastify'
import { typeOf } from './same.js'
import { Book, Problem } from './shop.js'

interface User {
  name: string
}
declare const findUser: (token: string) => Promise<User | undefined>

export const user = bearer<User>().or(apiKey({ cookie: 'sid' }))
const Stock = Type.Object({ sku: Type.String() })

export const contract = defineContract(
  {
    me: route.get('/me', { responses: { 200: Type.String() } }),
    feed: route.get('/feed', { security: { user: user.optional() } }),
    signIn: route.post('/sign-in', { security: { user: null } }),
    orders: defineContract(
      {
        add: route.post('/', { responses: { 201: Book, 409: Stock, 410: null } }),
        show: route.get('/:id', {
          responses: { 200: Book, 404: Stock, '4XX': Problem, '5XX': null },
        }),
      },
      { prefix: '/orders', security: { admin: basic<{ level: number }>() }, tags: ['orders'] },
    ),
  },
  { security: { user } },
)

const security: FastifyVerifiers<typeof contract> = {
  user: findUser,
  admin: (credential, request, scheme) => {
    typeOf(credential).is<BasicCredential>(true)
    return request.ip === scheme.type && { level: 1 }
  },
}
declare const book: Book
const orders: FastifyHandlers<typeof contract.orders> = {
  onRequest: async (request) =>
    typeOf(request.security).is<{ user: User; admin: { level: number } }>(true),
  preParsing: async (request, _reply, payload) => (request.security.user.name, payload),
  onSend: [async (request, _reply, payload) => (request.security?.user.name, payload)],
  onError: (request, _reply, error, done) => (request.security?.admin.level, error.code, done()),
  // @ts-expect-error possibly 'undefined'
  onResponse: async (request) => request.security.user,
  handlers: {
    add: async () => book,
    show: async (request, reply) =>
      request.security.admin.level
        ? reply.code(429).send({ message: 'No' })
        : reply.code(503).send(),
  },
}
const handlers = { me: () => 'a', feed: () => 'a', signIn: () => 'a', orders }

export const plugin = fastifyContract(
  contract,
  {
    onRequest: async (request) => typeOf(request.security.user).is<User | undefined>(true),
    handlers: {
      me: async (request) => request.security.user.name,
      // @ts-expect-error is possibly 'undefined'
      feed: async (request) => request.security.user.name,
      // @ts-expect-error Property 'user' does not exist
      signIn: async (request) => request.security.user,
      orders,
    },
  },
  {
    security: {
      user: async (token, request) => (request.ip ? findUser(token) : null),
      admin: security.admin,
    },
    mapError: (error, request) =>
      error instanceof RangeError
        ? failure(contract.orders.add, 409, { sku: request.url })
        : undefined,
  },
)
expressContract(contract.orders, (req, res) => res.status(req.security.admin.level).end(), {
  security: {
    user: (token, req) => req.secure && findUser(token),
    admin: ({ password }) => ({ level: password.length }),
  },
})

// @ts-expect-error needs a verifier for
fastifyContract(contract, handlers)
// @ts-expect-error needs a verifier for
fastifyContract(contract, handlers, { checkResponses: false })
// @ts-expect-error Property 'admin' is missing
fastifyContract(contract, handlers, { security: { user: findUser } })
// @ts-expect-error is not assignable
fastifyContract(contract, handlers, { security: { ...security, user: async () => ({ id: 1 }) } })
// @ts-expect-error is not assignable
fastifyContract({ open: '/' }, () => 'a', { security: { user: findUser } })
declare const plain: ServerOptions & ExpressOptions
expressContract({ open: '/' }, () => 'a', plain)

failure(contract.orders.add, 410)
failure(contract.orders.show, 404, { sku: 'a' })
failure(contract.orders.show, 429, { message: 'No' })
failure(contract.orders.show, 503)
failure(contract.orders, 409, { sku: 'a', message: 'Both routes declare it' })
// @ts-expect-error '404' is not assignable
failure(contract.orders.add, 404, { sku: 'a' })
// @ts-expect-error '201' is not assignable
failure(contract.orders.add, 201, book)
// @ts-expect-error 'message' does not exist
failure(contract.orders.show, 404, { message: 'An exact status wins' })
// @ts-expect-error Expected 3 arguments
failure(contract.orders.add, 409)
// @ts-expect-error Property 'message' is missing
failure(contract.orders, 409, { sku: 'a' })

export async function call() {
  const result = await createClient(contract).orders.show({ params: { id: 1 } })
  if (result.status === 200) typeOf(result.body).is<Book>(true)
  else if (result.status === 404) typeOf(result.body).is<{ sku: string }>(true)
  else if (result.status === 429) typeOf(result.body).is<{ message: string }>(true)
  else if (result.status === 503) typeOf(result.body).is<undefined>(true)
  else typeOf(result.ok).is<false>(true)
  return result
}
const problem: RouteResponse<typeof contract.orders.show, 418> = { message: 'No' }
