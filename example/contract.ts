// Builders imported by name keep the rest of TypeBox out of the browser's bundle.
import {
  Array as List,
  Date as Instant,
  Integer,
  Object as Fields,
  Optional,
  String as Text,
} from '@sinclair/typebox'
import {
  binary,
  defineContract,
  events,
  file,
  multipart,
  route,
  text,
  withDefault,
  type RouteBody,
  type RouteResponse,
} from 'route-contract'

const Id = Integer({ minimum: 1 })
const ById = Fields({ id: Id })
const Tag = Text({ minLength: 1, maxLength: 24 })
const ByTags = Fields({ tags: Optional(List(Tag)) })
const Problem = Fields({ message: Text() }, { $id: 'Problem' })

const details = {
  title: Text({ minLength: 1, maxLength: 120 }),
  author: Text({ minLength: 1, maxLength: 80 }),
  year: Integer({ minimum: 1, maximum: 2100 }),
}

const NewBook = Fields({ ...details, tags: withDefault(List(Tag, { maxItems: 5 }), []) })

const Book = Fields(
  {
    id: Id,
    ...details,
    tags: List(Tag),
    addedAt: Instant(),
    cover: Optional(
      Fields({
        version: Integer({ description: 'How many images have been uploaded.' }),
        description: Text(),
      }),
    ),
  },
  { $id: 'Book' },
)

export const COVER_TYPES = ['image/png', 'image/jpeg', 'image/webp']

const CoverFields = multipart(
  Fields({
    image: Optional(
      file({
        maxBytes: 500_000,
        types: COVER_TYPES,
        description: 'Without one the book keeps the image that it has.',
      }),
    ),
    description: withDefault(Text({ maxLength: 200 }), ''),
  }),
)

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
      params: ById,
      body: CoverFields,
      responses: { 404: text('text/html') },
    }),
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
          responses: { 200: List(Book) },
        }),
        show: route.get('/books/:id', {
          summary: 'Get a book',
          params: ById,
          responses: { 200: Book, 404: Problem },
        }),
        add: route.post('/books', {
          summary: 'Add a book',
          body: NewBook,
          responses: { 201: Book },
        }),
        remove: route.delete('/books/:id', {
          summary: 'Remove a book',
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
          query: Fields({
            version: Optional(Integer({ description: 'Gives each upload a URL of its own.' })),
          }),
          responses: { 200: binary('image/*'), 404: Problem },
        }),
        save: route.put('/books/:id/cover', {
          summary: "Set a book's cover",
          params: ById,
          body: CoverFields,
          responses: { 200: Book, 404: Problem },
        }),
      },
      tags: route.get('/tags', { summary: 'List the tags in use', responses: { 200: List(Tag) } }),
    },
    { prefix: '/api' },
  ),
})

export type Book = RouteResponse<typeof contract.api.books.show, 200>
export type NewBook = RouteBody<typeof contract.api.books.add>
export type CoverFields = RouteBody<typeof contract.api.covers.save>
