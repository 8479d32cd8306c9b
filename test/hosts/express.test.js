// A contract route beside a hand-written one, with the middleware that production apps use.
import { once } from 'node:events'
import { PassThrough } from 'node:stream'
import { setTimeout as sleep } from 'node:timers/promises'
import { Type } from '@sinclair/typebox'
import compression from 'compression'
import timeout from 'connect-timeout'
import { rateLimit } from 'express-rate-limit'
import multer from 'multer'
import serverless from 'serverless-http'
import t from 'tap'
import { binary, events, file, multipart, text, withHeaders } from 'route-contract'
import { answerTo, assertAlike, expressTwins, onEachExpress, posting, UPLOAD } from './twins.js'

const Id = Type.Object({ id: Type.Integer() })
const respell = { respell: 'redirect' }
const echoBody = (req, res) => res.json(req.body)

onEachExpress(t, 'what earlier middleware has done to the query stands', async (t, express) => {
  const twins = await expressTwins(t, express, {
    spec: {
      query: Type.Object({
        tenant: Type.String(),
        admin: Type.Optional(Type.String()),
        q: Type.String(),
      }),
    },
    setUp: (app) =>
      app.use((req, _res, next) => {
        const { admin: _admin, ...query } = req.query
        Object.defineProperty(req, 'query', {
          value: { ...query, tenant: 'acme' },
          configurable: true,
        })
        next()
      }),
    handler: ({ query: { tenant, admin, q } }, res) => res.json({ tenant, admin, q }),
  })
  for (const query of [
    '',
    'tenant=evil&admin=1',
    'tenant[]=evil',
    'tenant[a]=evil',
    'tenant=a&tenant=b',
  ]) {
    await assertAlike(
      t,
      twins,
      answerTo(`/api/it?q=a&${query}`),
      [200, { tenant: 'acme', q: 'a' }],
      query,
    )
  }
})

onEachExpress(t, 'a body that the platform has read', async (t, express) => {
  const verify = (req, _res, bytes) => (req.rawBody = bytes)
  // The parsers that Cloud Functions runs before an app.
  const platform = (app) => app.use(express.json({ verify }), express.raw({ verify, type: '*/*' }))
  const json = { method: 'post', spec: { body: Id }, handler: echoBody }
  const postId = answerTo('/api/it', posting('application/json', '{"id":1}'))
  await assertAlike(t, await expressTwins(t, express, { ...json, setUp: platform }), postId, [
    200,
    { id: 1 },
  ])

  const [, uploads] = await expressTwins(t, express, {
    method: 'post',
    spec: { body: multipart(Type.Object({ title: Type.String(), doc: file() })) },
    setUp: platform,
    handler: async ({ body }, res) => res.json([body.title, await body.doc.text()]),
  })
  t.same(await answerTo('/api/it', UPLOAD)(uploads), [200, ['Emma', 'ink']], 'multipart')

  const [, afterText] = await expressTwins(t, express, {
    ...json,
    setUp: (app) => app.use(express.text({ type: '*/*' })),
  })
  t.same(await postId(afterText), [200, { id: 1 }], 'JSON after express.text()')
  const [, lenient] = await expressTwins(t, express, {
    ...json,
    setUp: (app) => app.use(express.json({ strict: false })),
  })
  t.equal(
    (await lenient.send('/api/it', posting('application/json', '"{\\"id\\":1}"'))).status,
    400,
    'a JSON string stays a string',
  )
})

onEachExpress(t, 'serverless-http', async (t, express) => {
  const twins = await expressTwins(t, express, {
    method: 'post',
    spec: { body: Type.Union([Id, Type.Undefined()]) },
    handler: (req, res) => res.json({ id: req.body?.id }),
  })
  const invoke = async (body, headers) => {
    const event = {
      httpMethod: 'POST',
      path: '/api/it',
      headers,
      body,
      requestContext: { identity: {} },
    }
    return (await serverless(twins[1].app)(event, {})).body
  }
  t.equal(await invoke('{"id":1}', { 'content-type': 'application/json' }), '{"id":1}')
  t.equal(await invoke('', {}), '{}')
})

onEachExpress(t, "with respell: 'redirect', earlier middleware runs once", async (t, express) => {
  for (const [path, odd, location] of [
    ['/books/:id', '/api/Books/7?a=1', '../books/7?a=1'],
    ['/books', '/api/BOOKS/', '../books/'],
    ['/caf%C3%A9', '/api/caf%c3%a9', './caf%C3%A9'],
    ['/users/@me', '/api/users/%40me', './@me'],
    ['/a/*rest', '/api/A//\\evil.example', '../../a//%5Cevil.example'],
  ]) {
    const [, ours] = await expressTwins(t, express, {
      method: 'post',
      path: '/unused',
      contractPath: decodeURI(path),
      options: respell,
      setUp: (app) => app.use(rateLimit({ limit: 2 }), multer().any()),
      handler: (req, res) => res.json(req.files.length),
    })
    const { status, headers } = await ours.send(odd, UPLOAD)
    t.same([status, headers.location, headers['x-ratelimit-remaining']], [308, location, '1'], odd)
    const outside = new URL(location, `https://shop.example/stripped${odd.replaceAll('\\', '%5C')}`)
    t.match(outside.href, /^https:\/\/shop.example\/stripped\/api\//, 'behind a proxy too')
    t.same(await answerTo(outside.pathname.slice('/stripped'.length), UPLOAD)(ours), [200, 1])
  }
})

onEachExpress(t, 'middleware that tidies req.url', async (t, express) => {
  const tidiers = {
    '/api/my//Books': (url) => url.replace(/\/+/g, '/'),
    '/api//my/Books': (url) => url.replace(/\/+/g, '/'),
    '//api/my/Books': (url) => url.replace(/\/+/g, '/'),
    '/api/my/Books': (url) => url.toLowerCase(),
    '/api/MY/BOOKS': (url) => url.toLowerCase(),
    '/api/%6Dy/Books': decodeURI,
    '/api/My/Books/': (url) => url.replace(/\/$/, ''),
  }
  for (const options of [{}, respell]) {
    for (const [path, tidy] of Object.entries(tidiers)) {
      const twins = await expressTwins(t, express, {
        path: '/my/Books',
        options,
        setUp: (app) => app.use((req, _res, next) => ((req.url = tidy(req.url)), next())),
        handler: (_req, res) => res.send('ok'),
      })
      await assertAlike(
        t,
        twins,
        async ({ baseUrl }) => (await fetch(baseUrl + path)).text(),
        'ok',
        path,
      )
    }
  }
})

onEachExpress(t, "Express's own router runs the route", async (t, express) => {
  const twins = await expressTwins(t, express, {
    path: '/it/:id',
    middleware: [(req, _res, next) => next(req.query.next)],
    handler: ({ route, baseUrl }, res) =>
      res.json([
        route.constructor.name,
        baseUrl + route.path,
        route.methods.get,
        route.stack.at(-1).name,
      ]),
    after: (app) => app.use((_req, res) => res.send('fell through')),
  })
  await assertAlike(t, twins, answerTo('/api/it/1'), [
    200,
    ['Route', '/api/it/:id', true, 'handler'],
  ])
  await assertAlike(t, twins, answerTo('/api/it/1?next=route'), [200, 'fell through'])
})

onEachExpress(t, "multer as a route's middleware", async (t, express) => {
  const twins = await expressTwins(t, express, {
    method: 'post',
    middleware: [multer().single('doc')],
    handler: (req, res) => res.json([req.body.title, `${req.file.buffer}`]),
  })
  await assertAlike(t, twins, answerTo('/api/it', UPLOAD), [200, ['Emma', 'ink']])
})

onEachExpress(t, 'connect-timeout', async (t, express) => {
  const twins = await expressTwins(t, express, {
    spec: { responses: { 200: Id } },
    setUp: (app) => app.use(timeout(5)),
    handler: () => {},
    after: (app) =>
      app.use((error, _req, res, _next) =>
        sleep(1).then(() => res.status(error.status).json({ code: error.code })),
      ),
  })
  await assertAlike(t, twins, answerTo('/api/it'), [503, { code: 'ETIMEDOUT' }])
})

onEachExpress(t, 'res.jsonp, and the ETag that Express adds', async (t, express) => {
  const jsonp = await expressTwins(t, express, {
    spec: { responses: { 200: Id } },
    handler: (req, res) => res.jsonp({ id: 1, ...(req.query.more && { password: 'hunter2' }) }),
  })
  const call = '/**/ typeof f === \'function\' && f({"id":1});'
  await assertAlike(t, jsonp, answerTo('/api/it?callback=f'), [200, call])
  t.same(await answerTo('/api/it?callback=f&more=1')(jsonp[1]), [200, call], 'filtered')
  const [, declared] = await expressTwins(t, express, {
    spec: { query: Type.Object({}), responses: { 200: Id } },
    handler: (_req, res) => res.jsonp({ id: 1 }),
  })
  t.same(
    await answerTo('/api/it?callback=f')(declared),
    [200, call],
    'where the query does not declare the callback',
  )

  const tagged = await expressTwins(t, express, {
    spec: { responses: { 200: withHeaders(text(), Type.Object({ etag: Type.String() })) } },
    handler: (_req, res) => res.send('ink'),
  })
  await assertAlike(
    t,
    tagged,
    async (server) => /^W\/"3-/.test((await server.send('/api/it')).headers.etag),
    true,
  )
})

onEachExpress(
  t,
  "an event stream keeps the handler's cache-control, and is not held back",
  async (t, express) => {
    const [, ours] = await expressTwins(t, express, {
      spec: { responses: { 200: events(Id) } },
      setUp: (app) => app.use(compression({ threshold: 0 })),
      handler: (_req, res) =>
        res.set('cache-control', 'no-store').send(
          (async function* () {
            yield { id: 1 }
            await new Promise((resolve) => res.once('close', resolve))
          })(),
        ),
    })
    const response = await fetch(`${ours.baseUrl}/api/it`)
    t.equal(response.headers.get('cache-control'), 'no-store')
    let received = ''
    for await (const chunk of response.body) {
      if ((received += Buffer.from(chunk)).includes('data')) break
    }
    t.match(received, 'data: {"id":1}')
  },
)

onEachExpress(t, "a handler's answer never leaves unfiltered", async (t, express) => {
  const user = { id: 1, password: 'hunter2' }
  const refuse = (next) => next(Object.assign(Error('No'), { status: 403 }))
  const handlers = {
    'a missing return after an error': (_req, res, next) => (refuse(next), res.json(user)),
    'a missing return after next()': (_req, res, next) => (next(), res.json(user)),
    'a late answer after an error': (_req, res, next) => (
      refuse(next),
      setTimeout(() => res.json(user), 5)
    ),
    'params of its own': (req, res) => ((req.params = {}), res.status(404).json(user)),
    'a router': express.Router().use((_req, res) => res.status(404).json(user)),
    'an answer after a timeout': (_req, res) => setTimeout(() => res.json(user), 30),
  }
  for (const [title, handler] of Object.entries(handlers)) {
    const [, ours] = await expressTwins(t, express, {
      spec: { responses: { 200: Id, 404: Id } },
      setUp: (app) => app.use(timeout(20)),
      handler,
      after: (app) =>
        app.use(async (error, _req, res, _next) => {
          if (error.timeout) res.status(503)
          await sleep(60)
          if (!res.headersSent) res.json({ mine: true })
        }),
    })
    t.same((await ours.send('/api/it')).json, { id: 1 }, title)
  }
})

onEachExpress(
  t,
  'a rewritten URL does not get an odd spelling past a guard',
  async (t, express) => {
    for (const options of [{}, respell]) {
      const [, ours] = await expressTwins(t, express, {
        path: '/admin/:id',
        options,
        setUp: (app) =>
          app
            .use((req, _res, next) => ((req.url = req.url.replace(/(\/\d+)\/.*$/, '$1')), next()))
            .use('/api/admin', (_req, res) => res.sendStatus(401)),
        handler: () => t.fail('served'),
      })
      t.equal((await ours.send('/api/%61dmin/1/admin/1')).status, 404)
    }
  },
)

onEachExpress(t, "a key past Express's own limit is refused", async (t, express) => {
  const [, ours] = await expressTwins(t, express, {
    setUp: (app) =>
      app.use(
        (req, _res, next) => (
          Object.defineProperty(req, 'query', { value: {}, configurable: true }),
          next()
        ),
      ),
    handler: () => t.fail('served'),
  })
  t.equal((await ours.send(`/api/it?${'&'.repeat(1000)}admin=1`)).status, 400)
})

onEachExpress(t, "a bare key stays null after the app's own query parser", async (t, express) => {
  const [, ours] = await expressTwins(t, express, {
    spec: { query: Type.Record(Type.String(), Type.Union([Type.String(), Type.Null()])) },
    setUp: (app) =>
      app.set('query parser', false).use((req, _res, next) => {
        const value = Object.fromEntries(new URLSearchParams(req.url.split('?')[1]))
        Object.defineProperty(req, 'query', { value, configurable: true })
        next()
      }),
    handler: (req, res) => res.json(req.query),
  })
  // An object lists a key that is a number first, wherever the URL has it.
  t.strictSame(await answerTo('/api/it?b&0=1')(ours), [200, { b: null, 0: '1' }])
})

onEachExpress(t, 'a timeout replaces a stream that has sent nothing', async (t, express) => {
  const respond = (res) => res.status(503).send()
  for (const options of [
    {
      setUp: (app) => app.use(timeout(10)),
      after: (app) => app.use((_error, _req, res, _next) => respond(res)),
    },
    { setUp: (app) => app.use((_req, res, next) => (setTimeout(respond, 10, res), next())) },
  ]) {
    const stream = new PassThrough()
    const twin = {
      spec: { responses: { 200: binary() } },
      handler: (_req, res) => res.send(stream),
    }
    const [, ours] = await expressTwins(t, express, { ...twin, ...options })
    const [answer] = await Promise.all([answerTo('/api/it')(ours), once(stream, 'close')])
    t.same(answer, [503, ''])
  }
})
