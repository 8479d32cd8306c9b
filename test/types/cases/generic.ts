// Helpers that users write once, and that are generic in a route, a contract or a handler.
import '@fastify/cookie'
import { Type, type TSchema } from '@sinclair/typebox'
import type { FastifyReply, FastifyRequest } from 'fastify'
import * as z from 'zod'
import {
  createUrlBuilder,
  defineContract,
  href,
  route,
  text,
  type Group,
  type Route,
  type RouteInput,
  type RouteParams,
} from 'route-contract'
import { createClient, type ClientResult, type Endpoint } from 'route-contract/client'
import { expressContract, type ExpressHandlers } from 'route-contract/express'
import {
  fastifyContract,
  type FastifyHandler,
  type FastifyHandlers,
  type ServerOptions,
} from 'route-contract/fastify'
import { alike, typeOf } from './same.js'
import { Book, books, contract } from './shop.js'

declare const env: {
  url: string | undefined
  ms: number | undefined
  signal: AbortSignal | undefined
}
createClient(contract, { baseUrl: env.url, timeout: env.ms, signal: env.signal }).home({
  timeout: env.ms,
  signal: env.signal,
})
createUrlBuilder(contract, { baseUrl: env.url })
fastifyContract({ a: '/' }, () => 'a', { limits: { bodyBytes: env.ms } })

export const timed =
  <Target extends Route>(endpoint: Endpoint<Target>) =>
  (...input: Parameters<Endpoint<Target>>) =>
    endpoint(...input)
export const bodyOf = <Target extends Route, Given extends string>(
  endpoint: Endpoint<Target, Given>,
) => ({
  call: async (...input: Parameters<typeof endpoint>) => (await endpoint(...input)).body,
  href: endpoint.href,
})
export const statusOf = <Target extends Route>(result: ClientResult<Target>) => result.status
export const copy = <Target extends Route>(input: RouteInput<Target>) => ({ ...input })

const Id = Type.Object({ id: Type.Integer() })
export const crud = <Prefix extends string, Item extends TSchema>(prefix: Prefix, item: Item) =>
  defineContract(
    {
      list: '/',
      show: route.get('/:id', { params: Id, responses: { 200: item } }),
      add: route.post('/', { body: item }),
    },
    { prefix },
  )
export const owned = <Prefix extends `/${string}`>(prefix: Prefix) =>
  defineContract({ show: '/:id' }, { prefix, params: Id })
export const page = <Path extends string>(path: Path) =>
  route.get(path, { responses: { 200: text() } })
export const named = <Name extends string>(name: Name) =>
  defineContract({ list: `/${name}`, show: route.get(`/${name}/:id`, { params: Id }) })
typeOf(href(crud('/pets', Book).show, { params: { id: 7 } })).is<'/pets/7'>(true)
typeOf(href(page('/about/:lang'), { params: { lang: 'en' } })).is<'/about/en'>(true)
typeOf(href(named('pets').show, { params: { id: 7 } })).is<'/pets/7'>(true)

export const mount = <Routes extends Group>(routes: Routes, handlers: FastifyHandlers<Routes>) =>
  fastifyContract(routes, handlers)
export const mountWith = <Routes extends Group>(
  routes: Routes,
  handlers: FastifyHandlers<Routes>,
  options?: ServerOptions,
) => [
  fastifyContract(routes, handlers, options),
  fastifyContract(routes, handlers, { checkResponses: false }),
]
export const mountAny = <Routes extends Group, Handlers extends ExpressHandlers<Routes>>(
  routes: Routes,
  handlers: Handlers,
) => expressContract(routes, handlers)
fastifyContract(contract as Group, {
  a: { handler: () => 'a' },
  b: { c: (request) => request.url },
})
// @ts-expect-error is not assignable
fastifyContract<typeof contract.health>(contract.health, {})
fastifyContract<typeof contract.health>(contract.health, { check: () => 'ok' })

declare function logged<Request extends FastifyRequest, Reply, Result>(
  handler: (request: Request, reply: Reply) => Result,
): (request: Request, reply: Reply) => Result
// eslint-disable-next-line @typescript-eslint/no-explicit-any
declare function traced<Handler extends (...parameters: any[]) => unknown>(
  handler: Handler,
): Handler
declare function retried<Given extends unknown[], Result>(
  handler: (...given: Given) => Result,
): (...given: Given) => Result
declare function audited<Target extends Route>(
  handler: FastifyHandler<Target>,
): FastifyHandler<Target>
declare const book: Book
const follow = {
  a: books.show,
  b: route.put('/:id', books.show.spec),
  c: route.post('/:id', books.show.spec),
  d: route.patch('/:id', books.show.spec),
}
fastifyContract(follow, {
  a: logged(async (request) => ({ ...book, id: request.params.id })),
  b: traced(async (request) => ({ ...book, id: request.params.id })),
  c: retried(async (request) => ({ ...book, id: request.params.id })),
  d: audited(async (request) => ({ ...book, id: request.params.id })),
})
expressContract(
  { a: books.show },
  { a: retried((req, res) => res.json({ ...book, id: req.params.id })) },
)

type Show = FastifyHandler<typeof books.show>
// @ts-expect-error Property 'tags' is missing
void (((request, reply) => reply.setCookie('a', 'b').send({ id: 1, title: 'Emma' })) satisfies Show)
void (((request, reply): FastifyReply =>
  reply.code(404).setCookie('a', 'b').send({ message: 'No' })) satisfies Show)

const Day = z.codec(z.iso.datetime(), z.date(), {
  decode: (iso) => new Date(iso),
  encode: (date) => date.toISOString(),
})
const dated = route.post('/', {
  body: z.object({
    iso: Day.transform((date) => date.toISOString()),
    piped: Day.pipe(z.date()),
    lazy: z.lazy(() => Day),
  }),
})
alike<RouteInput<typeof dated>['body'], { iso: Date; piped: Date; lazy: Date }>(true)
const byZod = route.get('/:id', {
  params: z.object({ id: z.int() }).transform(({ id }) => ({ book: id })),
})
alike<RouteParams<typeof byZod>, { id: string; book: number }>(true)
alike<RouteInput<typeof byZod>['params'], { id: number }>(true)
const Renamed = Type.Transform(Id)
  .Decode(({ id }) => ({ book: id }))
  .Encode(({ book }) => ({ id: book }))
const byTypeBox = route.get('/:id', { params: Renamed })
alike<RouteParams<typeof byTypeBox>, { id: string; book: number }>(true)
alike<RouteInput<typeof byTypeBox>['params'], { book: number }>(true)

// @ts-expect-error A response needs a status from 200 to 599
route.get('/', { responses: { 200: Book, default: Book } })
// @ts-expect-error A response needs a status from 200 to 599
defineContract({ a: '/' }, { responses: { default: Book } })
// @ts-expect-error A GET request has no body
route.get('/', { body: Book })
route.get('/', { body: null })
