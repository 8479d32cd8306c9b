import { EventEmitter, once } from 'node:events'
import {
  MutationObserver,
  QueryClient,
  QueryClientProvider,
  QueryObserver,
} from '@tanstack/react-query'
import Fastify from 'fastify'
import { createElement } from 'react'
import { renderToStaticMarkup } from 'react-dom/server'
import { RouteError } from 'route-contract'
import { createClient } from 'route-contract/client'
import { fastifyContract } from 'route-contract/fastify'
import t from 'tap'
import { compileRecipe } from './recipe.js'

const { load } = await compileRecipe(t, 'tanstack-query', {
  'misuse.ts': `
    import { useQuery } from '@tanstack/react-query'
    import { bookQuery, listQuery, type Api } from './queries.js'
    declare const api: Api
    const { error } = useQuery(bookQuery(api, 1))
    if (error && 'result' in error) {
      error.result.status satisfies 404
      // @ts-expect-error: a 404 has no title
      error.result.body.title
    }
    const { data } = useQuery(listQuery(api, {}))
    data?.[0].id satisfies number | undefined
    // @ts-expect-error: a book has no price
    data?.[0].price`,
})
const { contract } = await load('contract.js')
const { addMutation, bookQuery, listQuery } = await load('queries.js')
const { Refusal } = await load('unwrap.js')
const { BookTitle } = await load('book-title.js')

const books = [{ id: 1, title: 'Emma' }]
const asked = []
const held = new EventEmitter()
const app = Fastify({ forceCloseConnections: true })
app.addHook('onRequest', (request, reply, done) => {
  asked.push(request.url)
  if (request.url === '/books?q=slow') held.emit('response', reply.raw)
  else if (request.url === '/books/502') {
    reply.code(502).type('text/html').send('<h1>Bad gateway</h1>')
  } else done()
})
app.register(
  fastifyContract(contract, {
    list: async ({ query }) => books.filter(({ title }) => title.includes(query.q ?? '')),
    show: async ({ params }, reply) =>
      books[params.id - 1] ?? reply.code(404).send({ message: 'No such book' }),
    add: async ({ body }) => books[books.push({ id: books.length + 1, ...body }) - 1],
  }),
)
const api = createClient(contract, { baseUrl: await app.listen({ host: '127.0.0.1', port: 0 }) })
const cache = new QueryClient({
  defaultOptions: { queries: { staleTime: Infinity, retryDelay: 0, retryOnMount: false } },
})
t.teardown(() => app.close())
t.beforeEach(() => {
  cache.clear()
  asked.length = 0
})

const render = (id) =>
  renderToStaticMarkup(
    createElement(QueryClientProvider, { client: cache }, createElement(BookTitle, { api, id })),
  )
const failure = (promise) =>
  promise.then(
    () => undefined,
    (error) => error,
  )

t.test('each input has its own key', async (t) => {
  t.same(await cache.fetchQuery(listQuery(api, { q: 'Em' })), [books[0]])
  t.same(await cache.fetchQuery(listQuery(api, { q: 'zz' })), [])
  await cache.fetchQuery(listQuery(api, { q: 'Em' }))
  t.same(asked, ['/books?q=Em', '/books?q=zz'])
})

t.test('the component shows the book', async (t) => {
  t.equal(render(1), '<h1>Loading…</h1>')
  await cache.prefetchQuery(bookQuery(api, 1))
  t.equal(render(1), '<h1>Emma</h1>')
})

t.test('a declared failure is a Refusal, and is not tried again', async (t) => {
  t.type(await failure(cache.fetchQuery(bookQuery(api, 9))), Refusal)
  t.same(asked, ['/books/9'])
  t.equal(render(9), '<p role="alert">No such book</p>')
})

t.test("a proxy's 502 is a RouteError, after two more tries", async (t) => {
  const error = await failure(cache.fetchQuery(bookQuery(api, 502)))
  t.type(error, RouteError)
  t.same([error.status, asked.length], [502, 3])
  t.equal(render(502), '<p role="alert">The shop cannot be reached.</p>')
})

t.test('a mutation gives issues, or fills the cache and makes every list stale', async (t) => {
  const adding = new MutationObserver(cache, addMutation(api, cache))
  t.match(await failure(adding.mutate({ title: '' })), {
    issues: [{ in: 'body', path: ['title'] }],
  })
  await cache.prefetchQuery(listQuery(api, { q: 'Kim' }))
  const book = await adding.mutate({ title: 'Kim' })
  t.same(cache.getQueryData(bookQuery(api, book.id).queryKey), book)
  t.same(await cache.fetchQuery(listQuery(api, { q: 'Kim' })), [book])
})

t.test('a query that is no longer shown drops its request', async (t) => {
  const leave = new QueryObserver(cache, listQuery(api, { q: 'slow' })).subscribe(() => {})
  const [response] = await once(held, 'response')
  leave()
  await once(response, 'close')
  t.equal(response.writableEnded, false)
})
