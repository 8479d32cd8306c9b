import { createClient, type ClientResult } from 'route-contract/client'
import { same, typeOf } from './same.js'
import { admin, contract, media, type Book } from './shop.js'

declare const signal: AbortSignal
declare const cover: File
const api = createClient(contract, {
  baseUrl: '/api',
  headers: async () => ({ authorization: 'x' }),
  timeout: 100,
  credentials: 'include',
})

const result = await api.books.show({ params: { id: 7 }, signal, cache: 'no-store' })
typeOf(result.status).is<200 | 404>(true)
if (result.status === 200) typeOf(result.body).is<Book>(true)
else typeOf(result.body).is<{ message: string }>(true)
if (result.ok) typeOf(result.status).is<200>(true)
same<ClientResult<typeof contract.books.show>, typeof result>(true)
typeOf((await api.books.remove({ params: { id: 7 } })).body).is<undefined>(true)
typeOf((await api.home()).body).is<unknown>(true)
api.books.list()
api.books.list({ query: { page: undefined }, headers: new Headers() })
api.books.add({
  body: { title: 'Emma', tags: ['novel'] as readonly string[] },
  headers: { 'x-any': 'a' },
})
api.books.show.href({ params: { id: 7 } })
createClient({ home: '/:lang' }).home({ params: { lang: 'en' } })

// @ts-expect-error Property 'title' does not exist
result.body.title
// @ts-expect-error have no overlap
result.status === 500
// @ts-expect-error Expected 1 arguments
api.books.show()
// @ts-expect-error Property 'id' is missing
api.books.show({ params: {} })
// @ts-expect-error Property 'params' is missing
api.books.show({ signal })
// @ts-expect-error 'extra' does not exist
api.books.show({ params: { id: 7, extra: 1 } })
// @ts-expect-error This route has no params
api.books.list({ params: { id: 7 } })
// @ts-expect-error Did you mean to write 'tags'?
api.books.list({ query: { tag: ['a'] } })
// @ts-expect-error Expected 1 arguments
api.books.add()
// @ts-expect-error Property 'body' is missing
api.books.add({})
// @ts-expect-error Property 'tags' is missing
api.books.add({ body: { title: 'Emma' } })
// @ts-expect-error Type 'number' is not assignable to type 'string'
api.books.add({ body: { title: 1, tags: [] } })
// @ts-expect-error is not assignable to type 'undefined'
api.books.list({ body: {} })
// @ts-expect-error Expected 1 arguments
api.books.show.href()

const params = { shop: 1, isbn: '978' }
const stock = await createClient(admin).stock({ params, headers: { 'X-Key': 'k', 'x-other': 'a' } })
if (stock.status === 200) typeOf(stock.body.at).is<Date>(true)
else typeOf(stock.status).is<401>(true)
createClient(admin, { headers: { 'x-key': 'k' } }).stock({ params })
// @ts-expect-error Property 'headers' is missing
createClient(admin).stock({ params })
// @ts-expect-error Type 'number' is not assignable to type 'string'
createClient(admin).stock({ params, headers: { 'X-Key': 1 } })

const files = createClient(media)
files.signIn({ body: { email: 'a', remember: true } })
files.upload({ body: { cover, pages: [cover] } })
files.upload({ body: { cover: { bytes: async () => new Uint8Array(1) }, pages: [{ uri: 'a' }] } })
typeOf((await files.note({ body: 'text' })).body).is<string>(true)
typeOf((await files.blob({ body: cover })).body).is<ReadableStream<Uint8Array<ArrayBuffer>>>(true)
for await (const book of (await files.feed()).body) typeOf(book).is<Book>(true)
const counted = await files.count()
typeOf(counted.body).is<Book[]>(true)
typeOf(counted.headers['x-total']).is<number>(true)
// @ts-expect-error Type 'string' is not assignable to type 'File'
files.upload({ body: { cover: 'cover.png', pages: [] } })
// @ts-expect-error Type 'string' is not assignable
files.blob({ body: 'text' })
