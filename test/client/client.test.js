import { createServer } from 'node:http'
import { Type } from '@sinclair/typebox'
import t from 'tap'
import { defineContract, events, route, RouteError, withHeaders } from 'route-contract'
import { createClient } from 'route-contract/client'
import { same } from '../support/same.js'
import { listen, record } from '../support/servers.js'

const Book = Type.Object({
  title: Type.String(),
  at: Type.Optional(Type.Date()),
  price: Type.Optional(Type.Union([Type.Number(), Type.Null()])),
})
const Problem = Type.Object({ detail: Type.String() })
const contract = defineContract({
  home: '/',
  show: route.get('/books/:id', {
    responses: { 200: Book, 400: Problem, 404: Problem, 204: null },
  }),
  peek: route.head('/books/:id', { responses: { 200: Book } }),
  empty: route.get('/empty', { responses: { 200: null } }),
  add: route.post('/books', { body: Book }),
  poke: route.post('/poke'),
  remove: route.delete('/books/:id'),
  keyed: route.get('/keyed', {
    headers: Type.Object({
      'X-At': Type.Date(),
      'x-tags': Type.Optional(Type.Array(Type.String())),
    }),
  }),
  feed: route.get('/feed', { responses: { 200: events(Type.Array(Type.Integer())) } }),
})

// A server that knows nothing of the contract, as a proxy does not.
let answer
let request
const server = await listen(
  t,
  createServer((incoming, response) => {
    request = incoming
    incoming.resume()
    if (typeof answer === 'function') return answer(response)
    const [status, type, body] = answer ?? [204]
    response.writeHead(status, type ? { 'content-type': type } : {}).end(body)
  }),
)
const { baseUrl } = server
const api = createClient(contract, { baseUrl })
const show = (...given) => {
  answer = given
  return api.show({ params: { id: 7 } })
}
const JSON_TYPE = 'application/json'
t.beforeEach(() => void (answer = undefined))

t.test('a declared status is a result', async (t) => {
  const stamp = '2026-03-04T00:00:00.000Z'
  const { response, ...result } = await show(
    200,
    JSON_TYPE,
    JSON.stringify({ title: stamp, at: stamp }),
  )
  same(
    t,
    result,
    { status: 200, ok: true, body: { title: stamp, at: new Date(stamp) }, headers: {} },
    'only a declared date becomes one',
  )
  t.type(response, Response)
  t.has(await show(404, 'application/problem+json', '{"detail":"gone"}'), {
    status: 404,
    ok: false,
    body: { detail: 'gone' },
  })
  t.has(await show(400, 'Application/JSON; charset=utf-8', '\ufeff{"detail":"mine"}'), {
    status: 400,
    body: { detail: 'mine' },
  })
  t.equal((await show(204)).body, undefined)
  answer = [200, JSON_TYPE]
  t.equal((await api.peek({ params: { id: 7 } })).body, undefined)
  t.equal((await api.empty()).body, undefined)
  for (const [given, body] of [
    [[200, JSON_TYPE, '[1]'], [1]],
    [[201, 'text/html', '<p>'], '<p>'],
    [[200], undefined],
  ]) {
    answer = given
    t.strictSame((await api.home()).body, body, 'a route with no responses takes any 2xx')
  }
})

t.test('any other answer throws, with its status and body', async (t) => {
  const cases = [
    [
      [502, 'text/html', '<h1>Bad Gateway</h1>'],
      '<h1>Bad Gateway</h1>',
      /502 answer is not declared: <h1>Bad/,
    ],
    [[500], undefined, /500 answer is not declared$/],
    [[500, JSON_TYPE, '{"a":1}'], { a: 1 }, /500/],
    [[201, JSON_TYPE, '{}'], {}, /201 answer is not declared/],
    [[200, 'text/html', '<form>Sign in'], '<form>Sign in', /is text\/html, not application\/json/],
    [[200, JSON_TYPE, '{"title":'], '{"title":', /not valid JSON/],
    [[200, JSON_TYPE, ''], undefined, /not valid JSON/],
    [
      [200, JSON_TYPE, '{"title":"a","at":"2026-13-45"}'],
      { title: 'a', at: '2026-13-45' },
      /at is an invalid date/,
    ],
  ]
  for (const [given, body, message] of cases) {
    const error = await show(...given).catch((thrown) => thrown)
    t.ok(error instanceof RouteError)
    t.match(error, { code: 'UNEXPECTED_RESPONSE', route: 'show', status: given[0], message })
    t.strictSame(error.body, body)
  }
  answer = [200, 'text/html', '<form>Sign in']
  await t.rejects(api.empty(), { status: 200 }, 'a page where no body is declared')
  await t.rejects(api.feed(), { status: 200, body: '<form>Sign in' })
  answer = [404]
  await t.rejects(api.home(), { status: 404 })
})

t.test("the server's own 400 throws with its issues, even where a 400 is declared", async (t) => {
  const strict = defineContract({
    show: route.get('/books/:id', { params: Type.Object({ id: Type.Integer() }) }),
  })
  const real = await record(t, 'Fastify', strict)
  await t.rejects(createClient(contract, { baseUrl: real.baseUrl }).show({ params: { id: 'x' } }), {
    code: 'INVALID_REQUEST',
    status: 400,
    message: /^show: params.id must be an integer$/,
    issues: [{ in: 'params', path: ['id'] }],
  })
})

t.test('URLs', async (t) => {
  for (const [base, head] of [
    [`${baseUrl}/`, ''],
    [`${baseUrl}/api`, '/api'],
    [new URL(`${baseUrl}/api/`), '/api'],
  ]) {
    const client = createClient(contract, { baseUrl: base })
    await client.remove({ params: { id: 'a/b' }, query: { x: 1 } })
    t.equal(request.url, `${head}/books/a%2Fb?x=1`)
    t.equal(client.show.href({ params: { id: 7 }, hash: 'top' }), `${baseUrl}${head}/books/7#top`)
  }
  t.equal(createClient(contract).home.href(), '/')
  t.same(Object.keys(api), Object.keys(contract), 'a plain object')
  await t.rejects(
    createClient({ me: '/me', user: '/:id' }, { baseUrl }).user({ params: { id: 'me' } }),
    /would reach me/,
    'a plain object is a contract',
  )
  const apart = { a: defineContract({ user: '/:id' }), b: defineContract({ me: '/me' }) }
  await t.rejects(
    createClient(apart, { baseUrl }).a.user({ params: { id: 'me' } }),
    /would reach b.me/,
    'also one of contracts',
  )
  t.throws(() => createClient(contract, { baseUrl: '/api?key=1' }), { code: 'INVALID_OPTION' })
})

t.test('headers and bodies', async (t) => {
  const shared = { 'X-A': 'shared', 'x-b': 'shared', 'x-c': 'shared', 'content-type': JSON_TYPE }
  for (const headers of [
    shared,
    async () => shared,
    () => new Headers(shared),
    Object.entries(shared),
  ]) {
    const client = createClient(contract, { baseUrl, headers })
    await client.poke({ headers: { 'x-a': 'call', 'X-C': undefined } })
    t.same(
      ['x-a', 'x-b', 'x-c', 'content-type'].map((name) => request.headers[name]),
      ['call', 'shared', undefined, undefined],
    )
  }
  await api.remove({ params: { id: 1 } })
  t.equal(request.headers['content-type'], undefined)
  await api.add({
    body: { title: 'a' },
    headers: { 'Content-Type': 'application/merge-patch+json' },
  })
  t.equal(request.headers['content-type'], 'application/merge-patch+json')
  await api.keyed({ headers: { 'X-At': new Date(0), 'x-tags': ['a', 'b'] } })
  t.has(request.headers, { 'x-at': '1970-01-01T00:00:00.000Z', 'x-tags': 'a, b' })
  for (const headers of [
    { a: 'x\r\nb: c' },
    { a: '日本' },
    { a: ' padded' },
    { 'x-tags': ['a,b'] },
    { a: null },
  ]) {
    await t.rejects(
      api.keyed({ headers }),
      { code: 'INVALID_VALUE', issues: [{ in: 'headers' }] },
      JSON.stringify(headers),
    )
  }
  await t.rejects(
    api.add({ body: { title: 'a', price: NaN } }),
    /body.price is not a finite number/,
    'NaN does not become null',
  )
})

t.test('fetch, its options and its errors pass through', async (t) => {
  const inits = []
  const spy = (url, init) => (inits.push(init), fetch(url, init))
  await createClient(contract, {
    baseUrl,
    fetch: spy,
    credentials: 'include',
    cache: 'no-store',
  }).poke({ cache: 'reload', credentials: undefined, timeout: Infinity })
  t.has(inits[0], { method: 'POST', credentials: 'include', cache: 'reload' })

  answer = (response) => response.destroy()
  await t.rejects(api.home(), TypeError)
  const reason = Error('changed my mind')
  for (const timeout of [undefined, 60_000]) {
    const controller = new AbortController()
    answer = () => controller.abort(reason)
    t.equal(await api.home({ signal: controller.signal, timeout }).catch((error) => error), reason)
  }
  answer = () => {}
  await t.rejects(createClient(contract, { baseUrl, timeout: 20 }).home(), { name: 'TimeoutError' })
  answer = (response) => response.writeHead(200, { 'content-type': JSON_TYPE }).write('{')
  await t.rejects(api.home({ timeout: 100 }), { name: 'TimeoutError' }, 'also in mid-body')
})

t.test("reads any server's declared headers", async (t) => {
  const Paging = Type.Object({ 'x-total': Type.Integer(), 'x-more': Type.Optional(Type.Boolean()) })
  const { list } = createClient(
    { list: route.get('/', { responses: { 200: withHeaders(null, Paging) } }) },
    { baseUrl },
  )
  answer = (response) => response.writeHead(200, { 'x-total': '007', 'x-more': '1' }).end()
  t.strictSame((await list()).headers, { 'x-total': 7, 'x-more': true })
  answer = [200]
  await t.rejects(list(), /lacks the header x-total/)
})

t.test("reads any server's events", async (t) => {
  const read = async (...chunks) => {
    answer = async (response) => {
      response.writeHead(200, { 'content-type': 'text/event-stream' })
      for (const chunk of chunks) {
        await new Promise((resolve) =>
          chunk ? response.write(chunk, () => setTimeout(resolve, 5)) : response.destroy(),
        )
      }
      response.end()
    }
    const found = []
    for await (const event of (await api.feed()).body) found.push(event)
    return found
  }
  t.same(
    await read(
      '\ufeff: hello\r\nid: 1\r\ndata:[1,\r',
      '\ndata: 2]\r\n\r\n',
      'event: ping\ndata: x\n\nda',
      'ta: [3]\r\r',
    ),
    [[1, 2], [3]],
  )
  await t.rejects(read('data: [1]\n\ndata: [2'), { code: 'STREAM_FAILED' })
  await t.rejects(read('data: [1]\n\n', null), TypeError, 'a cut connection')
  await t.rejects(read('data: no\n\n'), { code: 'UNEXPECTED_RESPONSE' })
})

t.test("a date with no zone is in the reader's own, however it is spelled", async (t) => {
  for (const at of ['2026-03-04T10:00:00.5', '2026-03-04t10:00:00,5']) {
    const api = createClient(contract, { fetch: async () => Response.json({ title: '', at }) })
    t.same((await api.show({ params: { id: 1 } })).body.at, new Date(2026, 2, 4, 10, 0, 0, 500))
  }
})
