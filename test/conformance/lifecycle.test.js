import { once } from 'node:events'
import { connect } from 'node:net'
import { Type } from '@sinclair/typebox'
import t from 'tap'
import { apiKey, basic, bearer, binary, defineContract, failure, route } from 'route-contract'
import { SERVERS, onEachServer, serve } from '../support/servers.js'

const Problem = Type.Object({ message: Type.String() })
const responses = { 204: null, 401: null, 403: null, 503: Problem }

const contract = defineContract(
  {
    token: route.post('/token', { body: binary(), security: { user: bearer().or(basic()) } }),
    key: route.post('/key', { security: { user: apiKey({ header: 'x-key' }) } }),
    open: route.post('/open', {
      body: binary(),
      query: Type.Object({ n: Type.Optional(Type.Integer()) }),
    }),
  },
  { responses },
)

const signedIn = { method: 'POST', headers: { authorization: 'Bearer a', 'x-key': 'a' } }

async function serveWith(t, kind) {
  const state = { handled: 0 }
  const handler = (_request, reply) => (state.handled++, state.handle(reply))
  const options = {
    security: { user: (_credential, request) => state.verify(request) },
    mapError: (error) => state.mapError?.(error),
  }
  const server = await serve(t, kind, contract, handler, options)
  function ask(path, given) {
    const defaults = { verify: () => true, handle: (reply) => reply.send(), mapError: undefined }
    Object.assign(state, defaults, given, { handled: 0 })
    return server.send(path, signedIn)
  }
  return { ...server, state, ask }
}

onEachServer(t, 'a response from a verifier is no identity', async (t, kind) => {
  const { ask, state } = await serveWith(t, kind)
  const verifiers = [
    () => new Response('No', { status: 401 }),
    async () => Response.json({ name: 'Ada' }),
  ]
  if (kind.startsWith('Express')) {
    verifiers.push(
      (req) => req.res.status(401).json({}),
      (req) => req.res.status(401),
      async (req) => (req.res.sendStatus(401), { name: 'Ada' }),
    )
  }
  for (const verify of verifiers) {
    t.same([(await ask('/token', { verify })).status, state.handled], [401, 0], `${verify}`)
  }
})

onEachServer(t, 'every 401 has a challenge', async (t, kind) => {
  const { ask } = await serveWith(t, kind)
  const BASIC = 'Basic realm="user", charset="UTF-8"'
  const rejected = `Bearer error="invalid_token", ${BASIC}`
  const reject = () => Promise.reject(failure(contract, 401))
  const mapError = () => failure(contract, 401)
  const cases = [
    ['/token', { verify: () => false }, rejected],
    ['/token', { verify: reject }, rejected],
    ['/token', { verify: () => Promise.reject(Error('Expired')), mapError }, rejected],
    ['/token', { handle: reject }, `Bearer, ${BASIC}`],
    ['/token', { handle: (reply) => reply.status(401).send() }, `Bearer, ${BASIC}`],
    ['/token', { handle: (reply) => (reply.header('www-authenticate', 'Own'), reject()) }, 'Own'],
    ['/key', { verify: () => false }, 'ApiKey'],
    ['/key', { verify: reject }, 'ApiKey'],
    ['/open', { handle: reject }, 'ApiKey'],
  ]
  // As @fastify/jwt and express-jwt throw. The fetch handler takes no status from an error.
  const expired = Object.assign(Error('Expired'), { statusCode: 401 })
  if (kind !== 'fetch') cases.push(['/token', { verify: () => Promise.reject(expired) }, rejected])
  for (const [path, given, challenge] of cases) {
    const { status, headers } = await ask(path, given)
    t.same([status, headers['www-authenticate']], [401, challenge], `${Object.values(given)}`)
  }
  const forbidden = await ask('/token', { verify: () => Promise.reject(failure(contract, 403)) })
  t.same([forbidden.status, forbidden.headers['www-authenticate']], [403, undefined])
})

onEachServer(t, 'an error that mapError turns into a 5xx is logged', async (t, kind) => {
  const { ask, logs } = await serveWith(t, kind)
  const handle = () => Promise.reject(Error('The database is down'))
  for (const [mapError, status, isLogged] of [
    [() => failure(contract, 503, { message: 'Later' }), 503, true],
    [() => Promise.reject(Error('A mistake in mapError')), 500, true],
    [() => failure(contract, 403), 403, false],
  ]) {
    const answer = await ask('/open', { handle, mapError })
    t.same(
      [answer.status, /database is down/.test(logs.splice(0))],
      [status, isLogged],
      `${mapError}`,
    )
  }
})

onEachServer(t, 'basePath is put before each URL, and is not matched', async (t, kind) => {
  const pages = defineContract({ home: '/', about: '/about' })
  const api = defineContract({ root: '/', go: '/go' })
  const handler = (_request, reply) =>
    reply.send([api.root, api.go, pages.home, pages.about].map((target) => reply.href(target)))
  const server = await serve(t, kind, api, handler, { prefix: '/api', basePath: '/shop/' })
  t.same((await server.send('/api/go')).json, ['/shop/api', '/shop/api/go', '/shop', '/shop/about'])
  for (const basePath of ['shop', '//host', '/:tenant', 1]) {
    await t.rejects(serve(t, kind, api, handler, { basePath }), /basePath must be a plain path/)
  }
})

/** Sends a body without end, until the server closes the connection. Returns what it answered. */
async function uploadForever(port, path) {
  const socket = connect(port, '127.0.0.1').on('error', () => {})
  let text = ''
  socket.on('data', (chunk) => (text += chunk))
  socket.write(`POST ${path} HTTP/1.1\r\nhost: a\r\ncontent-length: ${2 ** 40}\r\n\r\n`)
  const timer = setInterval(() => socket.write('a'.repeat(1000)), 20)
  await new Promise((resolve) => socket.on('close', resolve))
  clearInterval(timer)
  return text
}

t.test('an upload that is rejected before its body is not read to its end', async (t) => {
  const guards = [
    (request, reply, next) => {
      if (request.query.n === 1) reply.status(403).send()
      else next(failure(contract, 403))
    },
  ]
  const options = { security: { user: () => false } }
  const uploads = SERVERS.map(async (kind) => {
    const { port } = await serve(t, kind, contract, { guards, handlers: () => {} }, options)
    const paths = ['/token', '/open?n=x', '/open?n=1', '/open?n=2']
    const answers = await Promise.all(paths.map((path) => uploadForever(port, path)))
    t.same(
      answers.map((text) => text.slice(9, 12)),
      ['401', '400', '403', '403'],
      kind,
    )
  })
  await Promise.all(uploads)
})

onEachServer(t, 'Expect: 100-continue is answered by Node, before the 401', async (t, kind) => {
  const { port } = await serveWith(t, kind)
  const socket = connect(port, '127.0.0.1')
  socket.write(
    'POST /token HTTP/1.1\r\nhost: a\r\nexpect: 100-continue\r\ncontent-length: 9\r\n\r\n',
  )
  let text = ''
  while (!/ 401 /.test(text)) text += await once(socket, 'data')
  socket.destroy()
  t.match(text, /^HTTP\/1.1 100 Continue/)
})

onEachServer(t, 'a key cannot forge a line in a log', async (t, kind) => {
  const Counts = Type.Record(Type.String(), Type.Integer(), {
    additionalProperties: Type.Integer(),
  })
  const it = route.post('/', { body: Counts, responses: { 200: Counts } })
  const key = `a\nb\x1b[2J${'c'.repeat(10_000)}`
  const messages = []
  const mapError = ({ message }) => void messages.push(message)
  const handler = (_request, reply) => reply.send({ [key]: 'x' })
  const { send, logs } = await serve(t, kind, { it }, handler, { mapError })
  const headers = { 'content-type': 'application/json' }
  for (const body of [{ [key]: 'x' }, {}]) {
    await send('/', { method: 'POST', headers, body: JSON.stringify(body) })
  }
  for (const line of [
    messages[0],
    kind === 'Fastify' ? JSON.parse(logs[0]).err.message : logs[0],
  ]) {
    t.ok(line.includes('a\\nb\\u001b[2J') && line.length < 1000, line.slice(0, 150))
  }
})

onEachServer(t, 'a connection is still of use after a body that was too large', async (t, kind) => {
  const { send } = await serveWith(t, kind)
  for (let count = 0; count < 3; count++) {
    const chunks = Array(20).fill(Buffer.alloc(100_000))
    t.equal((await send('/open', { method: 'POST', chunks })).status, 413)
  }
})
