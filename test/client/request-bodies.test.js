import { Type } from '@sinclair/typebox'
import t from 'tap'
import { binary, file, form, multipart, route, text } from 'route-contract'
import { createClient } from 'route-contract/client'
import { record } from '../support/servers.js'

const contract = {
  bytes: route.put('/bytes', { body: binary() }),
  image: route.put('/image', { body: binary('image/png') }),
  text: route.put('/text', { body: text('*/*') }),
  form: route.put('/form', { body: form(Type.Object({})) }),
  none: route.post('/none'),
  nothing: route.post('/nothing', { body: null }),
  upload: route.put('/upload', { body: multipart(Type.Object({ cover: Type.Optional(file()) })) }),
}
const JSON_TYPE = { 'Content-Type': 'application/json' }

function setUp(headers) {
  const sent = []
  const fetch = async (_url, init) => (sent.push(init), new Response())
  return { api: createClient(contract, { fetch, headers }), sent }
}

t.test("a call's own JSON content type is kept where the route accepts it", async (t) => {
  const bytes = new Uint8Array(1)
  for (const [name, body, shared, own, wanted] of [
    ['bytes', bytes, undefined, JSON_TYPE, 'application/json'],
    ['bytes', bytes, JSON_TYPE, new Headers(JSON_TYPE), 'application/json'],
    ['bytes', bytes, undefined, [['content-type', 'application/ld+json']], 'application/ld+json'],
    ['text', '{}', undefined, JSON_TYPE, 'application/json; charset=utf-8'],
    ['bytes', bytes, JSON_TYPE, undefined, 'application/octet-stream'],
    ['image', bytes, undefined, JSON_TYPE, 'image/png'],
    ['form', {}, undefined, JSON_TYPE, 'application/x-www-form-urlencoded'],
  ]) {
    const { api, sent } = setUp(shared)
    await api[name]({ body, headers: own })
    t.equal(sent[0].headers.get('content-type'), wanted)
  }
})

t.test('a route that declares no body rejects one, unless it is empty', async (t) => {
  const { api, sent } = setUp()
  for (const call of [api.none, api.nothing]) {
    for (const body of [{ a: 1 }, [], '', 0, false, new FormData(), new Blob(['a']), new Date()]) {
      await t.rejects(call({ body }), { code: 'INVALID_VALUE', issues: [{ in: 'body' }] })
    }
    for (const body of [undefined, null, {}]) await call({ body })
  }
  t.strictSame(
    sent.map(({ body }) => body),
    Array(6).fill(undefined),
  )
})

t.test('a file is sent with a name, unless it is what an empty file input gives', async (t) => {
  const server = await record(t, 'Fastify', contract)
  const api = createClient(contract, { baseUrl: server.baseUrl })
  const type = 'image/png'
  for (const [given, wanted] of [
    [new File(['ink'], '', { type }), ['blob', type, 3]],
    [new Blob([], { type }), ['blob', type, 0]],
    [new File([], '', { type: 'application/octet-stream' }), undefined],
  ]) {
    await api.upload({ body: { cover: given } })
    const { cover } = server.take().body
    t.strictSame(cover && [cover.name, cover.type, cover.size], wanted)
  }
  await t.rejects(api.upload({ body: { cover: { bytes() {} } } }), /give a File/)
})
