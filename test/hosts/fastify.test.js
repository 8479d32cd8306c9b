// A contract route beside a hand-written one, with the plugins that production apps use.
import { writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { Readable } from 'node:stream'
import { setTimeout as sleep } from 'node:timers/promises'
import { gunzipSync } from 'node:zlib'
import autoload from '@fastify/autoload'
import compress from '@fastify/compress'
import etag from '@fastify/etag'
import ownMultipart from '@fastify/multipart'
import rateLimit from '@fastify/rate-limit'
import { Type } from '@sinclair/typebox'
import Fastify from 'fastify'
import qs from 'qs'
import t from 'tap'
import { binary, events, text, withHeaders } from 'route-contract'
import { scratchFolder } from '../support/scratch.js'
import { answerTo, assertAlike, fastifyTwins, posting, UPLOAD } from './twins.js'

const Id = Type.Object({ id: Type.Integer() })
const user = { id: 1, password: 'hunter2' }
const answering = { spec: { responses: { 200: Id } }, schema: { response: { 200: Id } } }
const echoing = {
  method: 'post',
  spec: { body: Id },
  schema: { body: Id },
  handler: async ({ body }) => body,
}
const postId = answerTo('/it', posting('application/json', '{"id":1}'))

t.test('what an earlier hook has done to the query and the params stands', async (t) => {
  const Query = Type.Object({
    tenant: Type.String(),
    admin: Type.Optional(Type.Boolean()),
    n: Type.Optional(Type.Integer()),
  })
  for (const routerOptions of [{}, { querystringParser: (text) => qs.parse(text) }]) {
    const twins = await fastifyTwins(t, {
      server: { routerOptions },
      path: '/it/:id',
      spec: { query: Query, params: Id },
      schema: { querystring: Query, params: Id },
      setUp: (app) =>
        app.addHook('onRequest', async ({ query, params, headers }) => {
          query.tenant = 'acme'
          delete query.admin
          if (headers.n) query.n = headers.n
          if (params.id === 'me') params.id = 7
        }),
      handler: async ({ query: { tenant, admin, n }, params }) => ({ tenant, admin, n, ...params }),
    })
    for (const query of [
      '',
      'tenant=evil&admin=true',
      'tenant[]=evil',
      'tenant[a]=evil',
      'tenant=a&tenant=b',
    ]) {
      await assertAlike(
        t,
        twins,
        answerTo(`/it/me?n=1&${query}`),
        [200, { tenant: 'acme', n: 1, id: 7 }],
        query,
      )
    }
    const status = async (server) =>
      (await server.send('/it/1?n=1', { headers: { n: 'x' } })).status
    await assertAlike(t, twins, status, 400, 'and is checked')
  }
})

t.test('@fastify/autoload mounts each contract', async (t) => {
  const dir = scratchFolder(t, 'autoload')
  for (const name of ['a', 'b']) {
    writeFileSync(
      join(dir, `${name}.js`),
      `import { fastifyContract } from 'route-contract/fastify'
      export default fastifyContract({ it: '/${name}' }, async () => '${name}')`,
    )
  }
  const app = Fastify().register(autoload, { dir, options: { prefix: '/api' } })
  t.same([(await app.inject('/api/a')).body, (await app.inject('/api/b')).body], ['a', 'b'])
  t.ok(app.hasPlugin('route-contract'))
})

t.test("a preParsing hook's stream", async (t) => {
  const withStream = (make) =>
    fastifyTwins(t, { ...echoing, setUp: (app) => app.addHook('preParsing', async () => make()) })
  await assertAlike(
    t,
    await withStream(() => Readable.from('{"id":2}')),
    postId,
    [200, { id: 2 }],
    'of text',
  )
  const refusing = () =>
    new Readable({
      read() {
        this.destroy(Object.assign(Error('Bad signature'), { statusCode: 401 }))
      },
    })
  const wanted = { statusCode: 401, error: 'Unauthorized', message: 'Bad signature' }
  await assertAlike(t, await withStream(refusing), postId, [401, wanted], 'with its own status')
})

t.test('inject with a stream', async (t) => {
  const ask = async ({ app }) =>
    (
      await app.inject({
        ...posting('application/json'),
        url: '/it',
        payload: Readable.from(['{"id"', ':1}']),
      })
    ).json()
  await assertAlike(t, await fastifyTwins(t, echoing), ask, { id: 1 })
})

t.test('no hook sees __proto__ as a key', async (t) => {
  let seen
  const preValidation = async ({ body }) =>
    void (seen = Object.assign({}, body).admin ?? body.list?.[0].__proto__.admin)
  const twins = await fastifyTwins(t, { ...echoing, options: { preValidation } })
  for (const body of [
    '{"id":1,"__proto__":{"admin":1}}',
    '{"id":1,"list":[{"\\u005f_proto__":{"admin":1}}]}',
  ]) {
    const ask = async (server) => (
      await server.send('/it', posting('application/json', body)),
      seen
    )
    await assertAlike(t, twins, ask, undefined)
  }
})

t.test('a second answer never leaves unfiltered', async (t) => {
  const cases = {
    'a missing return': {
      async handler(_request, reply) {
        reply.send({ id: 0 })
        reply.send(user)
      },
    },
    'a missing return after an error': {
      async handler(_request, reply) {
        reply.send(Error('No'))
        return user
      },
    },
    'a send after a throw': {
      async handler(_request, reply) {
        setTimeout(() => reply.send(user), 10)
        throw Error('No')
      },
    },
    'a missing return after callNotFound': {
      handler: async (_request, reply) => (reply.callNotFound(), user),
    },
    'a send after handlerTimeout': {
      options: { handlerTimeout: 5 },
      handler: (_request, reply) => void setTimeout(() => reply.send(user), 15),
    },
    'a return after handlerTimeout': {
      options: { handlerTimeout: 5 },
      handler: () => sleep(15, user),
    },
  }
  const slowly = {
    onSend: (app) => {
      let wait = 80
      app.addHook('onSend', async (_request, _reply, payload) => sleep((wait /= 2), payload))
    },
    'an error handler': (app) =>
      app.setErrorHandler(async (_error, _request, reply) => {
        await sleep(40)
        return reply.code(503).send({ mine: true })
      }),
  }
  for (const [title, twin] of Object.entries(cases)) {
    for (const [slow, setUp] of Object.entries(slowly)) {
      const [, ours] = await fastifyTwins(t, { ...answering, ...twin, setUp })
      t.notMatch((await ours.send('/it')).text, /hunter2/, `${title}, with ${slow} that is slow`)
    }
  }
  const waiting = {
    options: { handlerTimeout: 5 },
    handler: () => {},
    setUp: slowly['an error handler'],
  }
  await assertAlike(
    t,
    await fastifyTwins(t, { ...answering, ...waiting }),
    answerTo('/it'),
    [503, { mine: true }],
    "and the error handler's passes",
  )
})

t.test('@fastify/rate-limit counts invalid requests', async (t) => {
  for (const [hook, request] of [
    ['onRequest', ['/it?id=x', posting('application/json', '{"id":1}')]],
    ['preValidation', ['/it?id=1', posting('application/json', '{"id":"x"}')]],
  ]) {
    const twins = await fastifyTwins(t, {
      ...echoing,
      spec: { query: Id, body: Id },
      schema: { querystring: Id, body: Id },
      setUp: (app) => app.register(rateLimit, { max: 1, hook }),
    })
    const ask = async (server) => [
      (await server.send(...request)).status,
      (await server.send(...request)).status,
    ]
    await assertAlike(t, twins, ask, [400, 429], hook)
  }
})

t.test('@fastify/multipart streams to a route that declares no body', async (t) => {
  const twins = await fastifyTwins(t, {
    method: 'post',
    setUp: (app) => app.register(ownMultipart),
    handler: async (request) => (await (await request.file()).file.toArray()).join(''),
  })
  await assertAlike(t, twins, answerTo('/it', UPLOAD), [200, 'ink'])
})

t.test("the reply's own ways to write a value", async (t) => {
  const handlers = {
    serializeInput: (_request, reply) =>
      void reply.header('x-json', reply.serializeInput(user, Id)).send(user),
    serialize: (_request, reply) => void reply.header('x-json', reply.serialize(user)).send(user),
  }
  for (const [name, handler] of Object.entries(handlers)) {
    const ask = async (server) => (await server.send('/it')).headers['x-json']
    await assertAlike(t, await fastifyTwins(t, { ...answering, handler }), ask, '{"id":1}', name)
  }
  for (const threshold of [0, 1000]) {
    const twins = await fastifyTwins(t, {
      ...answering,
      setUp: (app) => app.register(compress, { global: false, threshold }),
      handler: (_request, reply) => void reply.type('application/json').compress(user),
    })
    const ask = async (server) => {
      const { bytes } = await server.send('/it', { headers: { 'accept-encoding': 'gzip' } })
      return `${threshold ? bytes : gunzipSync(bytes)}`
    }
    await assertAlike(t, twins, ask, '{"id":1}', 'compress')
  }
})

t.test('request.headers = adds to the headers', async (t) => {
  const twins = await fastifyTwins(t, {
    spec: { headers: Id },
    schema: { headers: Id },
    options: { preHandler: async (request) => void (request.headers = { more: 'b' }) },
    handler: async ({ headers: { other, more } }) => ({ other, more }),
  })
  await assertAlike(t, twins, answerTo('/it', { headers: { id: 1, other: 'a' } }), [
    200,
    { other: 'a', more: 'b' },
  ])
})

t.test('a Response, a stream and headers in an answer', async (t) => {
  const ask = (name) => async (server) => {
    const { status, text, headers } = await server.send('/it')
    return [status, text, headers[name]]
  }
  const cookies = [
    ['set-cookie', 'a=1'],
    ['set-cookie', 'b=2'],
  ]
  const passing = {
    spec: { responses: { 200: binary(), 206: binary() } },
    handler: async () => new Response('ink', { status: 206, headers: cookies }),
  }
  await assertAlike(t, await fastifyTwins(t, passing), ask('set-cookie'), [
    206,
    'ink',
    ['a=1', 'b=2'],
  ])
  const streaming = {
    spec: { responses: { 200: text() } },
    handler: async () => Readable.from(['i', 'nk']),
  }
  await assertAlike(t, await fastifyTwins(t, streaming), ask('etag'), [200, 'ink', undefined])
  const tagged = {
    spec: { responses: { 200: withHeaders(text(), Type.Object({ etag: Type.String() })) } },
    setUp: (app) => app.register(etag, { algorithm: 'md5' }),
    handler: async () => '',
  }
  await assertAlike(t, await fastifyTwins(t, tagged), ask('etag'), [
    200,
    '',
    '"1B2M2Y8AsgTpgAmY7PhCfg=="',
  ])
  const uncached = {
    spec: { responses: { 200: events(Id) } },
    handler: async (_request, reply) => (
      reply.header('cache-control', 'no-store'),
      Readable.from([])
    ),
  }
  const cacheControl = async (server) => (await server.send('/it')).headers['cache-control']
  await assertAlike(t, await fastifyTwins(t, uncached), cacheControl, 'no-store')
})

t.test('an error handler may answer from a queue', async (t) => {
  const queue = []
  const timer = setInterval(() => queue.splice(0).forEach((run) => run()), 5)
  t.teardown(() => clearInterval(timer))
  const twins = await fastifyTwins(t, {
    ...answering,
    setUp: (app) =>
      app.setErrorHandler(
        ({ message }, _request, reply) => void queue.push(() => reply.code(500).send({ message })),
      ),
    handler: async (_request, reply) => reply.send(Error('No')),
  })
  await assertAlike(t, twins, answerTo('/it'), [500, { message: 'No' }])
})
