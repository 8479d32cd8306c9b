import { Type } from '@sinclair/typebox'
import { QueryClient } from '@tanstack/query-core'
import t from 'tap'
import { events, route, text } from 'route-contract'
import { createClient, retry } from 'route-contract/client'
import { createQueries } from 'route-contract/query'

const contract = {
  json: route.get('/json', { responses: { 200: Type.Integer() } }),
  text: route.get('/text', { responses: { 200: text() } }),
  any: '/any',
  feed: route.get('/feed', { responses: { 200: events(Type.Integer(), { id: (id) => id }) } }),
}
const typed = (body, type) => new Response(body, { headers: { 'content-type': type } })

/** Makes a function that counts its calls in `calls`. */
function counted(run) {
  const wrapper = (...given) => (wrapper.calls++, run(...given))
  return Object.assign(wrapper, { calls: 0 })
}

const throwing = (error) =>
  counted(() => {
    throw error
  })

const query = (options, name = 'json', input) =>
  new QueryClient().prefetchQuery(
    createQueries(createClient(contract, options))[name].queryOptions(input, {
      retry: 2,
      retryDelay: 0,
      gcTime: 0,
    }),
  )

t.test('what fetch throws is retried, and passes through unchanged', async (t) => {
  for (const [error, calls] of [
    [Object.freeze(Error('fetch failed: offline')), 3],
    [new DOMException('Offline', 'NetworkError'), 3],
    [{ message: 'Offline' }, 3],
    [new DOMException('Cancelled', 'AbortError'), 1],
  ]) {
    const [direct, queried] = [throwing(error), throwing(error)]
    const api = createClient(contract, { fetch: direct, use: [retry({ maxWait: 0 })] })
    t.equal(await api.json().catch((thrown) => thrown), error)
    await query({ fetch: queried })
    t.same([direct.calls, queried.calls], [calls, calls], error.message)
  }
})

t.test("a TypeError from the app's own code is not retried", async (t) => {
  const [middleware, headers] = [throwing(TypeError('A bug')), throwing(TypeError('A bug'))]
  await t.rejects(createClient(contract, { use: [retry({ maxWait: 0 }), middleware] }).json())
  await query({ headers })
  t.same([middleware.calls, headers.calls], [1, 1])
})

t.test('a query retries a body that is cut', async (t) => {
  for (const [name, type] of [
    ['json', 'application/json'],
    ['text', 'text/plain'],
    ['any', 'text/html'],
  ]) {
    const pull = (controller) => controller.error(Error('The connection was lost'))
    const fetch = counted(async () => typed(new ReadableStream({ pull }), type))
    await query({ fetch }, name)
    t.equal(fetch.calls, 3, name)
  }
})

t.test("a query does not retry the client's timeout", async (t) => {
  const fetch = counted(
    (_url, { signal }) =>
      new Promise((_resolve, reject) => (signal.onabort = () => reject(signal.reason))),
  )
  await query({ fetch, timeout: 1 })
  t.equal(fetch.calls, 1)
})

t.test('an event stream resumes after what fetch throws', async (t) => {
  const bodies = ['id: 1\ndata: 1\n\n', undefined, 'id: 2\ndata: 2\n\nevent: end\ndata: {}\n\n']
  async function fetch() {
    const body = bodies.shift()
    if (!body) throw Error('fetch failed: offline')
    return typed(body, 'text/event-stream')
  }
  const seen = []
  for await (const id of (await createClient(contract, { fetch }).feed()).body) seen.push(id)
  t.same(seen, [1, 2])
})
