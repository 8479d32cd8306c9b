import { EventEmitter, on, once } from 'node:events'
import { setTimeout as sleep } from 'node:timers/promises'
import { Type } from '@sinclair/typebox'
import t from 'tap'
import { defineContract, events, route } from 'route-contract'
import { createClient } from 'route-contract/client'
import { launchBrowser } from '../support/browser.js'
import { cuttingProxy } from '../support/cutting-proxy.js'
import { onEachServer, serve } from '../support/servers.js'

const Line = Type.Object({ id: Type.Integer(), text: Type.String() })
const responses = { 200: events(Line, { id: ({ id, text }) => (id < 0 ? text : id) }), 410: null }
const contract = defineContract({
  get: route.get('/lines', { responses }),
  post: route.post('/lines', { body: Type.Object({}), responses }),
})
const LINES = Array.from({ length: 40 }, (_, index) => ({ id: index + 1, text: `é😀\n${index}` }))

async function* linesAfter(id = 0, until = Infinity) {
  for (const line of LINES.slice(+id, until)) {
    yield line
    await new Promise(setImmediate)
  }
}
const resumes = (request, reply) => reply.send(linesAfter(request.headers['last-event-id']))

async function collect(events) {
  const all = []
  for await (const event of events) all.push(event)
  return all
}

onEachServer(t, 'a stream that is cut at random bytes gives each event once', async (t, kind) => {
  const server = await serve(t, kind, contract, resumes)
  const proxy = await cuttingProxy(t, server.port, kind.length)
  let calls = 0
  const counted = (call, next) => (calls++, next(call))
  const api = createClient(contract, { baseUrl: proxy.baseUrl, use: [counted], timeout: 5000 })
  t.same(await collect((await api.get()).body), LINES)
  t.ok(calls > 4, `${calls} calls, through the middleware`)
  await t.rejects(collect((await api.post({ body: {} })).body), /only a GET resumes/)
})

onEachServer(t, 'a quiet stream sends comments, and loses no event', async (t, kind) => {
  async function* slowly() {
    for (const line of LINES.slice(0, 2)) yield await sleep(80, line)
  }
  const textWith = async (keepAlive) =>
    (
      await (
        await serve(t, kind, contract, (_request, reply) => reply.send(slowly()), { keepAlive })
      ).send('/lines')
    ).text
  t.match(
    await textWith(10),
    /^(:\n\n){2,}id: 1\n.+\n\n(:\n\n)+id: 2\n.+\n\n(:\n\n)*event: end\ndata: \{\}\n\n$/,
  )
  t.match(await textWith(false), /^:\n\nid: 1\n.+\n\nid: 2/)
  await t.rejects(textWith('5s'), { code: 'INVALID_OPTION' })
})

onEachServer(
  t,
  "a handler's signal aborts when its reader leaves, and not before",
  async (t, kind) => {
    const news = new EventEmitter()
    async function* follow({ signal }) {
      try {
        yield await sleep(20, LINES[0], { signal })
        for await (const [line] of on(news, 'line', { signal })) yield line
      } finally {
        news.emit('end', signal.aborted)
      }
    }
    const server = await serve(t, kind, contract, (request, reply) => reply.send(follow(request)))
    const api = createClient(contract, { baseUrl: server.baseUrl })
    for (const call of [api.get, () => api.post({ body: {} })]) {
      const { body } = await call()
      t.same((await body.next()).value, LINES[0])
      const [waiting, ended] = [body.next(), once(news, 'end')]
      await body.return()
      t.same([await ended, (await waiting).done], [[true], true])
    }
    await sleep(10)
    t.same(server.logs, [])
  },
)

onEachServer(t, 'an id that a header cannot carry fails the stream', async (t, kind) => {
  const texts = ['', ' a', 'a\ndata: {}', 'é', '\0', 'a'.repeat(1001)]
  async function* next() {
    yield { id: -1, text: texts.pop() }
  }
  const server = await serve(t, kind, contract, (_request, reply) => reply.send(next()))
  const api = createClient(contract, { baseUrl: server.baseUrl })
  while (texts.length) await t.rejects(collect((await api.get()).body), /the server failed/)
  t.match(server.logs.join(), /id must be 1 to 1000 printable ASCII/)
})

t.test('a stream that cannot resume never looks finished', async (t) => {
  const stream = (text) => new Response(text, { headers: { 'content-type': 'text/event-stream' } })
  const FIRST = 'id: 1\ndata: {"id":1,"text":""}\n\n'
  async function read(first, later, signal) {
    let calls = 0
    const { body } = await createClient(contract, {
      fetch: async () => (calls++ ? later() : stream(first)),
    }).get({ signal })
    return [await collect(body).catch((error) => error), calls]
  }
  const failing = [
    () => new Response(null, { status: 503 }),
    () => stream(':\n\n'),
    () => Promise.reject(TypeError()),
  ]
  const [gone, exhausted, aborted, older] = await Promise.all([
    read(FIRST, () => new Response(null, { status: 410 })),
    read(FIRST, () => failing.pop()()),
    read(FIRST, () => stream(''), AbortSignal.timeout(200)),
    read('data: {"id":1,"text":""}\n\n'),
  ])
  t.match(gone, [{ code: 'STREAM_FAILED', status: 410 }, 2])
  t.match(exhausted, [{ code: 'STREAM_FAILED', message: '3 attempts', cause: { status: 503 } }, 4])
  t.match(aborted, [{ name: 'TimeoutError' }, 2])
  t.same(older, [[{ id: 1, text: '' }], 1], 'a server with no ids is not asked twice')
})

t.test('a client with no id in its contract passes over the ids and the end', async (t) => {
  const { baseUrl } = await serve(t, 'Fastify', contract, resumes)
  const api = createClient(
    { get: route.get('/lines', { responses: { 200: events(Line) } }) },
    { baseUrl },
  )
  t.same(await collect((await api.get()).body), LINES)
})

t.test("a browser's EventSource reads it, and resumes it", async (t) => {
  const browser = await launchBrowser(t)
  if (!browser) return
  async function* cutOnce(id, reply) {
    yield* linesAfter(id, id ? Infinity : 20)
    if (!id) await sleep(100).then(() => reply.raw.destroy())
  }
  const server = await serve(t, 'Fastify', contract, (request, reply) =>
    reply.send(cutOnce(request.headers['last-event-id'], reply)),
  )
  const page = await browser.newPage()
  await page.goto(server.baseUrl)
  const read = () =>
    new Promise((resolve) => {
      const [source, lines] = [new EventSource('/lines'), []]
      source.onmessage = ({ data }) => lines.push(JSON.parse(data))
      source.addEventListener('end', () => (source.close(), resolve(lines)))
    })
  t.same(await page.evaluate(read), LINES)
})

t.test('after an abort no event arrives, though it has been read', async (t) => {
  const { baseUrl, send } = await serve(t, 'Fastify', contract, resumes)
  const { text, headers } = await send('/lines')
  const controller = new AbortController()
  const api = createClient(contract, {
    baseUrl,
    fetch: async () => new Response(text, { headers }),
  })
  const { body } = await api.get({ signal: controller.signal })
  await body.next()
  controller.abort()
  await t.rejects(body.next(), { name: 'AbortError' })
})
