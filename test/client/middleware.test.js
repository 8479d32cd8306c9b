import { once } from 'node:events'
import { createServer } from 'node:http'
import { setTimeout as sleep } from 'node:timers/promises'
import t from 'tap'
import { bearer, binary, defineContract, route } from 'route-contract'
import { bearerToken, createClient, retry } from 'route-contract/client'
import { listen } from '../support/servers.js'

const contract = defineContract({
  open: '/open',
  add: route.post('/add'),
  upload: route.put('/upload', { body: binary(), security: { user: bearer() } }),
  me: route.get('/me', { security: { user: bearer() } }),
  other: route.get('/other', { security: { user: bearer({ scheme: 'Token' }) } }),
})

/** A client of a server that gives each request to `answer`, and notes its `authorization`. */
async function setUp(t, answer, use) {
  const seen = []
  const server = createServer((req, res) => {
    seen.push(req.headers.authorization)
    answer(req.resume(), res, seen.length)
  })
  return { api: createClient(contract, { baseUrl: (await listen(t, server)).baseUrl, use }), seen }
}
const statusOf = (call) =>
  call.then(
    ({ status }) => status,
    (error) => error.status ?? error.name,
  )
const always = (status, headers) => (_req, res) => res.writeHead(status, headers).end()
const streamed = () => ({ body: new Blob(['ink']).stream() })

t.test('the first middleware is outermost, and each attempt starts afresh', async (t) => {
  const twice = async (call, next) => (
    await next(call),
    next({ ...call, init: { headers: { authorization: call.route.name } } })
  )
  const mark = (call, next) => (call.init.headers.append('authorization', 'inner'), next(call))
  const { api, seen } = await setUp(t, always(200), [twice, mark])
  await api.open()
  t.same(seen, ['inner', 'open, inner'])
})

t.test('what is retried', async (t) => {
  const cut = (req) => req.socket.destroy()
  for (const [answer, options, call, status, count] of [
    ...[408, 429, 500, 502, 503, 504].map((status) => [
      always(status),
      {},
      (api) => api.open(),
      status,
      3,
    ]),
    [always(501), {}, (api) => api.open(), 501, 1],
    [cut, { attempts: 4 }, (api) => api.open(), 'TypeError', 4],
    [(req, res, count) => (count < 3 ? cut(req) : res.end()), {}, (api) => api.open(), 200, 3],
    [always(503), {}, (api) => api.add(), 503, 1],
    [always(503), { methods: ['POST'] }, (api) => api.add(), 503, 3],
    [always(503), {}, (api) => api.upload({ body: new Uint8Array(1) }), 503, 3],
    [always(503), {}, (api) => api.upload(streamed()), 503, 1],
    [always(503, { 'retry-after': '1' }), {}, (api) => api.open(), 503, 1],
    [
      always(503, { 'retry-after': 'Fri, 01 Jan 2100 00:00:00 GMT' }),
      {},
      (api) => api.open(),
      503,
      1,
    ],
    [always(503, { 'retry-after': 'soon' }), {}, (api) => api.open(), 503, 3],
  ]) {
    const { api, seen } = await setUp(t, answer, [retry({ maxWait: 5, ...options })])
    t.same([await statusOf(call(api)), seen.length], [status, count], `${call} ${status}`)
  }
  t.throws(() => retry({ attempts: 0 }), { code: 'INVALID_OPTION' })
})

t.test('a retry waits as it is told, lets go of the answer, and ends with its call', async (t) => {
  let closed
  const endless = (_req, res) => {
    closed = once(res, 'close')
    res.writeHead(429, { 'retry-after': '1' }).write('Slow down')
  }
  const { api, seen } = await setUp(t, endless, [retry()])
  t.equal(await statusOf(api.open({ timeout: 600 })), 'TimeoutError')
  await closed
  await sleep(600)
  t.equal(seen.length, 1)
})

async function signedIn(t, options, delayOf = () => 0) {
  const session = { token: 'old', refreshes: 0 }
  const answer = (req, res, count) =>
    setTimeout(
      () => res.writeHead(/ new$/.test(req.headers.authorization) ? 200 : 401).end(),
      delayOf(count),
    )
  const { refresh = () => (session.token = 'new'), ...others } = options ?? {}
  const tokens = bearerToken({
    get: async () => session.token,
    refresh: () => (session.refreshes++, refresh()),
    ...others,
  })
  return { session, ...(await setUp(t, answer, [retry({ maxWait: 5 }), tokens])) }
}

t.test('where a token goes', async (t) => {
  for (const [always, open] of [
    [false, undefined],
    [true, 'Bearer new'],
  ]) {
    const { api, seen, session } = await signedIn(t, { always })
    session.token = 'new'
    for (const call of [api.open, api.me, api.other]) await statusOf(call())
    await statusOf(api.me({ headers: { authorization: 'Bearer mine' } }))
    t.same([seen, session.refreshes], [[open, 'Bearer new', 'Token new', 'Bearer mine'], 0])
    session.token = 'se\ncret'
    t.notMatch((await api.me().catch((error) => error)).message, 'cret')
  }
})

t.test('one refresh serves the calls that wait, and those whose 401 comes later', async (t) => {
  const { api, seen, session } = await signedIn(
    t,
    { refresh: () => sleep(20).then(() => (session.token = 'new')) },
    (count) => (count === 5 ? 80 : 0),
  )
  const statuses = await Promise.all(Array.from({ length: 5 }, () => statusOf(api.me())))
  t.same([statuses, session.refreshes, seen.length], [Array(5).fill(200), 1, 10])
})

t.test('a failed refresh fails each call once, and a later call tries again', async (t) => {
  const error = TypeError('fetch failed')
  const { api, seen, session } = await signedIn(
    t,
    { refresh: () => sleep(20).then(() => Promise.reject(error)) },
    (count) => (count === 3 ? 80 : 0),
  )
  const errors = await Promise.all(
    Array.from({ length: 3 }, () => api.me().catch((thrown) => thrown)),
  )
  t.same([errors, session.refreshes, seen.length], [[error, error, error], 1, 3])
  await t.rejects(api.me(), error)
  t.equal(session.refreshes, 2)
})

t.test('no loop', async (t) => {
  const useless = await signedIn(t, { refresh() {} })
  t.same(
    [await statusOf(useless.api.me()), useless.seen.length, useless.session.refreshes],
    [401, 2, 1],
  )
  const own = await signedIn(t, { always: true, refresh: () => own.api.add() })
  t.same([await statusOf(own.api.me()), own.seen.length], [401, 2], "the refresh's own 401")
  const stream = await signedIn(t)
  t.same([await statusOf(stream.api.upload(streamed())), stream.seen.length], [401, 1], 'a stream')
})
