// The client's loop over events, against a hand-written server.
import { createServer } from 'node:http'
import { Type } from '@sinclair/typebox'
import { QueryClient } from '@tanstack/query-core'
import { http } from 'msw'
import { setupServer } from 'msw/node'
import t from 'tap'
import * as z from 'zod'
import { binary, events, route, text, withHeaders } from 'route-contract'
import { createClient } from 'route-contract/client'
import { createQueries } from 'route-contract/query'
import { listen } from '../support/servers.js'

const Conflict = Type.Object({ since: Type.Date() })
const failures = {
  402: withHeaders(Conflict, Type.Object({ 'x-price': Type.String() })),
  403: z.object({ since: z.date() }),
  409: Conflict,
  410: null,
  422: text(),
  423: binary(),
  '5XX': Type.String(),
}
const contract = {
  plain: route.get('/plain', { responses: { 200: events(Type.Integer()) } }),
  feed: route.get('/feed', {
    responses: { 200: events(Type.Integer(), { id: (id) => id }), 204: null, ...failures },
  }),
}
const FIRST = 'id: 1\ndata: 1\n\n'
const EVENTS = { 'content-type': 'text/event-stream' }

/** A client of a server that sends one text for each request, and leaves the last one open. */
async function setUp(t, ...texts) {
  const lastIds = []
  const server = createServer((request, response) => {
    lastIds.push(request.headers['last-event-id'])
    response.writeHead(200, EVENTS).write(texts.shift())
    if (texts.length) response.end()
  })
  const { baseUrl } = await listen(t, server)
  return { api: createClient(contract, { baseUrl }), baseUrl, lastIds }
}

/** The events of a call, and then the error that ends them. */
async function collect(call) {
  const seen = []
  try {
    for await (const event of (await call).body) seen.push(event)
  } catch (error) {
    seen.push(error)
  }
  return seen
}

const errorEvent = (status, body) =>
  `event: error\ndata: ${JSON.stringify({ message: 'The stream failed', status, body })}\n\n`

t.test('an error event throws the failure that it carries, and ends the stream', async (t) => {
  const since = new Date(5)
  const failure = (status, body) => [errorEvent(status, body), { code: 'FAILURE', status, body }]
  const failed = { code: 'STREAM_FAILED', status: 200 }
  const unexpected = { code: 'UNEXPECTED_RESPONSE' }
  for (const [event, wanted] of [
    ...[402, 403, 409].map((status) => failure(status, { since })),
    failure(410, undefined),
    failure(422, 'No'),
    failure(503, 'Later'),
    [errorEvent(409, {}), unexpected],
    [errorEvent(409), unexpected],
    [errorEvent(403), unexpected],
    ...[undefined, 404, 423, 200, 204, '503', 503.5].map((status) => [errorEvent(status), failed]),
    ...['', 'null', '{', '409'].map((data) => [`event: error\ndata: ${data}\n\n`, failed]),
  ]) {
    const { api, lastIds } = await setUp(t, FIRST + event)
    const [first, error] = await collect(api.feed())
    t.hasStrict({ ...error }, { route: 'feed', ...wanted }, JSON.stringify(event))
    t.same([first, lastIds.length], [1, 1])
  }
})

t.test("it is a query's failure, and has a query's retries", async (t) => {
  for (const [status, body, calls] of [
    [409, { since: new Date(5) }, 1],
    [503, 'Later', 4],
  ]) {
    const { api } = await setUp(t, errorEvent(status, body))
    const [error] = await collect(api.feed())
    const fetch = async () => Response.json(body, { status })
    const options = createQueries(createClient(contract, { fetch })).feed.queryOptions()
    const { message, code } = await new QueryClient()
      .fetchQuery({ ...options, retry: false, gcTime: 0 })
      .catch((thrown) => thrown)
    t.same([error.message, error.code], [message, code])
    t.equal([0, 1, 2, 3].findIndex((count) => !options.retry(count, error)) + 1, calls)
  }
})

t.test('an event with empty data is passed over, and its id counts', async (t) => {
  const { api, lastIds } = await setUp(
    t,
    `data:\n\n${FIRST}data\n\ndata: \ndata:\n\nid: 5\ndata: \n\n`,
    'data:\n\nid: 6\ndata: 6\n\nevent: end\ndata:\n\n',
  )
  t.strictSame(await collect(api.feed()), [1, 6])
  t.strictSame(lastIds, [undefined, '5'])
})

async function checkEndings(t, api) {
  for (const call of [api.plain, api.feed]) {
    for await (const event of (await call()).body) {
      t.equal(event, 1)
      break
    }
    await (await call()).body.return()

    const controller = new AbortController()
    const { body } = await call({ signal: controller.signal })
    await body.next()
    const waiting = body.next()
    await new Promise(setImmediate)
    controller.abort()
    await t.rejects(waiting, { name: 'AbortError' })
  }
}

const endless = () =>
  new Response(new ReadableStream({ start: (stream) => stream.enqueue(Buffer.from(FIRST)) }), {
    headers: EVENTS,
  })

t.test('break and abort end a loop whose response was cloned', async (t) => {
  const cloning = async (call, next) => {
    const response = await next(call)
    response.clone()
    return response
  }
  await checkEndings(t, createClient(contract, { fetch: async () => endless(), use: [cloning] }))
})

t.test('and under MSW', async (t) => {
  const { baseUrl } = await setUp(t)
  const msw = setupServer(http.get(`${baseUrl}/*`, endless))
  msw.listen({ onUnhandledRequest: 'error' })
  t.teardown(() => msw.close())
  await checkEndings(t, createClient(contract, { baseUrl }))
})
