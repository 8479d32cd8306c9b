import { Type } from '@sinclair/typebox'
import compression from 'compression'
import cors from 'cors'
import session from 'express-session'
import helmet from 'helmet'
import t from 'tap'
import { binary, defineContract, events, form, route, text } from 'route-contract'
import { createClient } from 'route-contract/client'
import { expressContract } from 'route-contract/express'
import { assertRefused, EXPRESSES, listen } from '../support/servers.js'

const onEachExpress = (title, run) =>
  Object.entries(EXPRESSES).forEach(([name, express]) =>
    t.test(`${title} (${name})`, (t) => run(t, express)),
  )
const named = (req, res) => res.json({ name: req.route.contractRoute.name, params: req.params })
const json = { 'content-type': 'application/json' }

onEachExpress(
  'a guard mounted before the adapter sees every request for its routes',
  async (t, express) => {
    const contract = defineContract({
      secret: '/admin/secret',
      user: '/admin/users/:id',
      root: '/admin',
      cafe: '/café/x',
      at: '/@admin/x',
      kelvin: '/keys/x',
      version: '/v:major/x',
      open: '/open/:id',
    })
    const spellings = [
      '/admin/secret',
      '/%61dmin/secret',
      '/%61%64%6D%69%6e',
      '/ADMIN/secret',
      '/Admin/users/1',
      '//admin/secret',
      '/admin//secret',
      '///admin',
      '/admin%2Fsecret',
      '/%2Fadmin/secret',
      '/admin\\secret',
      '/\\admin/secret',
      '/admin\\secret#',
      '/admin/secret#x',
      '/admin%5Csecret',
      '/./admin/secret',
      '/open/../admin/secret',
      '/%2e/admin/secret',
      '/admin/./secret',
      '/admin/secret/',
      '/admin;x/secret',
      '/caf%c3%a9/x',
      '/CAF%C3%89/x',
      '/%40admin/x',
      '/%E2%84%AAeys/x',
      '/v%31/x',
      '/V1/x',
    ]
    for (const [mount, respell] of [[''], ['/api'], ['', 'redirect'], ['/api', 'redirect']]) {
      for (const strict of [false, 'app', 'router']) {
        const app = express().set('case sensitive routing', strict === 'app')
        const router = express.Router({ caseSensitive: !!strict })
        const guarded = ['/admin', '/caf%C3%A9', '/@admin', '/keys', '/v1']
        const guard = (_req, res) => res.sendStatus(401)
        if (strict === 'router') router.use(guarded, guard)
        else {
          app.use(
            guarded.map((path) => mount + path),
            guard,
          )
        }
        app.use(mount || '/', router.use(expressContract(contract, named, { respell })))
        const listening = await listen(t, app)
        const server = {
          ...listening,
          async send(target) {
            const answer = await listening.send(target)
            if (answer.status !== 308) return answer
            const from = target.startsWith('/') ? listening.baseUrl + target : target
            const { origin, pathname } = new URL(answer.headers.location, from)
            t.equal(origin, listening.baseUrl)
            return listening.send(pathname)
          },
        }
        const leaks = []
        for (const path of spellings) {
          for (const target of [
            mount + path,
            `${server.baseUrl}${mount}${path}`,
            `${mount}/${path}`,
          ]) {
            const { status } = await server.send(target)
            if (![400, 401, 404].includes(status)) leaks.push([target, status])
          }
        }
        t.same(leaks, [], `mounted at "${mount}", case-sensitive: ${strict}, respell: ${respell}`)
        t.equal(
          (await server.send(`${mount}/%61dmin/secret`)).status,
          401,
          'the guard itself answers',
        )
        t.same(
          (await server.send(`${mount}/%6Fpen/%41%2F`)).json,
          { name: 'open', params: { id: 'A/' } },
          'an open route takes any spelling',
        )
      }
    }
  },
)

onEachExpress('an unusual spelling finds its route in any app', async (t, express) => {
  const adapter = expressContract(defineContract({ user: '/users/:id', old: '/v0/old' }), named)
  let runs = 0
  const app = express().use((req, _res, next) => {
    runs++
    if (!req.url.startsWith('/api')) req.url = `/api/v1/v0${req.url}`
    next()
  })
  const server = await listen(
    t,
    app.use('/api', express.Router().use('/v1', express().use(adapter))),
  )
  t.same(
    [(await server.send('/api/v1/users/a%7Eb%2D')).json.params, runs],
    [{ id: 'a~b-' }, 1],
    'an escape that clients do write needs no second run',
  )
  t.equal((await server.send('/api/v1/%75sers/a')).json.name, 'user', 'an app on a router')
  t.equal((await server.send('/%6Fld')).json.name, 'old', 'a URL that middleware rewrites')
  t.equal((await server.send('/api//v1/users/a')).status, 404)
})

onEachExpress("forgives slash and letter case as the app's settings allow", async (t, express) => {
  const contract = defineContract({
    me: '/users/me',
    user: '/users/:id',
    dir: '/dir/',
    file: '/f/:name.JSON',
  })
  const lax = await listen(t, express().use(expressContract(contract, named)))
  const strict = await listen(
    t,
    express()
      .enable('strict routing')
      .enable('case sensitive routing')
      .use(expressContract(contract, named)),
  )
  for (const [path, name, params] of [
    ['/USERS/Ada/', 'user', { id: 'Ada' }],
    ['/users/me/', 'me', {}],
    ['/dir', 'dir', {}],
    ['/f/Ab.json', 'file', { name: 'Ab' }],
  ]) {
    t.same((await lax.send(path)).json, { name, params }, path)
    t.equal((await strict.send(path)).status, 404)
  }
  t.same(
    (await lax.send('/users/ME')).json,
    { name: 'user', params: { id: 'ME' } },
    'an exact match wins',
  )
})

onEachExpress("works after the app's own body parsers", async (t, express) => {
  const Note = Type.Object({
    n: Type.Integer(),
    tags: Type.Optional(Type.Array(Type.String())),
    any: Type.Optional(Type.Any()),
  })
  const contract = defineContract({
    json: route.post('/json', { body: Note }),
    form: route.post('/form', { body: form(Note) }),
    text: route.post('/text', { body: text() }),
    bytes: route.post('/bytes', { body: binary() }),
  })
  const app = express().use(
    express.json(),
    express.urlencoded({ extended: true }),
    express.text(),
    express.raw(),
  )
  const server = await listen(
    t,
    app.use(
      expressContract(contract, (req, res) =>
        res.json({ body: Buffer.isBuffer(req.body) ? [...req.body] : req.body }),
      ),
    ),
  )
  const api = createClient(contract, { baseUrl: server.baseUrl })
  const post = (path, type, body) =>
    server.send(path, { method: 'POST', headers: { 'content-type': type }, body })
  for (const name of ['json', 'form']) {
    t.same(
      (await api[name]({ body: { n: 1, tags: ['a'], x: 1 } })).body.body,
      { n: 1, tags: ['a'] },
      name,
    )
  }
  t.equal((await api.text({ body: 'é' })).body.body, 'é')
  t.same((await api.bytes({ body: new Uint8Array([1]) })).body.body, [1])
  t.same(
    (await post('/json', 'application/ld+json', '{"n":1}')).json.body,
    { n: 1 },
    "a type that the app's parser passed by",
  )
  assertRefused(
    t,
    await post('/json', 'application/x-www-form-urlencoded', 'n=1'),
    415,
    /must be application\/json/,
    'a form',
  )
  assertRefused(
    t,
    await post('/json', 'text/plain', '{"n":1}'),
    415,
    /must be application\/json/,
    'text',
  )
  assertRefused(
    t,
    await post('/json', 'application/json', ''),
    400,
    /body is required/,
    'an empty body',
  )
  assertRefused(
    t,
    await post('/json', 'application/json', '{"n":9007199254740993}'),
    400,
    /2\^53/,
    'a rounded integer',
  )
  assertRefused(
    t,
    await post('/json', 'application/json', `{"n":1,"any":${'['.repeat(9000)}${']'.repeat(9000)}}`),
    400,
    /jsonDepth/,
    'deep nesting',
  )
})

onEachExpress('is ordinary middleware', async (t, express) => {
  const query = Type.Object({ n: Type.Optional(Type.Integer()) })
  const contract = defineContract({
    pass: route.get('/pass', { query, responses: { 201: Type.Object({}) } }),
    skip: '/skip',
    rejects: route.get('/rejects', { responses: { 201: Type.Object({}) } }),
    guarded: '/guarded',
    recovered: '/recovered',
    json: route.get('/json/:id', { query, responses: { 200: Type.Object({ a: Type.String() }) } }),
    file: route.get('/file', { responses: { 200: binary() } }),
    status: route.get('/status', { responses: { 200: Type.Object({}) } }),
  })
  const seen = []
  const app = express()
  app.use((req, res, next) => {
    res.on('finish', () => seen.push(req.route?.path))
    next()
  })
  app.use(
    '/t/:tenant',
    expressContract(
      contract,
      {
        pass: (_req, _res, next) => next(),
        skip: {
          middleware: [(_req, _res, next) => next('route')],
          handler: () => t.fail('skipped'),
        },
        rejects: () => Promise.reject(Error('from the handler')),
        guarded: {
          middleware: [() => Promise.reject(Error('from middleware'))],
          handler: () => t.fail('guarded'),
        },
        recovered: {
          middleware: [
            [(_req, _res, next) => next(Error('x'))],
            (_error, _req, _res, next) => next(),
          ],
          handler: (_req, res) => res.send('recovered'),
        },
        json: (req, res) => res.json({ a: req.params.tenant, password: 'hunter2' }),
        file: (_req, res) => res.sendFile('/no/such/file'),
        status: (_req, res) => res.sendStatus(304),
      },
      {
        onInvalid: (error, _req, res) =>
          res.status(422).json({ mine: error.issues[0].path, status: error.status }),
      },
    ),
  )
  app.use((req, res) => res.json({ fell: req.query }))
  app.use((error, _req, res, _next) => res.status(503).json({ caught: error.message }))
  const server = await listen(t, app)
  const ask = async (path) => {
    const { status, json, text } = await server.send(`/t/acme${path}`)
    return [status, json ?? text]
  }

  t.same(
    await ask('/json/1'),
    [200, { a: 'acme' }],
    "res.json is filtered, and the mount's params are there",
  )
  t.same(seen, ['/json/:id'], 'req.route is set for metrics')
  t.same(await ask('/json/1?n=x'), [422, { mine: ['n'], status: 400 }])
  t.same(await ask('/other?n=1'), [200, { fell: { n: '1' } }])
  t.same(
    await ask('/pass?n=1'),
    [200, { fell: { n: '1' } }],
    'what follows gets the request and the response as they were',
  )
  t.same(await ask('/skip'), [200, { fell: {} }])
  t.same(await ask('/rejects'), [503, { caught: 'from the handler' }])
  t.same(await ask('/guarded'), [503, { caught: 'from middleware' }])
  t.match(await ask('/file'), [503, { caught: /ENOENT/ }], 'an error that Express itself passes on')
  t.same(await ask('/recovered'), [200, 'recovered'])
  t.same(await ask('/status'), [304, ''])
  t.throws(
    () => expressContract({ a: '/' }, { a: { middleware: [undefined], handler() {} } }),
    /a: has middleware that is not a function/,
  )
  t.throws(
    () => expressContract({ a: '/' }, { a: { onRequest: [], handler() {} } }),
    /a: "onRequest" is not an option/,
  )
})

onEachExpress('cors, helmet, compression and express-session', async (t, express) => {
  const contract = defineContract({
    visit: route.post('/visit', {
      body: Type.Object({ by: Type.Integer() }),
      responses: { 200: Type.Object({ visits: Type.Integer(), filler: Type.String() }) },
    }),
    away: '/away',
    feed: route.get('/feed', { responses: { 200: events(Type.Integer()) } }),
  })
  const app = express().use(
    cors({ origin: 'https://app.example' }),
    helmet(),
    compression({ threshold: 0 }),
  )
  app.use(
    expressContract(contract, {
      middleware: [session({ secret: 'test', resave: false, saveUninitialized: true })],
      handlers: {
        visit: (req, res) =>
          res.json({
            visits: (req.session.visits = (req.session.visits ?? 0) + req.body.by),
            filler: 'x'.repeat(2000),
            password: 'hunter2',
          }),
        away: (_req, res) => res.redirectTo(contract.feed),
        feed: (_req, res) =>
          res.send(
            (async function* () {
              yield 1
              await new Promise((resolve) => res.once('close', resolve))
            })(),
          ),
      },
    }),
  )
  const server = await listen(t, app)
  const api = createClient(contract, { baseUrl: server.baseUrl })
  const first = await api.visit({ body: { by: 2 } })
  t.match(Object.fromEntries(first.response.headers), {
    'content-encoding': /gzip|br/,
    'access-control-allow-origin': 'https://app.example',
    'x-content-type-options': 'nosniff',
  })
  const cookie = first.response.headers.get('set-cookie').split(';')[0]
  t.same((await api.visit({ body: { by: 3 }, headers: { cookie } })).body, {
    visits: 5,
    filler: 'x'.repeat(2000),
  })
  t.match(
    await server.send('/visit', {
      method: 'OPTIONS',
      headers: { origin: 'https://app.example', 'access-control-request-method': 'POST' },
    }),
    { status: 204 },
  )
  t.match(await server.send('/visit', { method: 'POST', headers: json, body: '{}' }), {
    status: 400,
    headers: { 'access-control-allow-origin': 'https://app.example' },
  })
  t.match(await server.send('/away'), {
    status: 302,
    headers: { location: '/feed', 'set-cookie': [/connect.sid/] },
  })
  for await (const event of (await api.feed()).body) {
    t.equal(event, 1, 'compression does not hold an event back')
    break
  }
})
