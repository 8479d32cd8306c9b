import { Type } from '@sinclair/typebox'
import {
  binary,
  defineContract,
  events,
  file,
  form,
  multipart,
  route,
  text,
  withDefault,
  withHeaders,
} from 'route-contract'

export const Book = Type.Object({
  id: Type.Integer(),
  title: Type.String(),
  tags: Type.Array(Type.String()),
})
export const NewBook = Type.Omit(Book, ['id'])
export const Problem = Type.Object({ message: Type.String() })
export type Book = { id: number; title: string; tags: string[] }
export const Slug = Type.Transform(Type.String())
  .Decode((slug) => slug.replaceAll('-', ' '))
  .Encode((title) => title.replaceAll(' ', '-'))

export const books = defineContract(
  {
    list: route.get('/', {
      query: Type.Object({
        tags: Type.Optional(Type.Array(Type.String())),
        page: withDefault(Type.Integer(), 1),
      }),
      responses: { 200: Type.Array(Book) },
    }),
    show: route.get('/:id', {
      params: Type.Object({ id: Type.Integer() }),
      responses: { 200: Book, 404: Problem },
    }),
    add: route.post('/', { body: NewBook, responses: { 201: Book } }),
    remove: route.delete('/:id', { responses: { 204: null } }),
  },
  { prefix: '/books' },
)

export const contract = defineContract({ home: '/', books, health: { check: '/health' } })

export const admin = defineContract(
  {
    stock: route.get('/stock/:isbn', {
      responses: { 200: Type.Object({ count: Type.Integer(), at: Type.Date() }) },
    }),
  },
  {
    prefix: '/shops/:shop',
    params: Type.Object({ shop: Type.Integer() }),
    headers: Type.Object({ 'X-Key': Type.String() }),
    responses: { 401: Problem },
  },
)

export const media = defineContract({
  signIn: route.post('/sign-in', {
    body: form(Type.Object({ email: Type.String(), remember: Type.Boolean() })),
    responses: { 204: null },
  }),
  upload: route.put('/covers', {
    body: multipart(
      Type.Object({ cover: file(), back: Type.Optional(file()), pages: Type.Array(file()) }),
    ),
    responses: { 204: null },
  }),
  note: route.put('/note', { body: text(), responses: { 200: text('text/csv') } }),
  blob: route.put('/blob', { body: binary(), responses: { 200: binary('image/*') } }),
  feed: route.get('/feed', { responses: { 200: events(Book) } }),
  count: route.get('/count', {
    responses: { 200: withHeaders(Type.Array(Book), Type.Object({ 'X-Total': Type.Integer() })) },
  }),
})

export const pages = defineContract({
  search: route.get('/search', {
    query: Type.Object({ q: Type.String() }),
    hash: ['top', '#end'],
    state: Type.Object({ from: Type.String() }),
  }),
  post: route.get('/posts/:slug/:page', { params: Type.Object({ slug: Slug }) }),
  day: route.get('/days/:day', { params: Type.Object({ day: Type.Date() }) }),
  about: '/:lang?/about',
  files: '/files/*path',
  menu: '/café/:dish',
  send: route.post('/mail/:id'),
  lock: route.put('/locks/:id'),
  unlock: route.delete('/locks/:id'),
})
