// What is the fetch handler's own. The conformance suite holds the rest.
import { createServer } from 'node:http'
import { brotliCompressSync, gzipSync } from 'node:zlib'
import { Type } from '@sinclair/typebox'
import t from 'tap'
import { bearer, defineContract, events, file, multipart, route, text } from 'route-contract'
import { createClient } from 'route-contract/client'
import { fetchContract } from 'route-contract/fetch'
import { listen } from '../support/servers.js'

const Id = Type.Object({ id: Type.Integer() })
const contract = defineContract({
  home: '/',
  show: route.get('/books/:id', { params: Id, responses: { 200: Id } }),
  save: route.put('/books/:id', { body: Id, responses: { 200: Id } }),
  moved: route.post('/moved', { responses: { 200: Id } }),
  feed: route.get('/feed', { responses: { 200: events(Id) } }),
})
const handlers = {
  home: () => new Response('Home', { status: 202 }),
  show: ({ params }) => params,
  save: ({ body }) => body,
  moved: (_request, reply) => reply.redirectTo(contract.show, { params: { id: 7 } }),
  feed() {},
}
const requestFor = (path, init) => new Request(`http://localhost${path}`, init)

t.test('what no route has', async (t) => {
  const serve = fetchContract(contract, handlers, { prefix: '/api/' })
  for (const [method, path, status, allow = null] of [
    ['GET', '/api', 202],
    ['GET', '/api/books/1', 200],
    ['HEAD', '/api/books/1', 200],
    ['GET', '/api/books/x', 400],
    ['GET', '/books/1', 404],
    ['GET', '/apibooks/1', 404],
    ['GET', '/api/books/1/', 404],
    ['DELETE', '/api/books/1', 405, 'GET, HEAD, PUT'],
    ['OPTIONS', '/api/moved', 405, 'POST'],
  ]) {
    const request = requestFor(path, { method })
    const response = await serve(request)
    t.same(
      [response.status, response.headers.get('allow'), serve.serves(request)],
      [status, allow, status < 404],
      `${method} ${path}`,
    )
  }
})

t.test("it stands in for the client's fetch, redirects included", async (t) => {
  const fetch = fetchContract(contract, handlers, { prefix: '/api' })
  const api = createClient(contract, { baseUrl: '/api', fetch })
  t.same((await api.moved()).body, { id: 7 })
  t.equal((await fetch('/api/moved', { method: 'POST', redirect: 'manual' })).status, 303)
  await t.rejects(fetch('/api', { signal: AbortSignal.abort() }), { name: 'AbortError' })
})

t.test('verifiers, hooks and handlers get the platform, in order', async (t) => {
  const ran = []
  const note = (name) => (request) => ran.push([name, ...request.platform])
  const secured = defineContract({ it: '/' }, { security: { user: bearer() } })
  const onRequest = [
    note('group'),
    (request, _reply, done) => setTimeout(() => (note('late')(request), done())),
  ]
  const serve = fetchContract(
    secured,
    {
      onRequest: onRequest[0],
      handlers: {
        onRequest: onRequest[1],
        handlers: { it: { onRequest: note('route'), handler: note('handler') } },
      },
    },
    { security: { user: (_token, request) => note('verifier')(request) } },
  )
  await serve(requestFor('/', { headers: { authorization: 'Bearer a' } }), 'env', 'ctx')
  t.same(
    ran,
    ['verifier', 'group', 'late', 'route', 'handler'].map((name) => [name, 'env', 'ctx']),
  )
})

t.test('a hook may answer', async (t) => {
  for (const onRequest of [
    async (_request, reply) => reply.code(403).send('No'),
    () => new Response('No', { status: 403 }),
  ]) {
    const response = await fetchContract(contract, { onRequest, handlers: () => t.fail('it ran') })(
      '/books/1',
    )
    t.same([response.status, await response.text()], [403, 'No'])
  }
})

t.test('an error is logged, and tells nothing', async (t) => {
  const logged = t.capture(console, 'error')
  const error = Object.assign(Error('The password is swordfish'), { status: 400 })
  const serve = fetchContract(contract, { ...handlers, show: () => Promise.reject(error) })
  const response = await serve('/books/1')
  t.same([response.status, logged.args()], [500, [[error]]])
  t.notMatch(await response.text(), 'swordfish')

  const read = requestFor('/books/1', { method: 'PUT', body: '{"id":1}' })
  await read.text()
  t.equal((await serve(read)).status, 500)
  t.match(logged.args()[0][0].message, "other code has read the request's body")
})

t.test('a body in Brotli is read, or else refused', async (t) => {
  const response = await fetchContract(contract, handlers)('/books/1', {
    method: 'PUT',
    headers: { 'content-type': 'application/json', 'content-encoding': 'br' },
    body: brotliCompressSync('{"id":1}'),
  })
  t.match(
    await response.json(),
    response.ok ? { id: 1 } : { statusCode: 415, message: /send gzip/ },
  )
})

t.test('an endless body is left once it passes the limit, whatever length it states', async (t) => {
  let pulled = 0
  const body = new ReadableStream({
    pull: (stream) => stream.enqueue(new Uint8Array((pulled++, 100))),
  })
  const serve = fetchContract(contract, handlers, { limits: { bodyBytes: 1000 } })
  const init = {
    method: 'PUT',
    headers: { 'content-type': 'application/json', 'content-length': '10' },
    body,
    duplex: 'half',
  }
  t.equal((await serve('/books/1', init)).status, 413)
  t.ok(pulled < 15, `${pulled} chunks`)
})

t.test("a Response's cookies are added to the reply's", async (t) => {
  function home(_request, reply) {
    reply.headers(new Headers({ 'set-cookie': 'a=1' }))
    return new Response('', { headers: { 'set-cookie': 'b=2' } })
  }
  const { headers } = await fetchContract(contract, { ...handlers, home })('/')
  t.same(headers.getSetCookie(), ['a=1', 'b=2'])
})

t.test('a handler with one parameter is done when it returns', async (t) => {
  const remove = route.delete('/:id', { responses: { 204: null } })
  const removed = []
  const ask = (handler) => fetchContract({ remove }, handler)('/7', { method: 'DELETE' })
  t.equal((await ask(({ params }) => void removed.push(params.id))).status, 204)
  t.same(removed, ['7'])
  const later = (_request, reply) => void setTimeout(() => reply.header('x-late', 'yes').send())
  t.equal((await ask(later)).headers.get('x-late'), 'yes', 'one with the reply may send later')
})

t.test('a fetched Response is sent with true headers', async (t) => {
  const upstream = await listen(
    t,
    createServer(({ url }, response) => {
      const body = url === '/gzip' ? gzipSync('hello') : 'hello'
      response.writeHead(200, { 'content-encoding': url.slice(1), 'content-length': body.length })
      response.end(body)
    }),
  )
  const proxy = ({ params }) => fetch(`${upstream.baseUrl}/${params.coding}`)
  const withHeader = (request, reply) => (reply.header('x-proxy', 'yes'), proxy(request))
  for (const handlers of [proxy, withHeader, { onRequest: proxy, handlers: () => {} }]) {
    const serve = fetchContract({ it: '/:coding' }, handlers)
    const ask = async (coding) => {
      const response = await serve(new Request(`http://localhost/${coding}`))
      const names = ['content-encoding', 'content-length', 'connection']
      return [await response.text(), ...names.map((name) => response.headers.get(name))]
    }
    t.same(await ask('gzip'), ['hello', null, null, null])
    t.same(await ask('compress'), ['hello', 'compress', '5', null], 'fetch does not decode this')
  }
})

t.test('HEAD has the length of GET', async (t) => {
  const routes = {
    json: route.get('/json', { responses: { 200: Type.String() } }),
    text: route.get('/text', { responses: { 200: text() } }),
    bare: '/bare',
    blob: '/blob',
    invalid: route.get('/invalid', { query: Type.Object({ n: Type.Integer() }) }),
  }
  const serve = fetchContract(routes, async ({ url }) => (url === '/blob' ? new Blob(['é']) : 'é'))
  for (const path of [...Object.keys(routes), 'unknown']) {
    const { byteLength } = await (await serve(`/${path}`)).arrayBuffer()
    const { headers } = await serve(`/${path}`, { method: 'HEAD' })
    t.equal(headers.get('content-length'), `${byteLength}`, path)
  }
})

t.test("another handler's compressed Response keeps its encoding", async (t) => {
  const init = { headers: { 'content-encoding': 'gzip' } }
  const inner = fetchContract({ it: '/' }, () => new Response(gzipSync('hello'), init))
  const response = await fetchContract({ it: '/' }, () => inner('/'))('/')
  t.equal(response.headers.get('content-encoding'), 'gzip')
  t.same(Buffer.from(await response.arrayBuffer()), gzipSync('hello'))
})

t.test(
  'the short rest of a rejected body is read, so that its connection can be used again',
  async (t) => {
    const Cover = Type.Object({ image: file({ maxBytes: 10 }) })
    const serve = fetchContract({ it: route.put('/', { body: multipart(Cover) }) }, () => {})
    for (const [size, isRead] of [
      [1000, true],
      [100_000, false],
    ]) {
      const head = '--b\r\ncontent-disposition: form-data; name="image"; filename="a"\r\n\r\n'
      const chunks = [head + 'a'.repeat(100), 'a'.repeat(size), '\r\n--b--'].map((text) =>
        Buffer.from(text),
      )
      const headers = {
        'content-type': 'multipart/form-data; boundary=b',
        'content-length': Buffer.concat(chunks).length,
      }
      const pull = (stream) => (chunks.length ? stream.enqueue(chunks.shift()) : stream.close())
      const body = new ReadableStream({ pull }, { highWaterMark: 0 })
      const { status } = await serve('/', { method: 'PUT', headers, body, duplex: 'half' })
      t.same([status, !chunks.length], [413, isRead])
    }
  },
)
