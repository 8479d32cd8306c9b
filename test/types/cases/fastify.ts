import cookie from '@fastify/cookie'
import type { TypeBoxTypeProvider } from '@fastify/type-provider-typebox'
import Fastify, {
  type FastifyReply,
  type FastifyRequest,
  type onRequestAsyncHookHandler,
  type onRequestHookHandler,
  type preHandlerHookHandler,
} from 'fastify'
import { route, type RouteParams } from 'route-contract'
import { fastifyContract, type FastifyHandler, type FastifyHandlers } from 'route-contract/fastify'
import { typeOf } from './same.js'
import { admin, Book, contract, media, pages, Problem } from './shop.js'

declare const shelf: {
  get(id: number): Book | undefined
  add(book: Omit<Book, 'id'>): Book
  all(): readonly Book[]
  watch(): AsyncGenerator<Book>
}
declare const book: Book
declare function signedIn(request: FastifyRequest, reply: FastifyReply): Promise<void>
declare const withDone: onRequestHookHandler
declare const awaited: onRequestAsyncHookHandler
declare const beforeHandler: preHandlerHookHandler
declare function ownsBook(
  request: FastifyRequest<{ Params: RouteParams<typeof contract.books.show> }>,
): Promise<void>
declare function refuse(reply: FastifyReply): FastifyReply

const show: FastifyHandler<typeof contract.books.show> = async (request, reply) =>
  shelf.get(request.params.id) ?? reply.code(404).send({ message: 'No such book' })

const books = {
  list: async (request) => {
    typeOf(request.query).is<{ tags?: string[]; page: number }>(true)
    return shelf.all()
  },
  show: {
    onRequest: [withDone, awaited, ownsBook],
    preHandler: beforeHandler,
    config: {},
    bodyLimit: 10,
    handler: show,
  },
  add: {
    onRequest: [signedIn, async (request) => typeOf(request.body).is<unknown>(true)],
    preHandler: async (request) => typeOf(request.body.title).is<string>(true),
    onSend: async (request, reply, payload) => payload,
    handler: async (request, reply) => {
      await signedIn(request, reply)
      reply
        .header('location', reply.href(contract.books.show, { params: { id: 7 } }))
        .setCookie('a', 'b')
      return request.cookies.a ? shelf.add(request.body) : refuse(reply)
    },
  },
  remove: async () => {},
} satisfies FastifyHandlers<typeof contract.books>

const app = Fastify().withTypeProvider<TypeBoxTypeProvider>()
app.register(cookie)
app.register(
  fastifyContract(
    contract,
    {
      home: (request, reply) => reply.redirectTo(contract.books.list),
      books: { onRequest: [signedIn], handlers: books },
      health: (request, reply) => reply.type('text/html').send('<p>'),
    },
    { checkResponses: false },
  ),
  { prefix: '/api' },
)
app.get('/old/:id', { schema: { params: Book } }, (request, reply) =>
  reply.redirectTo(contract.books.show, { params: { id: request.params.id } }, 301),
)

fastifyContract(admin, {
  onRequest: async (request) => typeOf(request.params.shop).is<number>(true),
  handlers: {
    async stock(request, reply) {
      this.log.info(request.url)
      typeOf(request.params).is<{ shop: number; isbn: string }>(true)
      typeOf(request.headers['x-key']).is<string>(true)
      if (request.headers['if-none-match']) return reply.code(304).send()
      return request.params.shop
        ? { count: 1, at: new Date() }
        : reply.status(401).header('a', 'b').send({ message: 'No' })
    },
  },
})

fastifyContract(media, {
  signIn: (request, reply) => reply.code(request.body.remember ? 204 : 304).send(),
  upload: async (request) =>
    typeOf(request.body).is<{ cover: File; back?: File; pages: File[] }>(true),
  note: (request) => request.body.trim(),
  blob: async (request) => request.body.subarray(1),
  feed: (request, reply) => reply.send(shelf.watch()),
  count: (request, reply) => reply.header('x-total', 1).send([book]),
})

declare const status: number
const spec = { responses: { '201': Book, '404': Problem } }
fastifyContract(
  { quoted: route.get('/', spec), head: route.head('/', spec), any: route.put('/', spec) },
  {
    quoted: async (request, reply) =>
      request.url ? book : reply.code(404).send({ message: 'No' }),
    head: (request, reply) => reply.send(),
    any: (request, reply) => reply.code(status).send({ message: 'No' }),
  },
)

type Show = FastifyHandler<typeof contract.books.show>
// @ts-expect-error Property 'bookId' does not exist
void (((request) => void request.params.bookId) satisfies Show)
// @ts-expect-error Type 'undefined' is not assignable
void ((async (request) => shelf.get(request.params.id)) satisfies Show)
// @ts-expect-error Property 'tags' is missing
void ((async () => ({ id: 1, title: 'Emma' })) satisfies Show)
// @ts-expect-error Type 'string' is not assignable to type 'number'
void (((request, reply) => reply.send({ ...book, id: '1' })) satisfies Show)
// @ts-expect-error Property 'message' is missing
void (((request, reply) => reply.code(404).send(book)) satisfies Show)
void (((request, reply) =>
  // @ts-expect-error Property 'message' is missing
  reply.code(404).header('a', 'b').type('a/b').headers({}).send(book)) satisfies Show)
// @ts-expect-error Expected 1 arguments
void (((request, reply) => reply.code(404).send()) satisfies Show)
// @ts-expect-error is not assignable to parameter of type 'undefined'
void (((request, reply) => reply.code(418).send(book)) satisfies Show)

// @ts-expect-error Property 'remove' is missing
fastifyContract(contract.books, { list: books.list, show, add: books.add })
// @ts-expect-error 'extra' does not exist
fastifyContract(contract.books, { ...books, extra: async () => {} })
// @ts-expect-error Property 'health' is missing
fastifyContract(contract, { home: async () => 'Hello', books })
// @ts-expect-error 'onRequests' does not exist
fastifyContract(contract.books, { ...books, show: { onRequests: [signedIn], handler: show } })
// @ts-expect-error is not assignable
fastifyContract(contract.books, { ...books, list: show })
// @ts-expect-error Type 'string' is not assignable to type 'number'
fastifyContract(contract.books, {
  ...books,
  remove: { onRequest: ownsBook, handler: books.remove },
})

declare const reply: FastifyReply
reply.redirectTo(contract.books.add, undefined, 307)
reply.redirectTo(pages.send, { params: { id: 1 } }, 308)
reply.redirectTo('/elsewhere/:id', { params: { id: 1 } })
// @ts-expect-error Expected 2-3 arguments
reply.redirectTo(contract.books.show)
// @ts-expect-error Type 'string' is not assignable to type 'number'
reply.redirectTo(contract.books.show, { params: { id: '7' } })
// @ts-expect-error 'extra' does not exist
reply.redirectTo(contract.books.show, { params: { id: 7, extra: 1 } })
// @ts-expect-error Expected 3 arguments
reply.redirectTo(contract.books.add)
// @ts-expect-error is not assignable to parameter of type '307 | 308'
reply.redirectTo(contract.books.add, {}, 302)
// @ts-expect-error '200' is not assignable
reply.redirectTo(contract.home, {}, 200)
// @ts-expect-error Property 'id' is missing
reply.href(contract.books.show, { params: {} })
