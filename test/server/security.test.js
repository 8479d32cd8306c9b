// What signing in means to each host's own features, and to the documents.
import { setTimeout as sleep } from 'node:timers/promises'
import rateLimit from '@fastify/rate-limit'
import swagger from '@fastify/swagger'
import { Validator } from '@seriousme/openapi-schema-validator'
import { Type } from '@sinclair/typebox'
import timeout from 'connect-timeout'
import express from 'express'
import Fastify from 'fastify'
import t from 'tap'
import { apiKey, basic, bearer, defineContract, failure, route } from 'route-contract'
import { createClient } from 'route-contract/client'
import { expressContract } from 'route-contract/express'
import { fastifyContract } from 'route-contract/fastify'
import { toOpenApi } from 'route-contract/openapi'
import { listen } from '../support/servers.js'

const info = { title: 'Shop', version: '1' }
const Problem = Type.Object({ message: Type.String() })
const user = bearer({ format: 'JWT' }).or(apiKey({ cookie: 'sid' }))
const contract = defineContract(
  {
    me: route.get('/me', { tags: ['people'], responses: { 200: Problem, '4XX': Problem } }),
    feed: route.get('/feed', { security: { user: user.optional(), admin: basic() } }),
    signIn: route.post('/sign-in', { security: { user: null }, body: Problem }),
  },
  { security: { user }, tags: ['shop'] },
)
const security = { user: (token) => token === 'good', admin: () => false }
const unreached = () => t.fail('a handler has run')

t.test('on Fastify a 401 is counted, and attachValidation does not apply', async (t) => {
  const app = Fastify()
  await app.register(rateLimit, { max: 1 })
  app.register(
    fastifyContract(contract, { attachValidation: true, handlers: unreached }, { security }),
  )
  t.same([(await app.inject('/me')).statusCode, (await app.inject('/me')).statusCode], [401, 429])
})

t.test('on Express onInvalid does not apply', async (t) => {
  const server = await listen(
    t,
    express().use(expressContract(contract, unreached, { security, onInvalid: unreached })),
  )
  t.equal((await server.send('/me')).status, 401)
})

t.test("the app's error handler can read another server's answer", async (t) => {
  const upstream = await listen(
    t,
    express().use((_req, res) => res.status(418).json({ why: 'tea' })),
  )
  const handler = () => createClient({ it: '/' }, { baseUrl: upstream.baseUrl }).it()
  const describe = ({ code, body, response }) => [code, body, response.status]
  const apps = [
    Fastify()
      .setErrorHandler((error) => describe(error))
      .register(fastifyContract({ it: '/' }, handler)),
    express().use(expressContract({ it: '/' }, handler), (error, _req, res, _next) =>
      res.json(describe(error)),
    ),
  ]
  for (const app of apps) {
    t.same((await (await listen(t, app)).send('/')).json, [
      'UNEXPECTED_RESPONSE',
      { why: 'tea' },
      418,
    ])
  }
})

t.test('OpenAPI', async (t) => {
  const document = toOpenApi(contract, { info })
  t.same(await new Validator().validate(structuredClone(document)), { valid: true })
  t.strictSame(document.components.securitySchemes, {
    user: { type: 'http', scheme: 'bearer', bearerFormat: 'JWT' },
    user_2: { type: 'apiKey', in: 'cookie', name: 'sid' },
    admin: { type: 'http', scheme: 'basic' },
  })
  const {
    '/me': { get: me },
    '/feed': { get: feed },
    '/sign-in': { post: signIn },
  } = document.paths
  t.strictSame(
    [me.security, feed.security, signIn.security],
    [
      [{ user: [] }, { user_2: [] }],
      [{ user: [], admin: [] }, { user_2: [], admin: [] }, { admin: [] }],
      [],
    ],
  )
  t.same(me.tags, ['shop', 'people'])
  t.same(
    [Object.keys(me.responses), Object.keys(signIn.responses)],
    [
      ['200', '400', '401', '4XX'],
      ['200', '400', '413', '415'],
    ],
  )
  t.equal(
    me.responses[401].content['application/json'].schema.anyOf.length,
    2,
    'a refusal, or what 4XX declares',
  )

  const mapped = toOpenApi(contract, { info, refusals: [401] })
  t.same(Object.keys(mapped.paths['/me'].get.responses), ['200', '401', '4XX'])
  t.same(await new Validator().validate(mapped), { valid: true })
})

t.test('@fastify/swagger', async (t) => {
  for (const options of [
    { openapi: { openapi: '3.1.0', info } },
    { openapi: { info } },
    { swagger: { info } },
  ]) {
    const app = Fastify()
    await app.register(swagger, options)
    await app
      .register(fastifyContract(contract, unreached, { security, swagger: { refusals: [401] } }))
      .ready()
    const document = JSON.parse(JSON.stringify(app.swagger()))
    t.same(await new Validator().validate(structuredClone(document)), { valid: true })
    t.same(Object.keys(document.components?.securitySchemes ?? document.securityDefinitions), [
      'user',
      'user_2',
      'admin',
    ])
    t.same(document.paths['/me'].get.security, [{ user: [] }, { user_2: [] }])
    t.same(Object.keys(document.paths['/feed'].get.responses), ['200', '401'])
  }
})

t.test('on Express a 401 that comes after another answer is dropped', async (t) => {
  const verifiers = [
    [() => sleep(60), 503],
    [(_token, req) => void req.res.redirect('/sign-in'), 302],
  ]
  for (const [verify, status] of verifiers) {
    const routes = expressContract(contract, unreached, { security: { ...security, user: verify } })
    const server = await listen(t, express().set('env', 'test').use(timeout(20), routes))
    const answer = await server.send('/me', { headers: { authorization: 'Bearer x' } })
    await sleep(80)
    t.equal(answer.status, status)
  }
})

t.test('on Fastify an error that is not thrown by a handler', async (t) => {
  const upstream = await listen(
    t,
    Fastify().register(fastifyContract(contract, unreached, { security })),
  )
  const foreign = await createClient(contract, { baseUrl: upstream.baseUrl })
    .me()
    .catch((error) => error)
  const responses = { 200: Problem, 409: Problem }
  const routes = {
    sent: route.get('/sent', { responses }),
    hook: '/hook',
    returned: route.get('/returned', { responses }),
    late: route.get('/late', { responses }),
    undeclared: '/undeclared',
  }
  const conflict = () => failure(routes.late, 409, { message: 'Taken' })
  const handlers = {
    sent: (_request, reply) => reply.send(foreign),
    hook: { onRequest: async (_request, reply) => reply.send(foreign), handler: unreached },
    returned: async () => RangeError(),
    late: {
      preSerialization: async () => Promise.reject(conflict()),
      handler: () => ({ message: '' }),
    },
    undeclared: conflict,
  }
  const mapError = (error) => (error instanceof RangeError ? conflict() : undefined)
  const app = Fastify().register(fastifyContract(routes, handlers, { mapError }))
  for (const name of Object.keys(routes)) {
    t.equal((await app.inject(`/${name}`)).statusCode, name === 'returned' ? 409 : 500, name)
  }
})
