import { Type } from '@sinclair/typebox'
import {
  QueryClient,
  skipToken,
  useInfiniteQuery,
  useMutation,
  useQueries,
  useQuery,
  useSuspenseInfiniteQuery,
  useSuspenseQuery,
  type UseMutationOptions,
} from '@tanstack/react-query'
import { defineContract, events, route } from 'route-contract'
import { createClient } from 'route-contract/client'
import { createQueries, queryKey } from 'route-contract/query'
import { typeOf } from './same.js'

const Book = Type.Object({ id: Type.Integer(), at: Type.Date() })
type Book = { id: number; at: Date }
export const contract = defineContract({
  books: {
    list: route.get('/books', {
      query: Type.Object({ page: Type.Optional(Type.Integer()) }),
      responses: { 200: Type.Array(Book) },
    }),
    show: route.get('/books/:id', {
      params: Type.Object({ id: Type.Integer() }),
      responses: { 200: Book, 404: Type.Object({ reason: Type.String() }), '5XX': Type.Number() },
    }),
    add: route.post('/books', { body: Book, responses: { 201: Book } }),
  },
  signOut: route.post('/sign-out', { responses: { 204: null } }),
  feed: route.get('/feed', {
    responses: { 200: events(Book, { id: (book) => book.at.toJSON() }) },
  }),
})
export const q = createQueries(createClient(contract))
const one = { params: { id: 1 } }
declare const book: Book
declare const maybe: number | undefined
const cache = new QueryClient()

export const shown = q.books.show.queryOptions(one)
const { data, error } = useQuery(shown)
typeOf(data).is<Book | undefined>(true)
if (error?.code === 'FAILURE' && error.status === 404) typeOf(error.body.reason).is<string>(true)
if (error?.code === 'FAILURE' && error.status !== 404) typeOf(error.body).is<number>(true)
if (error?.code === 'INVALID_REQUEST') error.issues?.length

typeOf(useQuery(q.books.show.queryOptions(one, { initialData: book })).data).is<Book>(true)
typeOf(useQuery(q.books.show.queryOptions(one, { select: ({ at }) => at })).data).is<
  Date | undefined
>(true)
typeOf(useQuery({ ...shown, select: ({ at }) => at }).data).is<Date | undefined>(true)
typeOf(useSuspenseQuery(q.books.list.queryOptions()).data).is<Book[]>(true)
typeOf(useQueries({ queries: [shown] })[0].data).is<Book | undefined>(true)
useQuery(q.books.show.queryOptions(maybe ? { params: { id: maybe } } : skipToken))
// @ts-expect-error not assignable
useSuspenseQuery(q.books.show.queryOptions(skipToken))
// @ts-expect-error No overload matches
q.books.show.queryOptions({ params: { id: 'x' } })

export const pages = q.books.list.infiniteOptions((page: number) => ({ query: { page } }), {
  initialPageParam: 1,
  getNextPageParam: (last, _all, page) => (last.length ? page + 1 : undefined),
})
typeOf(useInfiniteQuery(pages).data?.pages).is<Book[][] | undefined>(true)
typeOf(useSuspenseInfiniteQuery(pages).data.pageParams).is<number[]>(true)
typeOf(cache.getQueryData(pages.queryKey)?.pages).is<Book[][] | undefined>(true)
cache.prefetchInfiniteQuery(pages)
typeOf(await cache.fetchQuery(shown)).is<Book>(true)
export const key = queryKey(q.books.show, one)
typeOf(cache.getQueryData(key)).is<Book | undefined>(true)
// @ts-expect-error not assignable
queryKey(q.books.show, { params: { id: 'x' } })

export const adding = q.books.add.mutationOptions({
  invalidates: [q.books],
  onMutate: ({ body }) => ({ id: body.id }),
  onSuccess: (added, _input, context) => added.id === context.id,
})
useMutation(adding).mutate({ body: book })
// @ts-expect-error body
useMutation(adding).mutate({})
typeOf(await useMutation(q.signOut.mutationOptions()).mutateAsync()).is<null>(true)

const paging = { initialPageParam: 1, getNextPageParam: () => 2 }
q.books.list.infiniteOptions((page: number) => (page > 1 ? { query: { page } } : {}), paging)
// @ts-expect-error The route's input has no query.pgae
q.books.list.infiniteOptions((page: number) => ({ query: { page, pgae: page } }), paging)
q.books.add.mutationOptions({ invalidates: [q, q.books.list, key, ['other']] })
// @ts-expect-error QueryTarget
q.books.add.mutationOptions({ invalidates: [contract.books] })
if (error?.status === 404) typeOf(error.status).is<404>(true)

// A key with no input is that of a query only if the route needs none.
export const listKey = queryKey(q.books.list)
typeOf(cache.getQueryData(listKey)).is<Book[] | undefined>(true)
typeOf(cache.getQueryData(queryKey(q.signOut))).is<null | undefined>(true)
typeOf(cache.getQueryData(queryKey(q.books.show))).is<unknown>(true)
typeOf(cache.getQueryData(queryKey(q.books))).is<unknown>(true)

const oneOrSkip = maybe ? one : skipToken
const initial = { initialData: book }
export const skippable = q.books.show.queryOptions(oneOrSkip, initial)
typeOf(useQuery(skippable).data).is<Book>(true)
typeOf(useQuery(q.books.show.queryOptions(oneOrSkip, initial)).data).is<Book>(true)
typeOf(useQuery({ ...q.books.show.queryOptions(oneOrSkip, initial), retry: 1 }).data).is<Book>(true)
typeOf(useSuspenseQuery(q.books.show.queryOptions(one, initial)).data).is<Book>(true)
cache.prefetchQuery(q.books.show.queryOptions(oneOrSkip, initial))
// @ts-expect-error not assignable
useSuspenseQuery(q.books.show.queryOptions(skipToken, initial))
// @ts-expect-error not assignable
useSuspenseQuery(q.books.show.queryOptions(oneOrSkip, initial))
// @ts-expect-error not assignable
useSuspenseQuery({ ...q.books.show.queryOptions(oneOrSkip, initial), retry: 1 })
const firstPage = { ...paging, initialData: { pages: [[book]], pageParams: [1] } }
// @ts-expect-error not assignable
useSuspenseInfiniteQuery(q.books.list.infiniteOptions(skipToken, firstPage))

const optimistic = useMutation({
  ...q.books.add.mutationOptions(),
  onMutate: ({ body }) => ({ id: body.id }),
  onError: (_error, _input, context) => typeOf(context).is<{ id: number } | undefined>(true),
})
typeOf(optimistic.context).is<{ id: number } | undefined>(true)
const onMutate = async () => ({ before: cache.getQueryData(listKey) })
useMutation({ ...q.books.add.mutationOptions(), onMutate }).mutate({ body: book })
useMutation({
  ...q.books.add.mutationOptions({ invalidates: [q.books], onSuccess() {} }),
  onMutate,
})
useMutation({
  ...q.signOut.mutationOptions({ invalidates: [q] }),
  onMutate: () => 1,
  onSuccess: (_data, _input, context) => typeOf(context).is<number>(true),
}).mutate()
const signingOut = q.signOut.mutationOptions()
useMutation({
  ...signingOut,
  onMutate: () => 1,
  onSettled: (_data, _error, _input, context) => typeOf(context).is<number | undefined>(true),
})
useMutation({ ...adding, onError: (_error, _input, context) => context?.id })
export const annotated: UseMutationOptions<null, Error, void, { id: number }> =
  q.signOut.mutationOptions({ onSuccess: (_data, _input, context) => context.id })

const guarded = defineContract(
  {
    ping: route.post('/ping'),
    gone: route.get('/gone', { responses: { 410: null } }),
    show: route.get('/show', { responses: { 200: Book } }),
  },
  { responses: { 401: Type.String(), '5XX': null } },
)
export const guardedApi = createClient(guarded)
export const pinged = await guardedApi.ping()
if (pinged.ok) typeOf(pinged.body).is<undefined>(true)
if (pinged.status === 204) typeOf(pinged.ok).is<true>(true)
if (pinged.status === 401) typeOf(pinged.body).is<string>(true)
typeOf((await guardedApi.gone()).ok).is<false>(true)
const guardedBook = await guardedApi.show()
if (guardedBook.ok) typeOf(guardedBook.body).is<Book>(true)
typeOf(await cache.fetchQuery(createQueries(guardedApi).ping.queryOptions())).is<null>(true)
