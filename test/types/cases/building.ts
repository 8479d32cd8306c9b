import { Type } from '@sinclair/typebox'
import {
  createUrlBuilder,
  defineContract,
  href,
  route,
  slicePattern,
  toLocation,
  tryHref,
  type Group,
  type Route,
  type RouteInput,
  type RoutePaths,
} from 'route-contract'
import { typeOf } from './same.js'
import { admin, contract, pages } from './shop.js'

interface Filter {
  tag?: string
}
declare const id: number
declare const word: string
declare const maybe: boolean
const { list, show } = contract.books

typeOf(href(contract.home)).is<'/'>(true)
typeOf(href(show, { params: { id: 7 } })).is<'/books/7'>(true)
typeOf(href(show, { params: { id } })).is<`/books/${string}`>(true)
typeOf(href('/search/:q', { params: { q: 'two words' } })).is<'/search/two%20words'>(true)
typeOf(href(admin.stock, { params: { shop: 0, isbn: 'x#y%z' } })).is<'/shops/0/stock/x%23y%25z'>(
  true,
)
typeOf(
  href(pages.files, { params: { path: '/evil.example/a b' } }),
).is<'/files/%2Fevil.example/a%20b'>(true)
typeOf(href(pages.about)).is<'/about'>(true)
typeOf(href(pages.about, { params: { lang: undefined } })).is<'/about'>(true)
typeOf(href(pages.about, { params: { lang: 'en' } })).is<'/en/about'>(true)
typeOf(href(pages.about, { params: maybe ? { lang: 'en' as const } : undefined })).is<
  '/about' | '/en/about'
>(true)
typeOf(href(pages.about, maybe ? ({ params: { lang: 'en' } } as const) : undefined)).is<
  '/about' | '/en/about'
>(true)
typeOf(href(maybe ? contract.home : contract.health.check)).is<'/' | '/health'>(true)
typeOf(tryHref(show, { params: { id: 7 } })).is<'/books/7' | undefined>(true)

// A value that a codec or a Date changes is never taken for the text in the URL.
typeOf(href(pages.post, { params: { slug: 'two words', page: 2 } })).is<`/posts/${string}/2`>(true)
typeOf(href(pages.day, { params: { day: new Date() } })).is<`/days/${string}`>(true)
const Whole = Type.Transform(Type.Object({ n: Type.Integer() }))
  .Decode(({ n }) => ({ n: n - 1 }))
  .Encode(({ n }) => ({ n: n + 1 }))
typeOf(href(route.get('/n/:n', { params: Whole }), { params: { n: 1 } })).is<`/n/${string}`>(true)
const Plain = Type.Object({
  kind: Type.Union([Type.Literal('a'), Type.Literal('b')]),
  on: Type.Boolean(),
  big: Type.BigInt(),
})
typeOf(
  href(route.get('/:kind/:on/:big', { params: Plain }), {
    params: { kind: 'a', on: false, big: 9n },
  }),
).is<'/a/false/9'>(true)

typeOf(href(list, { query: { tags: ['a', 'b'] }, hash: 'top' })).is<`/books?${string}#top`>(true)
typeOf(href(list, { query: {} })).is<'/books' | `/books?${string}`>(true)
typeOf(href(list, { query: { page: maybe ? 1 : undefined } })).is<'/books' | `/books?${string}`>(
  true,
)
typeOf(href(list, { hash: '#a b#' })).is<'/books#a%20b%23'>(true)
typeOf(href(list, { hash: '' })).is<'/books'>(true)
typeOf(href(list, { hash: word })).is<'/books' | `/books#${string}`>(true)
href(list, { query: { tags: ['a'] as readonly string[] } })
href(contract.home, { query: { any: [1, { thing: null }] } })
href(contract.home, { query: {} as Filter })
href(show, {} as RouteInput<typeof show>)
typeOf(href(word, { params: { a: 1 } })).is<string>(true)
typeOf(href({} as Route, { params: { a: 1 } })).is<string>(true)
typeOf(href(show, JSON.parse(word))).is<
  | `/books/${string}`
  | `/books/${string}?${string}`
  | `/books/${string}#${string}`
  | `/books/${string}?${string}#${string}`
>(true)
typeOf(href(defineContract({ show }, { prefix: word }).show, { params: { id: 7 } })).is<string>(
  true,
)
const link: RoutePaths<typeof pages> = href(pages.menu, { params: { dish: 'thé' } })

// @ts-expect-error Expected 2 arguments
href(show)
// @ts-expect-error Property 'id' is missing
href(show, { params: {} })
// @ts-expect-error Property 'params' is missing
href(show, { hash: 'top' })
// @ts-expect-error Did you mean to write 'isbn'?
href(admin.stock, { params: { shop: 1, isbnn: '1' } })
// @ts-expect-error 'extra' does not exist
href(show, { params: { id: 7, extra: 1 } })
// @ts-expect-error 'language' does not exist
href(pages.about, { params: { language: 'en' } })
// @ts-expect-error This route has no params
href(contract.home, { params: { id: 7 } })
// @ts-expect-error Type 'string' is not assignable to type 'number'
href(show, { params: { id: '7' } })
// @ts-expect-error Did you mean to write 'tags'?
href(list, { query: { page: 1, tag: ['a'] } })
// @ts-expect-error is not assignable to type 'QueryValue'
href(contract.home, { query: { onClick: () => {} } })
// @ts-expect-error 'URLSearchParams' is not assignable
href(contract.home, { query: new URLSearchParams() })
// @ts-expect-error Did you mean to write 'query'?
href(list, { querry: {} })
// @ts-expect-error Expected 2 arguments
href(pages.search)
// @ts-expect-error '"middle"' is not assignable
href(pages.search, { query: { q: 'a' }, hash: 'middle' })
// @ts-expect-error Invalid pattern: start it with
href('books')
// @ts-expect-error 'extra' does not exist
tryHref('/a/:id', { params: { id: 7, extra: 1 } })
// @ts-expect-error is not assignable to type '"/books/8"'
const wrong: '/books/8' = href(show, { params: { id: 7 } })

typeOf(toLocation(show, { params: { id: 7 }, hash: 'top' }).pathname).is<'/books/7'>(true)
typeOf(
  toLocation(pages.search, { query: { q: 'a' }, hash: '#top', state: { from: 'home' } }).state,
).is<{ from: string } | undefined>(true)
toLocation(pages.search, { query: { q: 'a' }, hash: 'end' })
// @ts-expect-error Type 'number' is not assignable to type 'string'
toLocation(pages.search, { query: { q: 'a' }, state: { from: 1 } })

typeOf(slicePattern('/users/:userId/posts/:postId', 0, 3)).is<'/users/:userId'>(true)
typeOf(slicePattern('/users/:userId/posts/:postId', -2)).is<'posts/:postId'>(true)
typeOf(slicePattern('/a/b', undefined, -1)).is<'/a'>(true)
typeOf(slicePattern(show.path)).is<'/books/:id'>(true)
typeOf(slicePattern(word, 1)).is<string>(true)
typeOf(slicePattern('/a/b', id)).is<string>(true)

const url = createUrlBuilder(contract)
typeOf(url('home')).is<'/'>(true)
typeOf(url('books.show', { params: { id: 7 } })).is<'/books/7'>(true)
typeOf(url('/books/:id', { params: { id: 7 } })).is<'/books/7'>(true)
typeOf(url('/books', { query: { page: 2 } })).is<`/books?${string}`>(true)
typeOf(url('/books/7')).is<'/books/7'>(true)
typeOf(url('/books/7', { hash: 'top' })).is<'/books/7#top'>(true)
typeOf(url('/books/7?x=1#top')).is<'/books/7?x=1#top'>(true)
typeOf(url('/books/a b')).is<`/books/${string}`>(true)
typeOf(url(`/books/${id}`)).is<`/books/${string}`>(true)
typeOf(url(maybe ? 'home' : '/books/7')).is<'/' | '/books/7'>(true)
url(`/books?page=${id}`)
url(href(show, { params: { id } }))
typeOf(createUrlBuilder(contract, { baseUrl: 'myapp://' })('/books/7')).is<'myapp://books/7'>(true)
typeOf(
  createUrlBuilder(contract, { baseUrl: 'https://shop.example/app/' })('health.check'),
).is<'https://shop.example/app/health'>(true)
typeOf(createUrlBuilder(contract, { baseUrl: new URL(word) })('/books/7')).is<`${string}/books/7`>(
  true,
)
typeOf(createUrlBuilder({ a: '/a/:x', 404: '/lost' })('404')).is<'/lost'>(true)
typeOf(createUrlBuilder({} as Group)(word)).is<string>(true)
// @ts-expect-error '"/dogs"' is not assignable
url('/dogs')
// @ts-expect-error '"/books/7/extra"' is not assignable
url('/books/7/extra')
// @ts-expect-error '"/books/:idd"' is not assignable
url('/books/:idd')
// @ts-expect-error '"books"' is not assignable
url('books')
// @ts-expect-error '"books.show.path"' is not assignable
url('books.show.path')
// @ts-expect-error 'string' is not assignable
url(word)
// @ts-expect-error Expected 2 arguments
url('/books/:id')
// @ts-expect-error Expected 2 arguments
url(maybe ? 'home' : 'books.show')
// @ts-expect-error Type 'string' is not assignable to type 'number'
url('/books/:id', { params: { id: 'the GET route is meant' } })
// @ts-expect-error 'extra' does not exist
url('books.show', { params: { id: 7, extra: 1 } })
// @ts-expect-error 'params' does not exist
url('/books/7', { params: { id: 7 } })
// @ts-expect-error Did you mean to write 'baseUrl'?
createUrlBuilder(contract, { baseURL: '/app' })

const page = createUrlBuilder(pages)
page('/about')
page('/en/about')
page('/files/a/b.txt')
page('/café/thé')
page('/caf%C3%A9/soup')
page('/mail/1')
page('/search?q=a')
page('unlock', { params: { id: 1 } })
// @ts-expect-error Expected 2 arguments
page('/search#top')
// @ts-expect-error '"/locks/:id"' is not assignable
page('/locks/:id', { params: { id: 1 } })
// @ts-expect-error '"/locks/1"' is not assignable
page('/locks/1')
