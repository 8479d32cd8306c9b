// The client beside a plain fetch, against servers that are not the contract's own.
import { getEventListeners } from 'node:events'
import { Type } from '@sinclair/typebox'
import express from 'express'
import t from 'tap'
import { binary, defineContract, events, route, text } from 'route-contract'
import { createClient } from 'route-contract/client'
import { listen } from '../support/servers.js'

const Id = Type.Object({ id: Type.Integer() })
const PNG = Buffer.from([0x89, 0x50, 0xff, 0])
const contract = defineContract({
  guarded: route.get('/guarded', { responses: { 200: Id, 401: null } }),
  moved: route.get('/moved', { responses: { 302: null } }),
  signIn: route.get('/formats', { responses: { 200: null } }),
  json: route.post('/formats', { responses: { 200: Id } }),
  csv: route.put('/formats', { responses: { 200: text('text/csv'), 404: Id } }),
  picture: '/picture',
  page: route.delete('/page', { responses: { 204: null, 404: Id } }),
  xml: '/xml',
  empty: route.get('/empty', { responses: { 204: null } }),
  download: route.get('/endless', { responses: { 200: binary() } }),
  feed: route.get('/feed', { responses: { 200: events(Id) } }),
})
const app = express()
  .get('/guarded', (_req, res) => res.sendStatus(401))
  .get('/moved', (_req, res) => res.redirect('/picture'))
  .all('/formats', (_req, res) =>
    res.format({
      html: () => res.send('<p>'),
      csv: () => res.send('1'),
      json: () => res.json({ id: 1 }),
    }),
  )
  .get('/picture', (_req, res) => res.type('png').send(PNG))
  .delete('/page', (_req, res) => res.format({ html: () => res.sendStatus(204) }))
  .get('/xml', (_req, res) => res.type('xml').send('\ufffd'))
  .get('/empty', (_req, res) => res.sendStatus(204))
  .get('/endless', (_req, res) => res.type('bin').write('a'))
  .get('/feed', (_req, res) =>
    res.type('text/event-stream').send('event: error\n\ndata: {"id":1}\n\n'),
  )
const { baseUrl } = await listen(t, app)
const api = createClient(contract, { baseUrl })

t.test('a status with no declared body may have one, unless it is a 2xx', async (t) => {
  t.hasStrict(await api.guarded(), { status: 401, body: undefined })
  t.hasStrict(await api.moved({ redirect: 'manual' }), { status: 302, body: undefined })
  await t.rejects(api.signIn(), { code: 'UNEXPECTED_RESPONSE' })
})

t.test('it asks for the declared types', async (t) => {
  t.same([(await api.json()).body, (await api.csv()).body], [{ id: 1 }, '1'])
  t.equal((await api.page()).status, 204, 'and for any, where a success declares none')
  await t.rejects(
    api.json({ headers: { Accept: 'text/html' } }),
    /is text\/html/,
    "the caller's own wins",
  )
})

t.test('a call ends while it waits for its headers', async (t) => {
  const stuck = createClient(contract, { baseUrl, headers: () => new Promise(() => {}) })
  await t.rejects(stuck.empty({ timeout: 5 }), { name: 'TimeoutError' })
  const controller = new AbortController()
  setTimeout(() => controller.abort(), 5)
  await t.rejects(stuck.empty({ signal: controller.signal }), { name: 'AbortError' })
})

t.test('bytes from a route with no responses', async (t) => {
  const { body, response } = await api.picture()
  t.same([[...body], [...new Uint8Array(await response.arrayBuffer())]], [[...PNG], [...PNG]])
  t.equal((await api.xml()).body, '\ufffd', 'text stays text')
})

t.test('a long-lived signal keeps no listener, and still ends a stream', async (t) => {
  const controller = new AbortController()
  const options = { signal: controller.signal, timeout: 5000 }
  await api.empty(options)
  const { body } = await api.download(options)
  t.equal(getEventListeners(controller.signal, 'abort').length, 0)
  controller.abort()
  await t.rejects(new Response(body).text())
})

t.test('an event with no data is no event', async (t) => {
  const seen = []
  for await (const event of (await api.feed()).body) seen.push(event)
  t.same(seen, [{ id: 1 }])
})
