import { EventEmitter, on, once } from 'node:events'
import { createReadStream } from 'node:fs'
import { request as httpRequest } from 'node:http'
import { Readable } from 'node:stream'
import { setTimeout as sleep } from 'node:timers/promises'
import { Type } from '@sinclair/typebox'
import t from 'tap'
import {
  binary,
  defineContract,
  events,
  file,
  form,
  multipart,
  route,
  text,
  withHeaders,
} from 'route-contract'
import { createClient } from 'route-contract/client'
import { same } from '../support/same.js'
import { assertRefused, onEachServer, record, serve } from '../support/servers.js'

const fields = {
  title: Type.String(),
  agreed: Type.Boolean(),
  count: Type.Optional(Type.Integer()),
  at: Type.Optional(Type.Date()),
  note: Type.Optional(Type.Union([Type.String(), Type.Null()])),
  tags: Type.Optional(Type.Array(Type.String())),
  rows: Type.Optional(Type.Array(Type.Object({ x: Type.Integer() }))),
}
const contract = defineContract({
  form: route.post('/form', { body: form(Type.Object(fields)) }),
  upload: route.post('/upload', {
    body: multipart(
      Type.Object({
        ...fields,
        cover: Type.Optional(file({ maxBytes: 10, types: ['image/*'] })),
        scans: Type.Optional(Type.Array(file({ maxBytes: 100 }), { maxItems: 2 })),
      }),
    ),
  }),
  needed: route.post('/needed', { body: multipart(Type.Object({ doc: file() })) }),
  either: route.post('/either', {
    body: multipart(
      Type.Union(
        ['image/png', 'application/pdf'].map((type) =>
          Type.Object({ kind: Type.Literal(type), doc: file({ types: [type] }) }),
        ),
      ),
    ),
  }),
  csv: route.post('/csv', { body: text('text/csv') }),
  bytes: route.post('/bytes', { body: binary('image/*') }),
})

const samples = [
  { title: '', agreed: false },
  {
    title: '"a" & b=c\n日本\r\n\r',
    agreed: true,
    count: 0,
    at: new Date(5),
    note: null,
    tags: [],
    rows: [{ x: 1 }, { x: 2 }],
  },
  { title: '\ufeff007', agreed: true, note: '', tags: [''] },
  { title: 'x\0', agreed: true, tags: ['a,b', 'c'] },
]

const part = (disposition, content, type) =>
  `--b\r\nContent-Disposition: form-data; ${disposition}\r\n${type ? `Content-Type: ${type}\r\n` : ''}\r\n${content}\r\n`
const describe = async (upload) => [
  upload instanceof File,
  upload.name,
  upload.type,
  await upload.text(),
]

onEachServer(t, 'forms and uploads', async (t, kind) => {
  const server = await record(t, kind, contract)
  const api = createClient(contract, {
    baseUrl: server.baseUrl,
    headers: { 'Content-Type': 'application/json' },
  })
  const post = (path, type, body) =>
    server.send(path, { method: 'POST', headers: { 'content-type': type }, body })
  const postForm = (body) => post('/form', 'application/x-www-form-urlencoded', body)
  const postParts = (body, path = '/upload') => post(path, 'multipart/form-data; boundary=b', body)

  for (const body of samples) {
    for (const name of ['form', 'upload']) {
      await api[name]({ body })
      same(t, server.take().body, body, `${name} ${JSON.stringify(body)}`)
    }
  }
  await postForm('title=a+b&count=&at=&extra=1')
  same(
    t,
    server.take().body,
    { title: 'a b', agreed: false },
    'an HTML form with empty fields and an unticked box',
  )
  assertRefused(t, await postForm(''), 400, /^body.title is required$/, 'an empty form')
  assertRefused(t, await postForm('title=%E9'), 400, /not UTF-8/, 'a form in Latin-1')
  assertRefused(
    t,
    await postForm(`title=${'a'.repeat(2 ** 20)}`),
    413,
    /limits.bodyBytes/,
    'a large form',
  )
  assertRefused(
    t,
    await post('/form', 'application/json', '{}'),
    415,
    /must be application\/x-www-form-urlencoded/,
    'JSON to a form',
  )
  assertRefused(
    t,
    await post('/upload', 'application/x-www-form-urlencoded', 'title=a'),
    415,
    /must be multipart/,
    'a form with no enctype',
  )

  for (const name of [
    '表紙 é😀.png',
    'a"b.png',
    '../../etc/passwd',
    'C:\\dir\\x.png',
    '100%25 %41.png',
    'a;b=c.png',
    'Ã©.png',
  ]) {
    await api.upload({
      body: {
        title: 't',
        agreed: true,
        cover: new File(['0123456789'], name, { type: 'image/png' }),
      },
    })
    t.same(await describe(server.take().body.cover), [true, name, 'image/png', '0123456789'], name)
  }
  for (const name of ['a%22b', 'a\\\\b', 'a\\']) {
    await t.rejects(
      api.needed({ body: { doc: new File([], name) } }),
      { code: 'INVALID_VALUE' },
      `${name} would arrive changed`,
    )
  }
  for (const scans of [
    [],
    [new File([], 'empty.txt')],
    [new File(['a'], 'a'), new File(['b'], 'b')],
  ]) {
    await api.upload({ body: { title: 't', agreed: true, scans } })
    t.same(
      server.take().body.scans.map(({ name, size }) => [name, size]),
      scans.map(({ name, size }) => [name, size]),
      `${scans.length} files`,
    )
  }

  const title = part('name="title"', 't')
  const unchosen = (name) => part(`name="${name}"; filename=""`, '', 'application/octet-stream')
  await postParts(
    `${title}${unchosen('cover')}${unchosen('scans')}${part('name="other"; filename="x"', 'x')}--b--\r\n`,
  )
  same(
    t,
    server.take().body,
    { title: 't', agreed: false },
    'unchosen files are absent, and undeclared ones are left out',
  )
  const image = (content, type = 'image/png', name = 'cover') =>
    part(`name="${name}"; filename="a.png"`, content, type)
  const refusals = [
    [`${title}${image('01234567890')}--b--`, 413, /body.cover has more than 10 bytes/],
    [
      `${title}${image('x', 'text/html')}--b--`,
      415,
      /body.cover must be image\/\*, but is text\/html/,
    ],
    [`${title}${image('x')}${image('y')}--b--`, 400, /body.cover takes one file/],
    [
      `${title}${image('x', 'a/b', 'scans').repeat(3)}--b--`,
      413,
      /body.scans has more than 2 files/,
    ],
    [`${title}${part('name="cover"', 'text')}--b--`, 400, /body.cover must be a file/],
    [`${image('x', 'a/b', 'title')}--b--`, 400, /body.title must be a string/],
    [`${part('name="x"', '').repeat(1001)}--b--`, 413, /1000 parts/],
    [`${part('name="title"', 'a'.repeat(2 ** 20 + 1))}--b--`, 413, /limits.bodyBytes/],
    [
      Buffer.from(`${part('name="title"', 'é')}--b--`, 'latin1'),
      400,
      /body.title is not valid UTF-8/,
    ],
    [
      `${part('name="title"', 'a\0b\0', 'text/plain; charset=utf-16le')}--b--`,
      400,
      /body.title is not valid UTF-8/,
    ],
    [
      Buffer.from(`${title}${part('name="scans"; filename="é"', 'x')}--b--`, 'latin1'),
      400,
      /file name that is not valid UTF-8/,
    ],
    [`${title}${image('x')}`.slice(0, -2), 400, /could not be read/],
    [`${title}--b\r\nContent-Dispo`, 400, /could not be read/],
    [title, 400, /could not be read/],
    ['nothing like multipart', 400, /could not be read/],
  ]
  for (const [body, status, cause] of refusals) {
    assertRefused(t, await postParts(body), status, cause, `${cause}`)
  }
  assertRefused(
    t,
    await postParts(`${unchosen('doc')}--b--`, '/needed'),
    400,
    /body.doc is required/,
    'a required file',
  )
  assertRefused(
    t,
    await post('/upload', 'multipart/form-data', 'x'),
    400,
    /Boundary/,
    'no boundary',
  )
  t.equal(server.take(), undefined)

  const png = new File(['x'], 'a.png', { type: 'image/png' })
  await t.resolves(api.either({ body: { kind: 'image/png', doc: png } }))
  await t.rejects(
    api.either({ body: { kind: 'application/pdf', doc: png } }),
    /body.doc must be application\/pdf/,
    'each member of a union has its own limits',
  )

  for (const body of ['a,b\r\né,日', '', '\ufeffa']) {
    await api.csv({ body })
    t.equal(server.take().body, body)
  }
  const bytes = new Uint8Array([0, 255, 128])
  await api.bytes({ body: new Blob([bytes], { type: 'image/png' }) })
  t.same([...server.take().body], [...bytes])
  await api.bytes({ body: new Blob([bytes]).stream(), headers: { 'content-type': 'image/gif' } })
  t.same([...server.take().body], [...bytes])
  await t.rejects(api.bytes({ body: bytes }), { code: 'UNSUPPORTED_MEDIA_TYPE', status: 415 })
})

onEachServer(t, 'text, bytes and headers in a response', async (t, kind) => {
  const Paging = Type.Object({
    'X-Total': Type.Integer(),
    'x-at': Type.Optional(Type.Date()),
    'x-ids': Type.Optional(Type.Array(Type.Integer())),
  })
  const replies = defineContract({
    csv: route.get('/csv', { responses: { 200: text('text/csv') } }),
    bytes: route.get('/bytes/:how', { responses: { 200: binary('image/*') } }),
    paged: route.get('/paged/:total?', {
      responses: { 200: withHeaders(Type.Array(Type.Date()), Paging) },
    }),
  })
  const sources = {
    array: () => new Uint8Array([9, 1, 2, 9]).subarray(1, 3),
    blob: () => new Blob([new Uint8Array([1, 2])]),
    web: () => new Blob([new Uint8Array([1, 2])]).stream(),
    generator: async function* () {
      yield new Uint8Array([1])
      yield new Uint8Array([2])
    },
    missing: () => createReadStream('/no/such/file'),
    objects: () => Readable.from([{ password: 'hunter2' }]),
    object: () => ({ password: 'hunter2' }),
  }
  const server = await serve(t, kind, replies, {
    csv: (_request, reply) => void reply.send('é,日'),
    bytes: async (request, reply) =>
      void reply.header('content-type', 'image/png').send(sources[request.params.how]()),
    paged: (request, reply) => {
      if (request.params.total) reply.header('x-total', +request.params.total)
      reply
        .header('x-at', new Date(5))
        .header('x-ids', [1, 2])
        .send([new Date(6)])
    },
  })
  const api = createClient(replies, { baseUrl: server.baseUrl })
  const csv = await api.csv()
  t.same([csv.body, csv.response.headers.get('content-type')], ['é,日', 'text/csv; charset=utf-8'])
  for (const how of ['array', 'blob', 'web', 'generator']) {
    const { body } = await api.bytes({ params: { how } })
    t.same([...new Uint8Array(await new Response(body).arrayBuffer())], [1, 2], how)
  }
  for (const how of ['missing', 'object', 'objects']) {
    t.equal((await server.send(`/bytes/${how}`)).status, 500, how)
  }
  const { headers, body } = await api.paged({ params: { total: 42 } })
  same(
    t,
    [headers, body],
    [{ 'X-Total': 42, 'x-total': 42, 'x-at': new Date(5), 'x-ids': [1, 2] }, [new Date(6)]],
    'declared headers',
  )
  t.equal((await server.send('/paged')).status, 500, 'a required header that was not set')
  t.equal((await server.send('/paged/1.5')).status, 500, 'a header that breaks its schema')
})

onEachServer(t, 'server-sent events', async (t, kind) => {
  const feeds = defineContract({
    feed: route.get('/feed/:how', {
      responses: {
        200: events(Type.Object({ text: Type.String(), at: Type.Optional(Type.Date()) })),
      },
    }),
  })
  const tricky = 'a\n\ndata: {"text":"forged"}\r\revent: error\u2028'
  const emitter = new EventEmitter()
  let produced = 0
  const sources = {
    async *good() {
      yield { text: tricky, at: new Date(5), password: 'hunter2' }
      yield { text: '日本' }
    },
    async *throws() {
      yield { text: 'one' }
      throw Error('lost the database')
    },
    async *wrong() {
      yield { text: 'one' }
      yield { text: 2 }
    },
    async *endless() {
      try {
        for (;;) yield { text: `${produced++}`.padEnd(10_000) }
      } finally {
        emitter.emit('ended')
      }
    },
    idle: () => on(emitter, 'never'),
  }
  const server = await serve(t, kind, feeds, {
    feed: async (request, reply) => void reply.send(sources[request.params.how]()),
  })
  const api = createClient(feeds, { baseUrl: server.baseUrl })
  const collect = async (how, into) => {
    for await (const event of (await api.feed({ params: { how } })).body) into.push(event)
    return into
  }

  same(
    t,
    await collect('good', []),
    [{ text: tricky, at: new Date(5) }, { text: '日本' }],
    'filtered, decoded, and one event each',
  )
  for (const [how, cause] of [
    ['throws', /lost the database/],
    ['wrong', /body.text must be a string/],
  ]) {
    const got = []
    await t.rejects(collect(how, got), { code: 'STREAM_FAILED' })
    t.same(got, [{ text: 'one' }])
    t.match(server.logs.join(), cause)
    t.notMatch((await server.send(`/feed/${how}`)).text, cause)
  }

  const outgoing = httpRequest(`${server.baseUrl}/feed/endless`).end()
  await once(outgoing, 'response')
  for (let last = -1; last !== produced; await sleep(150)) last = produced
  t.ok(produced < 3000, `a reader that does not read stops the producer (at ${produced} events)`)
  outgoing.destroy()
  await once(emitter, 'ended')

  const idle = await api.feed({ params: { how: 'idle' } })
  t.equal(emitter.listenerCount('never'), 1, 'the status arrives before any event')
  await idle.body[Symbol.asyncIterator]().return()
  while (emitter.listenerCount('never')) await sleep(10)
  t.pass('a reader that leaves ends an iterator that is waiting')

  produced = 0
  t.has(await server.send('/feed/endless', { method: 'HEAD' }), { status: 200, text: '' })
  t.equal(produced, 0, 'HEAD starts no stream')
})
