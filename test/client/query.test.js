import { createRequire } from 'node:module'
import { Type } from '@sinclair/typebox'
import { MutationObserver, QueryClient, QueryObserver, skipToken } from '@tanstack/query-core'
import t from 'tap'
import { apiKey, binary, defineContract, form, route } from 'route-contract'
import { bearerToken, createClient } from 'route-contract/client'
import { createQueries, queryKey } from 'route-contract/query'

const Book = Type.Object({ id: Type.Integer(), at: Type.Date() })
const Filter = Type.Partial(
  Type.Object({ tags: Type.Array(Type.String()), since: Type.Date(), big: Type.BigInt() }),
)
const contract = defineContract(
  {
    books: {
      list: route.get('/books', { query: Filter, responses: { 200: Type.Array(Book) } }),
      show: route.get('/books/:id', {
        responses: { 200: Book, 204: null, 404: Type.Object({ reason: Type.String() }), 503: null },
      }),
      search: route.post('/search', { body: Filter }),
    },
    any: route.post('/any', { body: Type.Any() }),
    form: route.post('/form', { body: form(Type.Record(Type.String(), Type.Any())) }),
    upload: route.put('/upload', { body: binary() }),
  },
  { security: { key: apiKey({ header: 'X-Pass' }) } },
)
const book = { id: 1, at: new Date(5) }
const one = { params: { id: 1 } }

function setUp(t, answer = () => Response.json([book]), defaults) {
  const calls = []
  const api = createClient(contract, {
    fetch: async (url, init) => (calls.push({ url, ...init }), answer(url)),
  })
  const cache = new QueryClient({ defaultOptions: { queries: { retryDelay: 0, ...defaults } } })
  t.teardown(() => cache.clear())
  return { api, q: createQueries(api), cache, calls }
}

t.test('data and errors', async (t) => {
  for (const [answer, wanted, count] of [
    [() => Response.json(book), book, 1],
    [() => new Response(null, { status: 204 }), null, 1],
    [
      () => Response.json({ reason: 'No' }, { status: 404 }),
      { code: 'FAILURE', status: 404, body: { reason: 'No' } },
      1,
    ],
    [
      () => Response.json({ message: 'Route not found' }, { status: 404 }),
      { code: 'UNEXPECTED_RESPONSE' },
      1,
    ],
    [() => new Response(null, { status: 503 }), { code: 'FAILURE', status: 503 }, 4],
    [() => new Response('Slow down', { status: 429 }), { status: 429 }, 4],
    [() => Promise.reject(TypeError('fetch failed')), { message: 'fetch failed' }, 4],
    [() => Promise.reject(RangeError('A bug')), { message: 'A bug' }, 1],
  ]) {
    const { q, cache, calls } = setUp(t, answer)
    const outcome = await cache.fetchQuery(q.books.show.queryOptions(one)).catch((error) => error)
    t.has([outcome, calls.length], [wanted, count])
  }
})

t.test("the app's retry says how often", async (t) => {
  for (const [status, defaults, options, count] of [
    [503, { retry: false }, {}, 1],
    [503, { retry: false }, { retry: 1 }, 2],
    [403, {}, { retry: 5 }, 1],
    [403, {}, { retry: (failures) => failures < 2 }, 3],
  ]) {
    const { q, cache, calls } = setUp(t, () => new Response(null, { status }), defaults)
    await cache.prefetchQuery(q.books.show.queryOptions(one, options))
    t.equal(calls.length, count)
  }
})

t.test('a filter finds just the queries that it names', async (t) => {
  const { api, q, cache } = setUp(t)
  const queries = [
    undefined,
    { tags: ['a'] },
    { tags: ['a', 'b'], big: 1n },
    { since: new Date(1) },
    { since: new Date(2) },
  ]
  for (const query of queries) await cache.fetchQuery(q.books.list.queryOptions({ query }))
  await cache.fetchInfiniteQuery(
    q.books.list.infiniteOptions((big) => ({ query: { big } }), { initialPageParam: 1n }),
  )
  await cache.fetchQuery(q.books.search.queryOptions({ body: { big: 1n } }))
  for (const [key, count] of [
    [queryKey(q), 7],
    [queryKey(createQueries(api.books)), 7],
    [queryKey(createQueries(api, { prefix: 'other' })), 0],
    [queryKey(q.upload), 0],
    [queryKey(q.books.list), 6],
    [queryKey(q.books.list, { query: { tags: ['a'] } }), 1],
    [queryKey(q.books.list, { query: { since: new Date(2) } }), 1],
    [queryKey(q.books.list, { query: { big: 1n } }), 2],
    [queryKey(q.books.search, { body: { big: 2n } }), 0],
  ]) {
    t.equal(cache.getQueriesData({ queryKey: key }).length, count, JSON.stringify(key))
  }
  t.strictSame(cache.getQueryData(queryKey(q.books.list)), [book])
  t.throws(() => queryKey(api.books), { code: 'UNKNOWN_ROUTE' })
  t.throws(() => createQueries(contract), { code: 'INVALID_OPTION' })
})

t.test('a key has the headers of a call, and no credential', async (t) => {
  const headers = {
    Authorization: 'a',
    cookie: 'a',
    'x-pass': 'a',
    'x-auth-token': 'a',
    'Accept-Language': 'fr',
    'x-author': '1',
  }
  t.same(queryKey(setUp(t).q.books.show, { ...one, headers, timeout: 5 }), [
    'route-contract',
    'books',
    'show',
    { path: '/books/1', headers: { 'accept-language': 'fr', 'x-author': '1' } },
  ])
})

t.test('an input that cannot be sent or keyed fails only its query', async (t) => {
  const { q, cache, calls } = setUp(t)
  for (const options of [
    q.books.show.queryOptions({ params: { id: '' } }),
    q.upload.queryOptions({ body: new Uint8Array(1) }),
    q.books.list.queryOptions({ body: { a: 1 } }),
  ]) {
    await t.rejects(cache.fetchQuery(options), { code: 'INVALID_VALUE' })
  }
  await cache.fetchQuery(q.books.list.queryOptions())
  const skipped = new QueryObserver(cache, q.books.list.queryOptions(skipToken))
  skipped.subscribe(() => {})()
  t.same([skipped.getCurrentResult().data, calls.length], [undefined, 1])
})

t.test('an equal date is no change', async (t) => {
  const books = [book, { id: 2, at: new Date(6) }]
  const { q, cache } = setUp(t, () => Response.json(books))
  const options = q.books.list.queryOptions()
  const refetch = async () => (
    await cache.fetchQuery(options),
    cache.getQueryData(options.queryKey)
  )
  const first = await refetch()
  t.equal(await refetch(), first)
  books[1].at = new Date(7)
  const changed = await refetch()
  t.same([changed[0] === first[0], changed[1].at], [true, new Date(7)])
})

t.test('a query that is no longer shown aborts its request', async (t) => {
  const { q, cache, calls } = setUp(t, () => new Promise(() => {}))
  const leave = new QueryObserver(cache, q.books.list.queryOptions()).subscribe(() => {})
  await new Promise(setImmediate)
  leave()
  t.equal(calls[0].signal.aborted, true)
})

t.test(
  "a mutation invalidates beside the app's own onSuccess, and only if it succeeds",
  async (t) => {
    let status = 200
    const { q, cache } = setUp(t, () => Response.json([], { status }))
    const options = q.books.list.queryOptions()
    await cache.fetchQuery(options)
    const seen = []
    const onSettled = () => seen.push(cache.getQueryState(options.queryKey).isInvalidated)
    const mutation = new MutationObserver(cache, {
      ...q.books.search.mutationOptions({ invalidates: [q.books], gcTime: 0 }),
      onSuccess() {},
      onSettled,
    })
    for (status of [500, 200]) await mutation.mutate({ body: {} }).catch(() => {})
    t.same(seen, [false, true])
  },
)

t.test('a failed refresh is not retried', async (t) => {
  let refreshes = 0
  const { api: other, cache } = setUp(t, () => new Response(null, { status: 500 }))
  const tokens = bearerToken({
    get() {},
    refresh: () => (refreshes++, other.books.list()),
    always: true,
  })
  const api = createClient(contract, {
    use: [tokens],
    fetch: async () => new Response(null, { status: 401 }),
  })
  await t.rejects(cache.fetchQuery(createQueries(api).books.list.queryOptions()), { status: 500 })
  t.equal(refreshes, 1)
})

t.test('skipToken from another copy of query-core skips, with either QueryClient', async (t) => {
  const other = createRequire(import.meta.url)('@tanstack/query-core')
  t.not(other.skipToken, skipToken)
  const { q, calls } = setUp(t)
  for (const core of [other, { QueryClient, QueryObserver }]) {
    for (const options of [
      q.books.list.queryOptions(other.skipToken, { enabled: true, gcTime: 0 }),
      q.books.list.infiniteOptions(other.skipToken, { initialPageParam: 1, gcTime: 0 }),
    ]) {
      const observer = new core.QueryObserver(new core.QueryClient(), options)
      t.teardown(observer.subscribe(() => {}))
      t.has(observer.getCurrentResult(), { status: 'pending', fetchStatus: 'idle' })
    }
  }
  t.same(calls, [])
})

t.test('an infinite query that was stored as JSON refetches its first page', async (t) => {
  const { q, cache, calls } = setUp(t)
  const options = q.books.list.infiniteOptions((big) => ({ query: { big } }), {
    initialPageParam: undefined,
    getNextPageParam: () => 2,
  })
  const stored = JSON.stringify({ pages: [[], []], pageParams: [undefined, 2] })
  cache.setQueryData(options.queryKey, JSON.parse(stored))
  await cache.fetchInfiniteQuery(options)
  t.same(
    calls.map(({ url }) => url),
    ['/books', '/books?big=2'],
  )
})

t.test(
  "the order of a body's keys does not change its key, and that of its items does",
  async (t) => {
    const { q } = setUp(t)
    for (const target of [q.any, q.form]) {
      const keyOf = (body) => queryKey(target, { body })
      const key = keyOf({ a: [1, 2], b: [{ c: 1, d: 2 }] })
      t.same(keyOf({ b: [{ d: 2, c: 1 }], a: [1, 2] }), key)
      t.notSame(keyOf({ a: [2, 1], b: [{ c: 1, d: 2 }] }), key)
    }
  },
)

t.test('a select may return a graph whose nodes are shared', async (t) => {
  let reads = 0
  let graph = {}
  for (let level = 0; level < 12; level++) {
    const below = graph
    graph = {
      left: below,
      get right() {
        return (reads++, below)
      },
    }
  }
  const { q, cache } = setUp(t)
  const select = (books) => ({ books, graph })
  const options = q.books.list.queryOptions({}, { select, enabled: false })
  const observer = new QueryObserver(cache, options)
  t.teardown(observer.subscribe(() => {}))
  for (const books of [[], [{ id: 1 }]]) cache.setQueryData(options.queryKey, books)
  t.ok(reads > 0 && reads < 100, `${reads} reads`)
})

t.test('a select may return cycles, or a long chain', async (t) => {
  const tree = (create) => (books) => {
    const root = create()
    root.children = books.map(({ id }) => Object.assign(create(), { id, parent: root }))
    return root
  }
  const chain = (books) => {
    let last = { books }
    for (let index = 0; index < 20_000; index++) last = { last }
    return last
  }
  for (const build of [tree(() => ({})), tree(() => Object.create(null)), chain]) {
    const { q, cache } = setUp(t)
    let built
    const select = (books) => (built = build(books))
    const options = q.books.list.queryOptions({}, { select, enabled: false })
    const observer = new QueryObserver(cache, options)
    const leave = observer.subscribe(() => {})
    for (const id of [2, 3]) cache.setQueryData(options.queryKey, [book, { id }])
    const { data, error } = observer.getCurrentResult()
    t.same([error, data === built], [null, true])
    leave()
  }
})
