import { Type, type TObject } from '@sinclair/typebox'
import {
  defineContract,
  route,
  withDefault,
  type Route,
  type RouteBody,
  type RouteInput,
  type RouteParams,
  type RouteQuery,
  type RouteResponse,
} from 'route-contract'
import { createMatcher, parseRoute } from 'route-contract/match'
import { same, typeOf } from './same.js'
import { admin, Book, books, contract, pages } from './shop.js'

typeOf(contract.books.show.path).is<'/books/:id'>(true)
typeOf(contract.books.list.path).is<'/books'>(true)
typeOf(contract.books.add.method).is<'POST'>(true)
typeOf(defineContract({ books }, { prefix: '/v1/' }).books.show.path).is<'/v1/books/:id'>(true)
const anyRoutes: Route[] = [contract.home, contract.books.show, admin.stock]

same<RouteParams<typeof contract.home>, {}>(true)
same<RouteParams<typeof contract.books.show>, { id: number }>(true)
same<RouteParams<typeof contract.books.remove>, { id: string }>(true)
same<RouteParams<typeof admin.stock>, { shop: number; isbn: string }>(true)
same<RouteParams<typeof pages.about>, { lang?: string }>(true)
same<RouteQuery<typeof contract.books.list>, { tags?: string[]; page: number }>(true)
same<RouteBody<typeof contract.books.add>, { title: string; tags: string[] }>(true)
same<RouteBody<typeof contract.books.show>, undefined>(true)
same<RouteResponse<typeof contract.books.show, 200>, Book>(true)
same<RouteResponse<typeof contract.books.show>, Book | { message: string }>(true)
same<RouteResponse<typeof contract.books.remove, 204>, undefined>(true)
same<RouteResponse<typeof admin.stock, 401>, { message: string }>(true)
same<RouteInput<typeof contract.books.add>['body'], { title: string; tags: readonly string[] }>(
  true,
)

const paged = route.get('/p/:page?/:size?', {
  params: Type.Object({
    page: withDefault(Type.Integer(), 1),
    size: Type.Optional(Type.Integer()),
  }),
})
same<RouteParams<typeof paged>['page'], number>(true)
same<RouteParams<typeof paged>['size'], number | undefined>(true)
const noInput: RouteInput<typeof paged> = {}

const inner = defineContract(
  { show: route.get('/', { responses: { 404: null } }) },
  { responses: { 404: Book, 500: Book } },
)
same<RouteResponse<typeof inner.show, 404>, undefined>(true)

// Keys and fields may have the names that routes and schemas use themselves.
typeOf(
  defineContract({ odd: { method: '/m', path: '/p', groups: '/g', spec: '/s' }, empty: {} }).odd
    .path.path,
).is<'/p'>(true)
const odd = route.post('/', {
  body: Type.Object({
    type: Type.String(),
    properties: Type.Null(),
    items: Type.Readonly(Type.Boolean()),
  }),
})
same<RouteBody<typeof odd>, { type: string; properties: null; items: boolean }>(true)

const crud = <Item extends TObject>(item: Item) =>
  defineContract({ show: route.get('/:id', { responses: { 200: item } }) })
const made = crud(Book)
same<RouteResponse<typeof made.show>, Book>(true)

const found = createMatcher(contract)('/books/7')
if (found?.name === 'books.show') typeOf(found.params).is<{ id: number }>(true)
typeOf(parseRoute(pages.search).hash).is<'top' | 'end' | undefined>(true)
typeOf(parseRoute(pages.search).state).is<{ from: string } | undefined>(true)

// @ts-expect-error Invalid pattern: start it with
route.get('books')
// @ts-expect-error Invalid pattern: a name must follow
route.get('/at/12:30')
// @ts-expect-error Invalid pattern: *name must be the whole last segment
route.get('/files/*path/raw')
// @ts-expect-error Invalid pattern: a wildcard is
route.get('/files/*')
// @ts-expect-error Invalid pattern: a param takes no regular expression
route.get('/books/:id(.)')
// @ts-expect-error Invalid pattern: a pattern cannot hold
route.get('/books/{id}')
// @ts-expect-error Invalid pattern: the param id stands twice
route.get('/a/:id/b/:id')
// @ts-expect-error Invalid pattern: a segment cannot be empty
defineContract({ group: { bad: '/a//b' } })
// @ts-expect-error Invalid pattern: start it with
defineContract({ home: '/' }, { prefix: 'api' })
// @ts-expect-error The pattern has no param named bookId
route.get('/books/:id', { params: Type.Object({ bookId: Type.Integer() }) })
// @ts-expect-error The pattern has no param named store
defineContract({ home: '/' }, { prefix: '/:shop', params: Type.Object({ store: Type.Integer() }) })
// @ts-expect-error There is no option named response
route.get('/books', { summary: 'All', response: { 200: Book } })
// @ts-expect-error There is no option named query
defineContract({ home: '/' }, { prefix: '/a', query: Book })
// @ts-expect-error No route or group may be named
defineContract({ handlers: '/' })
// @ts-expect-error 'string' is not assignable to parameter of type 'number'
withDefault(Type.Integer(), 'one')
// @ts-expect-error read-only
contract.books.show.path = '/books/:id'
