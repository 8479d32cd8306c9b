// Refinements, transforms and decoders that return promises.
import { Type } from '@sinclair/typebox'
import { toStandardJsonSchema } from '@valibot/to-json-schema'
import t from 'tap'
import * as v from 'valibot'
import * as z from 'zod'
import { defineContract, failure, route, tryHref } from 'route-contract'
import { assertRefused, onEachServer, record, serve } from '../support/servers.js'

const post = (server, path, body) =>
  server.send(path, {
    method: 'POST',
    headers: { 'content-type': 'application/json' },
    body: typeof body === 'string' ? body : JSON.stringify(body),
  })

const failLater = async () => {
  throw Error('password authentication failed for user "shop"')
}

const passSlowly = () => new Promise((resolve) => setTimeout(resolve, 1, true))

const REJECTING = {
  'a Zod transform': z.object({ id: z.string().transform(failLater) }),
  'a Zod refinement': z.object({ id: z.string().refine(failLater) }),
  'two Zod refinements': z.object({ id: z.string().refine(failLater).refine(failLater) }),
  'one after a slow refinement': z.object({ id: z.string().refine(passSlowly).refine(failLater) }),
  "a union's earlier member": z.object({ id: z.union([z.string().refine(failLater), z.string()]) }),
  'one under a fallback': z.object({ id: z.string().refine(failLater).catch('') }),
  'one beside a field that throws': z.object({
    id: z.string().refine(failLater),
    json: z.string().transform(JSON.parse).prefault('{'),
  }),
  'a Valibot check': toStandardJsonSchema(
    v.pipeAsync(v.object({ id: v.string() }), v.checkAsync(failLater)),
  ),
  'a TypeBox decoder': Type.Object({
    id: Type.Transform(Type.String()).Decode(failLater).Encode(String),
  }),
}

onEachServer(t, 'a rejection is a logged 500 that tells nothing', async (t, kind) => {
  for (const [name, schema] of Object.entries(REJECTING)) {
    await t.test(name, async (t) => {
      const contract = defineContract({
        inBody: route.post('/body', { body: schema }),
        inQuery: route.get('/query', { query: schema }),
      })
      const server = await record(t, kind, contract)
      const responses = []
      // Past the use at which a schema gets generated code.
      for (let use = 0; use < 25; use++) {
        responses.push(await post(server, '/body', { id: 'abc' }))
        responses.push(await server.send('/query?id=abc'))
      }
      t.same([...new Set(responses.map(({ status }) => status))], [500])
      t.notMatch(responses.map(({ text }) => text).join(), /password/)
      t.equal(server.take(), undefined, 'the handler is not reached')
      t.equal(server.logs.filter((line) => line.includes('password')).length, responses.length)
    })
  }
})

onEachServer(t, 'a synchronous throw is a 400', async (t, kind) => {
  const contract = defineContract({
    zod: route.post('/zod', { body: z.object({ id: z.string().transform((id) => BigInt(id)) }) }),
    later: route.post('/later', {
      body: z.object({
        id: z
          .string()
          .refine(passSlowly)
          .transform((id) => BigInt(id)),
      }),
    }),
    typebox: route.post('/typebox', {
      body: Type.Object({ id: Type.Transform(Type.String()).Decode(BigInt).Encode(String) }),
    }),
  })
  const server = await record(t, kind, contract)
  for (const path of ['/zod', '/later', '/typebox']) {
    assertRefused(
      t,
      await post(server, path, { id: 'abc' }),
      400,
      /^body.id Cannot convert abc/,
      path,
    )
  }
})

onEachServer(t, 'a one-time code is used once', async (t, kind) => {
  const unused = new Set()
  const redeem = async (code) => unused.delete(code)
  const schema = z.object({ code: z.string().refine(redeem, 'has been used'), at: z.date() })
  const contract = defineContract({ signIn: route.post('/', { body: schema }) })
  const server = await record(t, kind, contract)
  for (let use = 0; use < 25; use++) {
    const code = `${use}`
    unused.add(code)
    await post(server, '/', { code, at: '2026-03-04' })
    t.same(server.take()?.body, { code, at: new Date('2026-03-04') })
  }
  unused.add('x')
  await post(server, '/', '{"code":"x","at":"2026-03-04","__proto__":{}}')
  t.equal(server.take()?.body.code, 'x', 'beside a key that is stripped')
  assertRefused(t, await post(server, '/', { code: 'x', at: '2026-03-04' }), 400, /has been used/)
})

onEachServer(t, 'a date behind a pipe does not repeat a refinement', async (t, kind) => {
  const date = new Date('2031-05-06')
  const trimmed = z.string().transform((text) => text.trim())
  for (const [at, sent, arrives] of [
    [z.unknown().pipe(z.date()), date, date],
    [z.preprocess(async (value) => value, z.date()), date, date],
    [
      z.preprocess((value) => value, z.object({ date: z.date(), trimmed })),
      { date, trimmed: ' a' },
      { date, trimmed: 'a' },
    ],
  ]) {
    let calls = 0
    const body = z.object({ code: z.string().refine(() => ++calls), at })
    const server = await record(t, kind, { it: route.post('/', { body }) })
    await post(server, '/', { code: 'x', at: sent })
    t.strictSame([server.take()?.body.at, calls], [arrives, 1])
  }
})

t.test("a sender runs none of the app's refinements, and nothing async", async (t) => {
  let calls = 0
  const count = async () => ++calls
  const send = (id) => tryHref(route.get('/', { query: z.object({ id }) }), { query: { id: '1' } })
  t.equal(send(z.union([z.string().refine(count), z.number().transform(String)])), '/?id=1')
  t.equal(send(z.union([z.string(), z.number().transform(count)])), undefined)
  t.equal(send(z.union([z.string(), z.number().transform(() => failLater())])), undefined)
  t.equal(calls, 0)
})

onEachServer(t, "a response's decoder that rejects is a 500", async (t, kind) => {
  const id = z.codec(z.string(), z.string(), { decode: () => failLater(), encode: String })
  const contract = { it: route.get('/', { responses: { 200: z.object({ id }) } }) }
  const server = await serve(t, kind, contract, { it: (_, reply) => void reply.send({ id: 'a' }) })
  t.equal((await server.send('/')).status, 500)
})

onEachServer(t, 'a refinement may reject with a failure', async (t, kind) => {
  const isFree = async () => {
    throw failure(contract.signUp, 409, { reason: 'taken' })
  }
  const contract = defineContract({
    signUp: route.post('/', {
      body: z.object({ name: z.string().refine(isFree) }),
      responses: { 204: null, 409: z.object({ reason: z.string() }) },
    }),
  })
  const { status, json } = await post(await record(t, kind, contract), '/', { name: 'Kim' })
  t.same({ status, json }, { status: 409, json: { reason: 'taken' } })
})

t.test('a rejection is no validation error for attachValidation or onInvalid', async (t) => {
  const contract = defineContract({ it: route.post('/', { body: REJECTING['a Zod refinement'] }) })
  const handler = (_, reply) => void reply.status(204).send()
  const fastify = await serve(t, 'Fastify', contract, { it: { attachValidation: true, handler } })
  const onInvalid = (_error, _req, res) => res.sendStatus(422)
  const express = await serve(t, 'Express 5', contract, { it: handler }, { onInvalid })
  for (const server of [fastify, express]) {
    t.equal((await post(server, '/', { id: 'abc' })).status, 500)
  }
  t.equal((await post(fastify, '/', {})).status, 204)
  t.equal((await post(express, '/', {})).status, 422)
})
