import { Type } from '@sinclair/typebox'
import {
  apiKey,
  bearer,
  binary,
  defineContract,
  events,
  file,
  form,
  multipart,
  route,
  text,
  withDefault,
  type RouteBody,
  type RouteResponse,
} from 'route-contract'

const Id = Type.Integer({ minimum: 1 })
const ById = Type.Object({ id: Id })
const Tag = Type.String({ minLength: 1, maxLength: 24 })
const ByTags = Type.Object({ tags: Type.Optional(Type.Array(Tag)) })
const Problem = Type.Object({ message: Type.String() }, { $id: 'Problem' })

const details = {
  title: Type.String({ minLength: 1, maxLength: 120 }),
  author: Type.String({ minLength: 1, maxLength: 80 }),
  year: Type.Integer({ minimum: 1, maximum: 2100 }),
}

const NewBook = Type.Object({ ...details, tags: withDefault(Type.Array(Tag, { maxItems: 5 }), []) })

const Book = Type.Object(
  {
    id: Id,
    ...details,
    tags: Type.Array(Tag),
    addedAt: Type.Date(),
    cover: Type.Optional(
      Type.Object({
        version: Type.Integer({ description: 'How many images have been uploaded.' }),
        description: Type.String(),
      }),
    ),
  },
  { $id: 'Book' },
)

export const COVER_TYPES = ['image/png', 'image/jpeg', 'image/webp']

const CoverFields = multipart(
  Type.Object({
    image: Type.Optional(
      file({
        maxBytes: 500_000,
        types: COVER_TYPES,
        description: 'Without one the book keeps the image that it has.',
      }),
    ),
    description: withDefault(Type.String({ maxLength: 200 }), ''),
  }),
)

export interface Seller {
  name: string
}

/** A program sends a token, and a browser the cookie that signing in has set. */
const seller = bearer<Seller>().or(apiKey({ cookie: 'sid' }))

/** Where a reader was before signing in or out. */
const Back = Type.Object({ next: Type.Optional(Type.String()) })

export const contract = defineContract({
  /** The pages of the single-page app. */
  pages: {
    books: route.get('/', { query: ByTags }),
    book: route.get('/books/:id', { params: ById }),
    add: '/books/new',
    arrivals: '/arrivals',
    notFound: '/not-found',
  },

  /** What the server answers by itself, with no script of ours. */
  site: {
    oldBook: route.get('/catalogue/:id.html', { params: ById }),
    coverForm: route.get('/books/:id/cover', {
      params: ById,
      responses: { 200: text('text/html'), 404: text('text/html') },
    }),
    saveCover: route.post('/books/:id/cover', {
      security: { seller },
      params: ById,
      body: CoverFields,
      responses: { 401: text('text/html'), 404: text('text/html') },
    }),
    signInForm: route.get('/sign-in', { query: Back, responses: { 200: text('text/html') } }),
    signIn: route.post('/sign-in', {
      query: Back,
      body: form(Type.Object({ name: Type.String(), password: Type.String() })),
      responses: { 403: text('text/html') },
    }),
    signOut: route.post('/sign-out', { query: Back }),
    docs: route.get('/docs', { responses: { 200: text('text/html') } }),
    openApi: '/openapi.json',
    asset: route.get('/assets/:name', { responses: { 200: binary(), 404: null } }),
  },

  api: defineContract(
    {
      books: {
        list: route.get('/books', {
          summary: 'List the books that have all of the given tags',
          query: ByTags,
          responses: { 200: Type.Array(Book) },
        }),
        show: route.get('/books/:id', {
          summary: 'Get a book',
          params: ById,
          responses: { 200: Book, 404: Problem },
        }),
        add: route.post('/books', {
          summary: 'Add a book',
          security: { seller },
          body: NewBook,
          responses: { 201: Book },
        }),
        remove: route.delete('/books/:id', {
          summary: 'Remove a book',
          security: { seller },
          params: ById,
          responses: { 204: null, 404: Problem },
        }),
        feed: route.get('/books/feed', {
          summary: 'Follow the books as they are added',
          responses: { 200: events(Book) },
        }),
      },
      covers: {
        show: route.get('/books/:id/cover', {
          summary: "Get a book's cover",
          params: ById,
          query: Type.Object({
            version: Type.Optional(
              Type.Integer({ description: 'Gives each upload a URL of its own.' }),
            ),
          }),
          responses: { 200: binary('image/*'), 404: Problem },
        }),
        save: route.put('/books/:id/cover', {
          summary: "Set a book's cover",
          security: { seller },
          params: ById,
          body: CoverFields,
          responses: { 200: Book, 404: Problem },
        }),
      },
      me: route.get('/me', {
        summary: 'Tell who is signed in',
        security: { seller: seller.optional() },
        responses: { 200: Type.Object({ name: Type.Optional(Type.String()) }) },
      }),
      tags: route.get('/tags', {
        summary: 'List the tags in use',
        responses: { 200: Type.Array(Tag) },
      }),
    },
    { prefix: '/api' },
  ),
})

export type Book = RouteResponse<typeof contract.api.books.show, 200>
export type NewBook = RouteBody<typeof contract.api.books.add>
export type CoverFields = RouteBody<typeof contract.api.covers.save>
