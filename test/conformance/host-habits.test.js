// What every host does with the values that a hand-written route could send or take.
import { Readable } from 'node:stream'
import { gzipSync } from 'node:zlib'
import { Type } from '@sinclair/typebox'
import express from 'express'
import fc from 'fast-check'
import t from 'tap'
import * as z from 'zod'
import { binary, defineContract, file, multipart, route, text, withHeaders } from 'route-contract'
import { createClient } from 'route-contract/client'
import { assertRefused, listen, onEachServer, record, serve } from '../support/servers.js'

const part = (name, content, type, filename) =>
  `--b\r\nContent-Disposition: form-data; name="${name}"${filename ? `; filename="${filename}"` : ''}\r\n` +
  `${type ? `Content-Type: ${type}\r\n` : ''}\r\n${content}\r\n`
const headers = { 'content-type': 'multipart/form-data; boundary=b' }

onEachServer(t, 'a part of JSON for an object field', async (t, kind) => {
  for (const schema of [
    Type.Object({
      meta: Type.Object({ n: Type.Integer(), at: Type.Date() }),
      note: Type.String(),
      rows: Type.Array(Type.Object({ x: Type.Integer() })),
    }),
    z.object({
      meta: z.object({ n: z.int(), at: z.date() }),
      note: z.string(),
      rows: z.array(z.object({ x: z.int() })),
    }),
  ]) {
    const server = await record(
      t,
      kind,
      defineContract({ it: route.post('/', { body: multipart(schema) }) }),
    )
    const post = (meta, filename) =>
      server.send('/', {
        method: 'POST',
        headers,
        body: `${part('meta', meta, 'application/json', filename)}${part('note', '{}', 'application/json')}${part('rows', '{"x":1}', 'application/json')}--b--`,
      })
    for (const filename of [undefined, 'blob']) {
      await post('{"n":1,"at":"1970-01-01","stray":1}', filename)
      t.strictSame(server.take().body, {
        meta: { n: 1, at: new Date(0) },
        note: '{}',
        rows: [{ x: 1 }],
      })
    }
    assertRefused(
      t,
      await post('{"n":"1","at":"1970-01-01"}'),
      400,
      /^body.meta.n /,
      'nothing is coerced',
    )
    assertRefused(t, await post('{'), 400, /^body.meta is not valid JSON/, 'broken JSON')
  }
})

onEachServer(t, 'multipart reads the same however it is cut', async (t, kind) => {
  const body = multipart(
    Type.Object({ title: Type.String(), doc: file({ maxBytes: 8, types: ['a/b'] }) }),
  )
  const server = await record(t, kind, defineContract({ it: route.post('/', { body }) }))
  const whole = Buffer.from(
    `${part('title', 'é\r\n--')}${part('doc', '\r\n-\r\n--c', 'a/b', 'é.txt')}--b--\r\n`,
  )
  const cuts = fc.sample(fc.uniqueArray(fc.nat(whole.length), { maxLength: 6 }), {
    seed: 1,
    numRuns: 40,
  })
  for (const at of [...cuts, ...Array.from(whole.keys(), (index) => [index]), [...whole.keys()]]) {
    const ends = [...at.sort((a, b) => a - b), whole.length]
    const chunks = ends.map((end, index) => whole.subarray(ends[index - 1] ?? 0, end))
    const { text } = await server.send('/', { method: 'POST', headers, chunks })
    const { title, doc } = server.take()?.body ?? {}
    const found = [title, doc?.name, await doc?.text()]
    if (found.join() !== 'é\r\n--,é.txt,\r\n-\r\n--c') {
      return t.fail(`cut at ${at}`, { found, text })
    }
  }
  t.pass('in each of its cuts')
})

onEachServer(t, 'a Response and a stream', async (t, kind) => {
  const upstream = await listen(
    t,
    express().get('/', (_req, res) =>
      res.set('content-encoding', 'gzip').type('png').send(gzipSync('ink')),
    ),
  )
  const contract = defineContract({
    proxy: route.get('/proxy', { responses: { 200: binary('image/*') } }),
    csv: route.get('/csv', { responses: { 200: text('text/csv') } }),
    json: route.get('/json/:how', {
      responses: { 200: Type.Object({ id: Type.Optional(Type.Integer()) }) },
    }),
  })
  const server = await serve(t, kind, contract, {
    proxy: async (_request, reply) => reply.send(await fetch(upstream.baseUrl)),
    csv: (_request, reply) => reply.send(Readable.from(['é,', '日'])),
    json: ({ params }, reply) =>
      reply.send(params.how === 'web' ? Response.json({ id: 1 }) : Readable.from(['{}'])),
  })
  const api = createClient(contract, { baseUrl: server.baseUrl })
  const { response } = await api.proxy()
  t.same([await response.text(), response.headers.get('content-type')], ['ink', 'image/png'])
  t.equal((await api.csv()).body, 'é,日')
  for (const how of ['web', 'node']) t.equal((await server.send(`/json/${how}`)).status, 500, how)
  t.match(server.logs.join(), /Response cannot be filtered.*stream cannot be filtered/s)
})

onEachServer(t, 'a date in last-modified is an HTTP date', async (t, kind) => {
  const at = new Date('2026-03-04T05:06:07Z')
  for (const schema of [
    Type.Object({ 'Last-Modified': Type.Date() }),
    z.object({ 'Last-Modified': z.date() }),
  ]) {
    const contract = defineContract({
      it: route.get('/', { responses: { 200: withHeaders(text(), schema) } }),
    })
    const server = await serve(t, kind, contract, (_request, reply) =>
      reply.header('last-modified', at).send('ink'),
    )
    const { headers, response } = await createClient(contract, { baseUrl: server.baseUrl }).it()
    t.equal(response.headers.get('last-modified'), 'Wed, 04 Mar 2026 05:06:07 GMT')
    t.strictSame(headers['last-modified'], at)
  }
})

onEachServer(t, 'an empty multipart form, and a folded header', async (t, kind) => {
  const body = multipart(Type.Object({ doc: Type.Optional(file()) }))
  const server = await record(t, kind, defineContract({ it: route.post('/', { body }) }))
  const post = (body) => server.send('/', { method: 'POST', headers, body })
  for (const empty of ['--b--\r\n', '--b\r\n\r\n--b--\r\n']) {
    await post(empty)
    t.strictSame(server.take().body, {})
  }
  const folded = `${part('doc', 'ink', 'a/b', 'a').replace('; name', ';\r\n name')}--b--`
  assertRefused(t, await post(folded), 400, /one line/, 'is not lost in silence')
})
