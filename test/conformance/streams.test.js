import { once } from 'node:events'
import { createReadStream } from 'node:fs'
import { PassThrough, Readable } from 'node:stream'
import { Type } from '@sinclair/typebox'
import t from 'tap'
import { binary, defineContract, events, failure, route, text, withHeaders } from 'route-contract'
import { createClient } from 'route-contract/client'
import { until } from '../faults/leaks.js'
import { onEachServer, serve } from '../support/servers.js'

const Problem = Type.Object({ message: Type.String(), at: Type.Optional(Type.Date()) })
const errors = { 404: null, 409: Problem, 410: text(), 503: Problem }
const at = (path, body) => route.get(path, { responses: { 200: body } })

const contract = defineContract(
  {
    pdf: at('/pdf', binary('application/pdf')),
    csv: at('/csv', text('text/csv')),
    json: at('/json', Problem),
    none: at('/none', null),
    counted: at('/counted', withHeaders(binary(), Type.Object({ 'x-total': Type.Integer() }))),
    feed: at('/feed', events(Type.Any())),
    countedFeed: at(
      '/counted-feed',
      withHeaders(events(Type.Any()), Type.Object({ n: Type.Integer() })),
    ),
  },
  { responses: errors },
)

class Mapped extends Error {}

const mapError = (error) => {
  if (error instanceof Mapped) return failure(contract, +error.message, { message: 'Mapped' })
  if (error.code === 'ENOENT') return failure(contract, 404)
}

/** Serves every route with whatever `use` was last given. */
async function serveAny(t, kind, options) {
  let handle
  const server = await serve(t, kind, contract, (request, reply) => handle(reply), options)
  // Express closes the connection after a second response.
  const headers = { connection: 'close' }
  const ask = (path, given, init) => ((handle = given), server.send(path, { headers, ...init }))
  return { ...server, ask }
}

onEachServer(t, 'a stream that is not sent is released', async (t, kind) => {
  const { ask } = await serveAny(t, kind)
  const unchecked = await serveAny(t, kind, { checkResponses: false })
  const cases = [
    ['a wrong type', 500, '/pdf', (reply, body) => reply.type('image/png').send(body)],
    ['a missing header', 500, '/counted', (reply, body) => reply.send(body)],
    ['a missing header on events', 500, '/counted-feed', (reply, body) => reply.send(body)],
    ['a status with no body', 500, '/pdf', (reply, body) => reply.status(404).send(body)],
    ['an undeclared status', 500, '/pdf', (reply, body) => reply.status(304).send(body)],
    ['a schema', 500, '/json', (reply, body) => reply.send(body)],
    [
      'a second response',
      404,
      '/pdf',
      (reply, body) => (reply.status(404).send(), reply.send(body)),
    ],
    ['HEAD', 200, '/pdf', (reply, body) => reply.send(body), { method: 'HEAD' }],
    [
      'an undeclared failure',
      500,
      '/pdf',
      (_, body) => Promise.reject(failure(contract, 402, body)),
    ],
    ['no body, unchecked', 200, '/none', (reply, body) => reply.send(body), {}, unchecked.ask],
  ]
  for (const [title, status, path, handle, init, send = ask] of cases) {
    const released = new Set()
    const file = (name) => createReadStream(name).on('close', () => released.add(name))
    const web = (name) => new ReadableStream({ cancel: () => released.add(name) })
    const bodies = [
      () => file(import.meta.filename),
      () => file('no such file'),
      () => web('web'),
      () => ({
        [Symbol.asyncIterator]: () => ({
          next: () => new Promise(() => {}),
          return: () => released.add('iterator'),
        }),
      }),
    ]
    if (!/events/.test(title)) {
      bodies.push(() => new Response(web('Response'), { status: 402 }))
    }
    for (const [index, body] of bodies.entries()) {
      const answer = await send(path, (reply) => handle(reply, body()), init)
      await until(() => released.size > index)
      t.same(
        [released.size, index < 4 ? answer.status : status],
        [index + 1, status],
        `${title}, body ${index}`,
      )
    }
  }
})

onEachServer(t, 'a stream that has already ended is an empty body', async (t, kind) => {
  const { ask } = await serveAny(t, kind)
  const ended = Readable.from([], { objectMode: false }).resume()
  await once(ended, 'close')
  for (const body of [
    ended,
    new PassThrough().end(),
    new Blob([]).stream(),
    (async function* () {})(),
  ]) {
    t.has(await ask('/pdf', (reply) => reply.send(body)), { status: 200, text: '' })
  }
})

onEachServer(t, "an error before a stream's first chunk is an ordinary error", async (t, kind) => {
  const { ask, logs } = await serveAny(t, kind, { mapError })
  async function* failing(error) {
    yield ''
    yield* await Promise.reject(error)
  }
  const askFor = async (body) => {
    const download = (reply) => reply.header('content-disposition', 'attachment').send(body())
    const { status, json, headers } = await ask('/csv', download)
    return [status, status < 500 ? json : undefined, headers['content-disposition']]
  }
  const taken = failure(contract, 409, { message: 'Taken', secret: 1 })
  t.same(await askFor(() => failing(taken)), [409, { message: 'Taken' }, undefined])
  t.same(await askFor(() => failing(new Mapped(409))), [409, { message: 'Mapped' }, undefined])
  t.same(await askFor(() => createReadStream('no such file')), [404, undefined, undefined])
  const failed = createReadStream('no such file')
  await once(failed, 'error')
  t.same(await askFor(() => failed), [404, undefined, undefined], 'before it was sent, too')
  t.same(logs, [])
  for (const thrown of [undefined, 'route']) {
    t.same(await askFor(() => failing(thrown)), [500, undefined, undefined])
  }
  t.same(await askFor(() => failing(Error('The disk is full'))), [500, undefined, undefined])
  // Express's own error handler logs nothing under test.
  if (!kind.startsWith('Express')) t.match(logs.join(), /The disk is full/)
})

onEachServer(t, "an event stream's error event carries a failure", async (t, kind) => {
  const { ask, logs } = await serveAny(t, kind, { mapError })
  async function lastEvent(last, events = [1]) {
    async function* produce() {
      yield* events
      throw last
    }
    const answer = await ask('/feed', (reply) => reply.send(produce()))
    const [, data] = /\n\nevent: error\ndata: (.*)\n\n$/.exec(answer.text)
    const { message, ...rest } = JSON.parse(data)
    t.same([answer.status, message], [200, 'The stream failed'])
    return [rest, logs.splice(0).join()]
  }
  const taken = failure(contract, 409, { message: 'Taken', at: new Date(0), secret: 1 })
  const body = { message: 'Taken', at: '1970-01-01T00:00:00.000Z' }
  t.same(await lastEvent(taken), [{ status: 409, body }, ''])
  t.same(await lastEvent(taken, []), [{ status: 409, body }, ''], 'before the first event too')
  t.same(await lastEvent(failure(contract, 404)), [{ status: 404 }, ''])
  t.same(await lastEvent(failure(contract, 410, 'Gone')), [{ status: 410, body: 'Gone' }, ''])
  t.same(await lastEvent(new Mapped(409)), [{ status: 409, body: { message: 'Mapped' } }, ''])
  t.match(await lastEvent(new Mapped(503)), [{ status: 503 }, /503/])
  for (const [last, events, cause] of [
    [failure(contract, 402), [], /402, which is not declared/],
    [failure(contract, 409, {}), [], /body.message/],
    [Error('The disk is full'), [], /The disk is full/],
    [taken, [undefined], /status 200/],
  ]) {
    const [sent, logged] = await lastEvent(last, events)
    t.same([sent, cause.test(logged)], [{}, true], `${cause}`)
  }
})

onEachServer(
  t,
  'a byte-order mark is sent once, and the client gets what was sent',
  async (t, kind) => {
    const { ask, baseUrl } = await serveAny(t, kind)
    const api = createClient(contract, { baseUrl })
    const marked = '\ufeffa,é'
    const exposing = (reply) => reply.header('access-control-expose-headers', 'etag').send(marked)
    const { bytes, headers } = await ask('/csv', exposing)
    t.same(bytes, Buffer.from(marked))
    t.equal(headers['access-control-expose-headers'], 'etag, x-text-has-bom')
    t.equal((await api.csv()).body, marked)
    await ask('/csv', (reply) => reply.send(Buffer.from(marked)))
    t.equal((await api.csv()).body, 'a,é', "a file's mark is not part of its text")
  },
)

onEachServer(t, "the client's loop throws an event stream's failure", async (t, kind) => {
  const body = { message: 'Taken', at: new Date(0) }
  async function* produce() {
    yield 1
    throw failure(contract, 409, body)
  }
  const { baseUrl } = await serve(t, kind, contract, (_request, reply) => reply.send(produce()))
  const feed = (await createClient(contract, { baseUrl }).feed()).body
  t.equal((await feed.next()).value, 1)
  await t.rejects(feed.next(), { code: 'FAILURE', status: 409, body })
})
