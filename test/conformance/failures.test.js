import { Type } from '@sinclair/typebox'
import t from 'tap'
import { bearer, defineContract, failure, route, text } from 'route-contract'
import { createClient } from 'route-contract/client'
import { onEachServer, serve } from '../support/servers.js'

const Id = Type.Object({ id: Type.Integer() })
const Problem = Type.Object({ message: Type.String(), at: Type.Optional(Type.Date()) })
const at = new Date(5)

const contract = defineContract({
  show: route.get('/show/:how', { responses: { 200: text('text/csv'), 404: Problem, 410: null } }),
  ranged: route.get('/ranged/:id', {
    params: Id,
    responses: { 200: Id, 404: Id, '4XX': Problem, '5XX': null },
  }),
  add: route.post('/add/:id', {
    params: Id,
    body: Id,
    security: { user: bearer() },
    responses: { 201: Id, 401: Problem, 403: Problem, 409: Problem, 422: Problem },
  }),
  bare: '/bare',
})
const missing = () => failure(contract.show, 404, { message: 'No such book', at, secret: 1 })
const security = {
  user: (token) => {
    if (token === 'banned') throw failure(contract.add, 403, { message: 'Banned' })
    if (token === 'broken') throw new RangeError('Out of stock')
    return token === 'good'
  },
}
const others = { show() {}, ranged() {}, add() {}, bare() {} }
const post = (server, path, token, body = '{"id":1}', type = 'application/json') =>
  server.send(path, {
    method: 'POST',
    headers: { 'content-type': type, ...(token && { authorization: `Bearer ${token}` }) },
    body,
  })

onEachServer(t, 'a failure is sent as an answer is', async (t, kind) => {
  const ways = {
    thrown: (reply) => {
      reply.header('content-type', 'text/csv').header('content-encoding', 'gzip')
      throw missing()
    },
    rejected: async () => {
      await null
      throw missing()
    },
    empty: () => {
      throw failure(contract.show, 410)
    },
    undeclared: () => {
      throw failure(contract.add, 409)
    },
    broken: () => {
      throw failure(contract.show, 404, { message: 1 })
    },
  }
  const guard = (request, _reply, next) => {
    if (request.params.how === 'hook') throw missing()
    next(request.params.how === 'passed' ? missing() : undefined)
  }
  const server = await serve(
    t,
    kind,
    contract,
    {
      ...others,
      show: { guards: [guard], handler: ({ params }, reply) => ways[params.how](reply) },
      bare: () => {
        throw missing()
      },
    },
    { security },
  )
  const api = createClient(contract, { baseUrl: server.baseUrl })
  for (const how of ['thrown', 'rejected', 'hook', 'passed']) {
    const { status, body } = await api.show({ params: { how } })
    t.strictSame([status, body], [404, { message: 'No such book', at }], how)
  }
  t.hasStrict(await api.show({ params: { how: 'empty' } }), { status: 410, body: undefined })
  t.same(server.logs, [])
  for (const [path, cause] of [
    ['/show/undeclared', /409, which is not declared/],
    ['/show/broken', /message must be a string/],
    ['/bare', /404, which is not declared/],
  ]) {
    t.equal((await server.send(path)).status, 500, path)
    t.match(server.logs.join(), cause)
  }
  t.same((await post(server, '/add/1', 'banned')).json, { message: 'Banned' }, 'from a verifier')
  t.throws(() => failure(contract.show, 200), { code: 'INVALID_VALUE' })
})

onEachServer(t, 'an exact status wins over its range', async (t, kind) => {
  const ranged = ({ params: { id } }, reply) => {
    if (id === 429) throw failure(contract.ranged, 429, { id, message: 'Slow down', at })
    reply.status(id).send(id < 500 ? { id, message: 'No' } : undefined)
  }
  const server = await serve(t, kind, contract, { ...others, ranged }, { security })
  const api = createClient(contract, { baseUrl: server.baseUrl })
  for (const [id, body] of [
    [404, { id: 404 }],
    [418, { message: 'No' }],
    [429, { message: 'Slow down', at }],
    [503, undefined],
  ]) {
    const result = await api.ranged({ params: { id } })
    t.strictSame([result.status, result.body], [id, body])
  }
  await t.rejects(api.ranged({ params: { id: 'x' } }), { code: 'INVALID_REQUEST' })
})

onEachServer(t, 'mapError', async (t, kind) => {
  const heard = []
  const mapError = async (error, request) => {
    heard.push([error.code ?? error.name ?? error, typeof request.headers])
    if (typeof error === 'string') return failure(contract.add, 409, { message: error })
    if (error instanceof RangeError) return failure(contract.add, 409, { message: error.message })
    if (error.status === 401) return failure(contract.add, 401, { message: 'Sign in' })
    if (error.issues) return failure(contract.add, 422, { message: error.code })
  }
  const add = async ({ params: { id } }) => {
    throw [
      new RangeError('Out of stock'),
      Object.assign(Error('Teapot'), { status: 418 }),
      failure(contract.add, 403, { message: 'Mine' }),
      'Not an error',
    ][id]
  }
  const server = await serve(t, kind, contract, { ...others, add }, { security, mapError })
  for (const [request, status, message, code] of [
    [['/add/0', 'good'], 409, 'Out of stock', 'RangeError'],
    [['/add/0', 'broken'], 409, 'Out of stock', 'RangeError'],
    [['/add/0'], 401, 'Sign in', 'UNAUTHORIZED'],
    [['/add/x', 'good'], 422, 'INVALID_REQUEST', 'INVALID_REQUEST'],
    [['/add/0', 'good', '{"id":"x"}'], 422, 'INVALID_REQUEST', 'INVALID_REQUEST'],
    [['/add/0', 'good', '{'], 422, 'INVALID_REQUEST', 'INVALID_REQUEST'],
    [
      ['/add/0', 'good', '{}', 'text/plain'],
      422,
      'UNSUPPORTED_MEDIA_TYPE',
      'UNSUPPORTED_MEDIA_TYPE',
    ],
    [['/add/2', 'good'], 403, 'Mine'],
    [['/add/3', 'good'], 409, 'Not an error', 'Not an error'],
  ]) {
    const answer = await post(server, ...request)
    t.same(
      [answer.status, answer.json, heard.splice(0)],
      [status, { message }, code ? [[code, 'object']] : []],
      `${request}`,
    )
    if (status === 401) t.equal(answer.headers['www-authenticate'], 'Bearer')
  }
  const { status } = await post(server, '/add/1', 'good')
  t.equal(status, kind === 'fetch' ? 500 : 418, "what it leaves goes the host's way")
})

onEachServer(t, "another server's answer is a 500", async (t, kind) => {
  const upstream = await serve(t, kind, contract, others, { security })
  const api = createClient(contract, { baseUrl: upstream.baseUrl })
  const calls = {
    401: () => api.add({ params: { id: 1 }, body: { id: 1 } }),
    400: () => api.ranged({ params: { id: 'x' } }),
  }
  const heard = []
  const mapError = (error) => void heard.push(error.status)
  const server = await serve(
    t,
    kind,
    contract,
    { ...others, show: ({ params }) => calls[params.how]() },
    { security, mapError },
  )
  for (const how of [400, 401]) t.equal((await server.send(`/show/${how}`)).status, 500)
  t.same(heard, [400, 401])
})
