import type { TypeBoxTypeProvider } from '@fastify/type-provider-typebox'
import { Type } from '@sinclair/typebox'
import Fastify, { type FastifyError, type FastifyReply, type FastifyRequest } from 'fastify'
import { fastifyContract } from 'route-contract/fastify'
import { contract } from './contract.js'
import { sellerOf, SIGNED_OUT, signIn } from './server/accounts.js'
import { askToSignIn } from './server/ask-to-sign-in.js'
import { assets } from './server/assets.js'
import { listen } from './server/listen.js'
import { openApiDocument } from './server/openapi.js'
import {
  appPage,
  coverPage,
  docsPage,
  errorPage,
  problemPage,
  signInPage,
  wantsPage,
} from './server/pages.js'
import { createShelf } from './server/shelf.js'
import { wayBack } from './server/way-back.js'

const NO_BOOK = { message: 'There is no such book.' }

/** A browser gets a page for a bad request, and a program gets Fastify's usual JSON. */
function onError(error: FastifyError, request: FastifyRequest, reply: FastifyReply): void {
  const { statusCode = 500 } = error
  if (statusCode < 500 && wantsPage(request.headers)) {
    reply.code(statusCode).type('text/html').send(errorPage(request.method, error.message))
  } else reply.send(error)
}

const shelf = createShelf()
// `frameworkErrors` hears the URLs that Fastify's router refuses, such as one with a stray `%`.
const app = Fastify({
  logger: { level: 'warn' },
  frameworkErrors: onError,
}).withTypeProvider<TypeBoxTypeProvider>()

app.setErrorHandler(onError)
app.setNotFoundHandler(({ headers }, reply) =>
  wantsPage(headers)
    ? reply.code(404).type('text/html').send(appPage)
    : reply.code(404).send({ message: 'There is no such route.' }),
)

await app.register(
  fastifyContract(
    contract,
    {
      pages: (_request, reply) => reply.type('text/html').send(appPage),

      site: {
        oldBook: ({ params }, reply) => reply.redirectTo(contract.pages.book, { params }, 301),
        coverForm: async ({ params }, reply) => {
          const book = shelf.get(params.id)
          return book ? coverPage(book) : reply.code(404).send(problemPage(NO_BOOK.message))
        },
        saveCover: async ({ params, body }, reply) =>
          shelf.setCover(params.id, body)
            ? reply.redirectTo(contract.site.coverForm, { params })
            : reply.code(404).send(problemPage(NO_BOOK.message)),
        signInForm: async ({ query }) => signInPage(query.next),
        signIn: async ({ query, body }, reply) => {
          const cookie = signIn(body)
          return cookie
            ? reply.header('set-cookie', cookie).redirectTo(...wayBack(query.next))
            : reply.code(403).send(signInPage(query.next, 'The name or the password is wrong.'))
        },
        signOut: ({ query }, reply) =>
          reply.header('set-cookie', SIGNED_OUT).redirectTo(...wayBack(query.next)),
        docs: async () => docsPage,
        openApi: async () => openApiDocument,
        asset: async ({ params }, reply) => {
          const asset = assets.get(params.name)
          return asset ? reply.type(asset.type).send(asset.bytes) : reply.code(404).send()
        },
      },

      api: {
        books: {
          list: async ({ query }) => shelf.list(query.tags),
          show: async ({ params }, reply) => shelf.get(params.id) ?? reply.code(404).send(NO_BOOK),
          add: async ({ body }) => shelf.add(body),
          remove: async ({ params }, reply) =>
            shelf.remove(params.id) ? reply.code(204).send() : reply.code(404).send(NO_BOOK),
          feed: (_request, reply) => reply.send(shelf.follow()),
        },
        covers: {
          show: async ({ params }, reply) => {
            const image = shelf.imageOf(params.id)
            return image
              ? reply.type(image.type).send(image)
              : reply.code(404).send({ message: 'There is no such cover.' })
          },
          save: async ({ params, body }, reply) =>
            shelf.setCover(params.id, body) ?? reply.code(404).send(NO_BOOK),
        },
        me: async ({ security }) => ({ name: security.seller?.name }),
        tags: async () => shelf.tags(),
      },
    },
    { security: { seller: sellerOf }, mapError: askToSignIn },
  ),
)

// An ordinary Fastify route, outside the contract, that redirects into it.
app.get(
  '/find',
  { schema: { querystring: Type.Object({ title: Type.String() }) } },
  (request, reply) => {
    const book = shelf.findByTitle(request.query.title)
    return book
      ? reply.redirectTo(contract.pages.book, { params: { id: book.id } })
      : reply.redirectTo(contract.pages.books)
  },
)

await app.ready()
await listen(app.server, 'Fastify')
