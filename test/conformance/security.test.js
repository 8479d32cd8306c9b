import { once } from 'node:events'
import { request } from 'node:http'
import { runInNewContext } from 'node:vm'
import { Type } from '@sinclair/typebox'
import t from 'tap'
import { apiKey, basic, bearer, defineContract, route } from 'route-contract'
import { createClient } from 'route-contract/client'
import { assertRefused, onEachServer, serve } from '../support/servers.js'

const SECRET = 's3cret'
const Id = Type.Object({ id: Type.Integer() })
const user = bearer().or(apiKey({ cookie: 'sid' }))

const contract = defineContract(
  {
    me: '/me',
    feed: route.get('/feed', { security: { user: user.optional() } }),
    open: route.get('/open', { security: { user: null } }),
    save: route.put('/books/:id', { params: Id, query: Id, body: Id }),
    file: '/files/:name.:ext',
    admin: defineContract(
      {
        both: '/both',
        basic: route.get('/basic', { security: { user: basic(), key: null } }),
        token: route.get('/token', { security: { user: bearer({ scheme: 'Token' }), key: null } }),
      },
      { prefix: '/admin', security: { key: apiKey({ header: 'X-Key' }) } },
    ),
  },
  { security: { user } },
)

async function serveSecured(t, kind, options) {
  const ran = []
  const verify = async (credential, _request, scheme) => {
    ran.push('verifier')
    if (credential === 'throw') throw Error('The database is down')
    if (credential === 'throw nothing') throw undefined
    if (credential === 'return-foreign-error') return runInNewContext('Error()')
    if (credential === 'return-error') return Error('No such user')
    return (
      (credential.password ?? credential) === SECRET && {
        by: scheme.type,
        name: credential.username,
      }
    )
  }
  const guard = (request, _reply, next) => (ran.push(['hook', request.security]), next())
  const handler = (request, reply) => (ran.push('handler'), reply.send(request.security))
  const server = await serve(
    t,
    kind,
    contract,
    { guards: [guard], handlers: handler },
    { security: { user: verify, key: verify }, ...options },
  )
  return { ...server, ran: () => ran.splice(0) }
}

const asBasic = (text, encoding) => `Basic ${Buffer.from(text, encoding).toString('base64')}`
const signedIn = { authorization: `Bearer ${SECRET}` }

onEachServer(t, 'identities', async (t, kind) => {
  const server = await serveSecured(t, kind)
  for (const [path, headers, identities] of [
    ['/me', signedIn, { user: { by: 'bearer' } }],
    ['/me', { authorization: `bEARER   ${SECRET}` }, { user: { by: 'bearer' } }],
    ['/me', { cookie: `a=1; sid=${SECRET}` }, { user: { by: 'apiKey' } }],
    ['/me', { ...signedIn, cookie: 'sid=stale' }, { user: { by: 'bearer' } }],
    [
      '/me',
      { authorization: asBasic('proxy:x'), cookie: `sid=${SECRET}` },
      { user: { by: 'apiKey' } },
    ],
    ['/feed', {}, {}],
    ['/feed', { authorization: asBasic('proxy:x') }, {}],
    ['/feed', signedIn, { user: { by: 'bearer' } }],
    ['/open', { authorization: 'Bearer wrong' }, {}],
    [
      '/admin/both',
      { ...signedIn, 'x-key': SECRET },
      { user: { by: 'bearer' }, key: { by: 'apiKey' } },
    ],
    [
      '/admin/basic',
      { authorization: asBasic(`é:${SECRET}`) },
      { user: { by: 'basic', name: 'é' } },
    ],
    [
      '/admin/basic',
      { authorization: asBasic(`é:${SECRET}`, 'latin1') },
      { user: { by: 'basic', name: 'é' } },
    ],
    ['/admin/token', { authorization: `token ${SECRET}` }, { user: { by: 'bearer' } }],
  ]) {
    const { json } = await server.send(path, { headers })
    t.same(json, identities, `${path} ${JSON.stringify(headers)}`)
    const [hook, handler] = server.ran().filter((step) => step !== 'verifier')
    t.same([JSON.parse(JSON.stringify(hook)), handler], [['hook', identities], 'handler'])
  }
})

onEachServer(t, 'a bad credential is a 401 that reaches nothing', async (t, kind) => {
  const server = await serveSecured(t, kind)
  const BASIC = 'Basic realm="user", charset="UTF-8"'
  const INVALID_TOKEN = 'Bearer error="invalid_token"'
  for (const [path, headers, cause, challenge, verified = 0] of [
    ['/me', {}, /is required: send a Bearer token, or the cookie sid/, 'Bearer'],
    ['/me', { authorization: SECRET }, /is required/, 'Bearer'],
    ['/me', { authorization: `Bearer${SECRET}` }, /is required/, 'Bearer'],
    ['/me', { authorization: 'Bearer' }, /empty or malformed/, 'Bearer'],
    ['/me', { authorization: `Bearer ${SECRET} more` }, /empty or malformed/, 'Bearer'],
    [
      '/me',
      { authorization: 'Bearer guess', cookie: `sid=${SECRET}` },
      /not accepted/,
      INVALID_TOKEN,
      1,
    ],
    ['/me', { cookie: 'sid=' }, /headers.cookie .*empty/, 'Bearer'],
    ['/feed', { authorization: 'Bearer guess' }, /not accepted/, INVALID_TOKEN, 1],
    ['/feed', { authorization: SECRET }, /send a Bearer token/, 'Bearer'],
    ['/feed', { authorization: `Bearer:${SECRET}` }, /send a Bearer token/, 'Bearer'],
    ['/feed', { authorization: '' }, /empty/, 'Bearer'],
    ['/admin/both', signedIn, /headers.x-key is required/, 'ApiKey', 1],
    ['/admin/both', { 'x-key': SECRET }, /authorization is required/, 'Bearer'],
    ['/admin/basic', { authorization: 'Basic !!!' }, /malformed/, BASIC],
    ['/admin/basic', { authorization: asBasic(SECRET) }, /malformed/, BASIC],
    ['/admin/basic', { authorization: asBasic('a:guess') }, /not accepted/, BASIC, 1],
    ['/admin/token', signedIn, /is required/, 'Token'],
  ]) {
    const answer = await server.send(path, { headers })
    assertRefused(t, answer, 401, cause, `${path} ${JSON.stringify(headers)}`)
    t.same(
      [answer.json.code, answer.headers['www-authenticate'], server.ran()],
      ['UNAUTHORIZED', challenge, Array(verified).fill('verifier')],
    )
    t.notMatch(answer.text + server.logs, /s3cret|guess/)
  }
  await t.rejects(createClient(contract, { baseUrl: server.baseUrl }).me(), {
    code: 'UNAUTHORIZED',
    status: 401,
    issues: [{ in: 'headers' }],
  })
})

onEachServer(t, 'a verifier that throws is never a pass', async (t, kind) => {
  const server = await serveSecured(t, kind)
  for (const cookie of [
    'sid=throw',
    'sid=throw%20nothing',
    'sid=return-error',
    'sid=return-foreign-error',
  ]) {
    t.same(
      [(await server.send('/feed', { headers: { cookie } })).status, server.ran()],
      [500, ['verifier']],
      cookie,
    )
  }
})

onEachServer(t, 'the 401 comes first, and before any of the body', async (t, kind) => {
  const server = await serveSecured(t, kind)
  const headers = { 'content-type': 'text/plain', 'content-length': 5_000_000 }
  const upload = request({
    host: '127.0.0.1',
    port: server.port,
    method: 'PUT',
    path: '/books/x?id=y',
    headers,
  })
  upload.flushHeaders()
  const [response] = await once(upload, 'response')
  upload.destroy()
  t.equal(response.statusCode, 401)
  t.equal((await server.send('/books/x?id=y', { method: 'PUT', headers: signedIn })).status, 400)
  t.same(server.ran(), ['verifier'])
})

onEachServer(t, 'no spelling of a URL or a method gets past', async (t, kind) => {
  const server = await serveSecured(t, kind)
  for (const path of [
    '/me',
    '/%6De',
    '/ME',
    '/me/',
    '//me',
    '/me;a',
    '/me#a',
    '/open/../me',
    '/files/a.b',
    '/files/a%2Eb',
    `${server.baseUrl}/me`,
  ]) {
    for (const method of ['GET', 'HEAD', 'OPTIONS', 'POST']) {
      const { status } = await server.send(path, {
        method,
        headers: { 'x-http-method-override': 'GET' },
      })
      t.ok(
        [401, 404, 405].includes(status) && !server.ran().length,
        `${method} ${path} is a ${status}`,
      )
    }
  }
})

onEachServer(t, 'verifiers are checked at start-up', async (t, kind) => {
  const verify = () => true
  const start = (routes, security) => serve(t, kind, routes, () => {}, { security })
  await t.rejects(start(contract), /me: security.user needs a verifier/)
  await t.rejects(
    start(contract, { user: verify, key: true }),
    /admin.both: security.key needs a verifier/,
  )
  await t.rejects(
    start({ it: '/' }, { user: verify }),
    /security.user has a verifier, but no route/,
  )
  for (const [security, cause] of [
    [user, /needs a name for each/],
    [{ user: undefined }, /security.user is not a scheme/],
    [{ user: bearer }, /is not a scheme/],
  ]) {
    await t.rejects(start({ it: route.get('/', { security }) }, { user: verify }), cause)
  }
  t.throws(() => apiKey({}), /either/)
  t.throws(() => bearer({ scheme: 'My Token' }), /no space/)
})
