import { once } from 'node:events'
import { connect } from 'node:http2'
import { gzipSync } from 'node:zlib'
import compress from '@fastify/compress'
import cookie from '@fastify/cookie'
import cors from '@fastify/cors'
import formbody from '@fastify/formbody'
import ownMultipart from '@fastify/multipart'
import rateLimit from '@fastify/rate-limit'
import ownStatic from '@fastify/static'
import { Type } from '@sinclair/typebox'
import Fastify from 'fastify'
import t from 'tap'
import { binary, defineContract, file, form, multipart, route, RouteError } from 'route-contract'
import { createClient } from 'route-contract/client'
import { fastifyContract } from 'route-contract/fastify'
import { listen } from '../support/servers.js'

const Id = Type.Object({ id: Type.Integer() })
const books = defineContract(
  {
    show: route.get('/:id', { params: Id, responses: { 200: Id } }),
    add: route.post('/', { body: Id, responses: { 201: Id } }),
  },
  { prefix: '/books' },
)
const bookHandlers = {
  show: async (request) => request.params,
  add: async (request) => request.body,
}
const named = async (request) => ({
  name: request.routeOptions.config.contractRoute.name,
  params: request.params,
})
const json = { 'content-type': 'application/json' }

t.test('routes are real, and the routes beside them are untouched', async (t) => {
  const app = Fastify().decorate('shelf', 'oak')
  app.post('/early', { schema: { body: Id } }, (request, reply) =>
    reply.redirectTo(books.show, { params: request.body }),
  )
  app.register(
    fastifyContract(books, {
      ...bookHandlers,
      show(request, reply) {
        reply.header('x-shelf', this.shelf).send(request.params)
      },
    }),
    { prefix: '/api' },
  )
  app.register(async (scope) =>
    scope.get(
      '/child',
      (request, reply) =>
        reply.href(books.show, { params: { id: 1 } }) + JSON.stringify(request.query),
    ),
  )
  await app.ready()
  t.ok(app.hasRoute({ method: 'GET', url: '/api/books/:id' }))
  t.match(app.printRoutes(), /:id \(GET, HEAD\)/)
  t.match(await app.inject('/api/books/7'), { body: '{"id":7}', headers: { 'x-shelf': 'oak' } })
  t.match(
    await app.inject({ method: 'POST', url: '/early', payload: { id: '7' } }),
    { statusCode: 303, headers: { location: '/api/books/7' } },
    'Ajv still coerces there',
  )
  t.equal(
    (await app.inject({ method: 'POST', url: '/early', payload: {} })).json().code,
    'FST_ERR_VALIDATION',
  )
  t.equal((await app.inject('/child?a[b]=1')).body, '/api/books/1{"a[b]":"1"}')
  t.equal(
    (await app.inject({ method: 'POST', url: '/api/books', payload: { id: 1 } })).statusCode,
    201,
  )
})

t.test("the app's error handler gets each error, and its answer passes as it is", async (t) => {
  const errors = []
  const app = Fastify().setErrorHandler((error, _request, reply) => {
    errors.push(error)
    reply.code(200).send({ mine: true })
  })
  app.register(
    fastifyContract(books, {
      show: async ({ params }) => (params.id ? Promise.reject({ plain: 'object' }) : { id: 'x' }),
      add: bookHandlers.add,
    }),
  )
  for (const request of [
    '/books/x',
    { method: 'POST', url: '/books', headers: json, payload: '{' },
    '/books/0',
    '/books/1',
  ]) {
    t.same((await app.inject(request)).json(), { mine: true })
  }
  t.type(errors[0], RouteError)
  t.match(errors, [
    {
      statusCode: 400,
      validationContext: 'params',
      validation: [{ instancePath: '/id', message: 'must be an integer' }],
      issues: [{ in: 'params' }],
    },
    { statusCode: 400, validationContext: 'body' },
    { code: 'INVALID_RESPONSE', cause: { message: /body.id must be an integer/ } },
    { plain: 'object' },
  ])
})

t.test('takes any route option', async (t) => {
  const seen = []
  const hook = (name) => async (request) => void seen.push([name, request.body])
  const contract = defineContract({
    add: route.post('/add', { body: Type.Object({ at: Type.Date() }), responses: { 200: Id } }),
    lax: books.show,
    lost: route.get('/lost', { responses: { 200: Id } }),
    teapot: '/teapot',
  })
  const app = Fastify().setNotFoundHandler((_request, reply) =>
    reply.code(404).send({ lost: true }),
  )
  app.register(
    fastifyContract(contract, {
      config: { outer: 1 },
      handlers: {
        add: {
          bodyLimit: 40,
          config: { inner: 2 },
          preValidation: hook('preValidation'),
          preHandler: hook('preHandler'),
          preSerialization: async (_request, _reply, data) => ({ data }),
          handler: async ({ routeOptions: { config } }) => ({
            id: config.outer + config.inner,
            x: 1,
          }),
        },
        lax: {
          attachValidation: true,
          handler: async (request) => ({ id: request.validationError.issues.length }),
        },
        lost: (_request, reply) => reply.callNotFound(),
        teapot: () => Promise.reject(Object.assign(Error('short and stout'), { statusCode: 418 })),
      },
    }),
  )
  t.same(
    (await app.inject({ method: 'POST', url: '/add', payload: { at: '1970-01-01' } })).json(),
    { data: { id: 3 } },
  )
  t.strictSame(seen, [
    ['preValidation', { at: '1970-01-01' }],
    ['preHandler', { at: new Date(0) }],
  ])
  t.equal(
    (await app.inject({ method: 'POST', url: '/add', payload: { at: 'x'.repeat(40) } })).statusCode,
    413,
  )
  t.same((await app.inject('/books/x')).json(), { id: 1 })
  t.same((await app.inject('/lost')).json(), { lost: true })
  t.same((await app.inject('/teapot')).json(), {
    statusCode: 418,
    error: "I'm a Teapot",
    message: 'short and stout',
  })
})

t.test('a request runs the hooks of the route whose handler gets it, once', async (t) => {
  const patterns = {
    plain: '/f/:id',
    file: '/f/:name.:ext',
    json: '/f/:name.json',
    range: '/f/:a-:b',
    rest: '/f/*rest',
    all: '/*path',
  }
  const ran = []
  const handlers = Object.fromEntries(
    Object.keys(patterns).map((name) => [
      name,
      { onRequest: async () => void ran.push(name), handler: named },
    ]),
  )
  const app = Fastify().addHook(
    'onRequest',
    async (request) => void ran.push(request.routeOptions.config.contractRoute?.name),
  )
  const server = await listen(
    t,
    app
      .register(fastifyContract(defineContract(patterns), handlers))
      .get('/f/mine.json', () => 'mine'),
  )
  for (const [path, name] of [
    ['/f/a', 'plain'],
    ['/f/a.b', 'file'],
    ['/f/a.b.json', 'json'],
    ['/f/1-2', 'range'],
    ['/f/.env', 'plain'],
    ['/f/', 'rest'],
    ['/f/a.b/c', 'rest'],
    ['/f', 'all'],
  ]) {
    t.same([(await server.send(path)).json.name, ran.splice(0)], [name, [name, name]], path)
  }
  t.equal((await server.send('/f/mine.json')).text, 'mine')
})

t.test('a param past maxParamLength never reaches another route', async (t) => {
  const contract = defineContract({
    one: '/w/:id',
    rest: '/w/*rest',
    alone: '/alone/:id',
    any: '/:a/x/:b',
  })
  const build = (options) =>
    Fastify(options)
      .register(async (scope) => scope.register(fastifyContract(contract, named)))
      .get('/*', () => 'page')
      .get('/assets/*', () => 'asset')
  const long = 'a'.repeat(101)
  const server = await listen(t, build())
  for (const path of [`/w/${long}`, `/alone/${long}`, `/${long}/x/b`]) {
    t.equal((await server.send(path)).status, 414, path.slice(0, 10))
  }
  t.equal((await server.send(`/w/${long.slice(1)}`)).json.name, 'one')
  t.equal((await server.send(`/w/${long}/b`)).json.name, 'rest')
  t.equal((await server.send(`/other/${long}`)).text, 'page')
  t.equal(
    (await server.send(`/assets/x/${long}`)).text,
    'asset',
    'a wildcard keeps what is its own',
  )
  const lifted = await listen(t, build({ routerOptions: { maxParamLength: 500 } }))
  t.same((await lifted.send(`/w/${long}`)).json, { name: 'one', params: { id: long } })
})

t.test("follows the router's settings", async (t) => {
  const routerOptions = {
    caseSensitive: false,
    ignoreTrailingSlash: true,
    ignoreDuplicateSlashes: true,
  }
  const server = await listen(
    t,
    Fastify({ routerOptions }).register(
      fastifyContract(defineContract({ user: '/users/:id', file: '/f/:name.json' }), named),
      { prefix: '/api' },
    ),
  )
  t.same((await server.send('/API//Users/Ada/')).json, { name: 'user', params: { id: 'Ada' } })
  t.same((await server.send('/api/F//Ab.JSON/')).json, { name: 'file', params: { name: 'Ab' } })
})

t.test('redirects find a target anywhere in the app', async (t) => {
  const go = defineContract({ go: '/go' })
  const redirect = (_request, reply) => reply.redirectTo(books.show, { params: { id: 1 } })
  const app = Fastify()
  for (const prefix of ['/v1', '/v2/:tenant(^\\w+$)']) {
    app.register(
      async (scope) => {
        scope.register(fastifyContract(books, bookHandlers), { prefix: '/shop' })
        scope.register(fastifyContract(go, redirect), { prefix: '/admin' })
        scope.get(
          '/hooked',
          { onRequest: async (request, reply) => redirect(request, reply) },
          () => 'unreached',
        )
      },
      { prefix },
    )
  }
  app.register(fastifyContract(go, redirect))
  t.equal((await app.inject('/v1/admin/go')).headers.location, '/v1/shop/books/1')
  t.equal((await app.inject('/v2/acme/admin/go')).headers.location, '/v2/acme/shop/books/1')
  t.equal((await app.inject('/v2/acme/hooked')).headers.location, '/v2/acme/shop/books/1')
  t.match((await app.inject('/go')).json(), {
    statusCode: 500,
    code: 'INVALID_REDIRECT',
    message: /mounted at \/v1\/shop\/books\/:id and/,
  })
})

t.test('@fastify/static answers for itself', async (t) => {
  const app = Fastify().register(ownStatic, { root: process.cwd(), serve: false })
  app.register(
    fastifyContract(
      { licence: route.get('/', { responses: { 200: binary() } }) },
      (_request, reply) => reply.sendFile('LICENSE'),
    ),
  )
  t.has(await app.inject({ url: '/', headers: { range: 'bytes=0-2' } }), {
    statusCode: 206,
    body: 'MIT',
  })
})

t.test('serves HTTP/2', async (t) => {
  const app = Fastify({ http2: true }).register(fastifyContract(books, bookHandlers))
  const session = connect(await app.listen({ port: 0, host: '127.0.0.1' }))
  t.teardown(() => (session.close(), app.close()))
  const stream = session.request({ ':method': 'POST', ':path': '/books', ...json }).end('{"id":1}')
  t.equal((await once(stream, 'response'))[0][':status'], 201)
  t.equal((await stream.toArray()).join(''), '{"id":1}')
})

t.test('cors, rate-limit, compress, cookie, formbody and multipart', async (t) => {
  const contract = defineContract({
    books,
    visit: route.get('/visit', {
      responses: { 200: Type.Object({ visits: Type.Integer(), filler: Type.String() }) },
    }),
    form: route.post('/form', { body: form(Id) }),
    upload: route.post('/upload', { body: multipart(Type.Object({ doc: file() })) }),
  })
  const app = Fastify()
  await app
    .register(cors, { origin: 'https://app.example' })
    .register(rateLimit, { global: false })
    .register(compress)
    .register(cookie)
    .register(formbody)
    .register(ownMultipart, { attachFieldsToBody: 'keyValues' })
  app.post('/own', async (request) => request.body)
  app.register(
    fastifyContract(contract, {
      books: {
        ...bookHandlers,
        show: { config: { rateLimit: { max: 3, timeWindow: 60_000 } }, handler: bookHandlers.show },
      },
      visit: async (request, reply) => {
        const visits = Number(request.cookies.visits ?? 0) + 1
        return reply
          .setCookie('visits', `${visits}`)
          .send({ visits, filler: 'x'.repeat(2000), password: 'hunter2' })
      },
      form: async (request) => request.body,
      upload: async (request) => ({ text: await request.body.doc.text() }),
    }),
  )
  const server = await listen(t, app)
  const api = createClient(contract, { baseUrl: server.baseUrl })

  const visit = await api.visit({ headers: { cookie: 'visits=4' } })
  t.same(visit.body, { visits: 5, filler: 'x'.repeat(2000) })
  t.match(Object.fromEntries(visit.response.headers), {
    'content-encoding': /gzip|br|deflate/,
    'set-cookie': /^visits=5/,
    'access-control-allow-origin': 'https://app.example',
  })
  t.match(
    await server.send('/books', {
      method: 'OPTIONS',
      headers: { origin: 'https://app.example', 'access-control-request-method': 'POST' },
    }),
    { status: 204 },
  )
  t.match(await server.send('/books/x'), {
    status: 400,
    headers: { 'access-control-allow-origin': 'https://app.example' },
  })
  const statuses = []
  for (let count = 0; count < 3; count++) statuses.push((await server.send('/books/1')).status)
  t.same(statuses, [200, 200, 429], 'the invalid request has been counted too')
  t.same(
    (
      await server.send('/books', {
        method: 'POST',
        headers: { ...json, 'content-encoding': 'gzip' },
        body: gzipSync('{"id":1}'),
      })
    ).json,
    { id: 1 },
    'a body is inflated once',
  )
  t.strictSame((await api.form({ body: { id: 1 } })).body, { id: 1 })
  t.same((await api.upload({ body: { doc: new File(['hi'], 'a.txt') } })).body, { text: 'hi' })
  t.strictSame(
    (
      await server.send('/own', {
        method: 'POST',
        headers: { 'content-type': 'application/x-www-form-urlencoded' },
        body: 'id=1',
      })
    ).json,
    { id: '1' },
    "the app's own parser still serves its own route",
  )
})
