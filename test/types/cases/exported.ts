// Each export's type is inferred, so a declaration file has to name it through the package's
// entries.

import { Type } from '@sinclair/typebox'
import {
  createUrlBuilder,
  href,
  route,
  toLocation,
  type RouteInput,
  type RouteParams,
  type RouteQuery,
  type RouteResponse,
} from 'route-contract'
import { createClient } from 'route-contract/client'
import { expressContract, type ExpressHandlers } from 'route-contract/express'
import { fastifyContract, type FastifyHandlers } from 'route-contract/fastify'
import { createMatcher, parseRoute } from 'route-contract/match'
import { admin, contract, media, pages } from './shop.js'

export const api = createClient(contract, { headers: { 'x-key': 'k' } })
export const { show } = api.books
export const linkTo = api.books.show.href
export const getBook = (id: number) => api.books.show({ params: { id } })
export const getBody = async () => (await api.books.list()).body
export const getHome = () => api.home()
export const getStock = (input: RouteInput<typeof admin.stock>) => createClient(admin).stock(input)
export const getTotal = async () => (await createClient(media).count()).headers
export const getFeed = async () => (await createClient(media).feed()).body

export const url = createUrlBuilder(pages, { baseUrl: 'myapp://' })
export const link = (id: number) => href(contract.books.show, { params: { id } })
export const place = toLocation(pages.search, { query: { q: 'a' } })
export const found = createMatcher(pages)('/')
export const parsed = parseRoute(pages.about)
export const { params: looseParams, query: looseQuery } = parsed
export const { params: stockParams } = parseRoute(admin.stock)
export const { query: listQuery } = parseRoute(contract.books.list)
export const copy = (
  input: RouteInput<typeof contract.books.list>,
  other: RouteInput<typeof admin.stock>,
) => ({ ...input, other: { ...other } })
export const pick = (
  params: RouteParams<typeof pages.post>,
  query: RouteQuery<typeof contract.home>,
  body: RouteResponse<typeof admin.stock>,
) => [params, query.a, body] as const
export const nested = parseRoute(
  route.get('/', {
    query: Type.Object({ price: Type.Object({ min: Type.Optional(Type.Number()) }) }),
  }),
).query.price

export const onFastify = {
  onRequest: async (request) => void request.params.shop,
  handlers: {
    stock: async (request, reply) => reply.code(401).send({ message: request.params.isbn }),
  },
} satisfies FastifyHandlers<typeof admin>
export const plugin = fastifyContract(admin, onFastify)

export const onExpress = {
  middleware: (req, res, next) => next(),
  handlers: { stock: (req, res) => res.status(401).json({ message: req.params.isbn }) },
} satisfies ExpressHandlers<typeof admin>
export const router = expressContract(admin, onExpress)
