import { once } from 'node:events'
import { connect } from 'node:http2'
import { PassThrough } from 'node:stream'
import { setImmediate as tick } from 'node:timers/promises'
import { Type } from '@sinclair/typebox'
import Fastify from 'fastify'
import t from 'tap'
import { bearer, binary, defineContract, failure, route } from 'route-contract'
import { fastifyContract } from 'route-contract/fastify'

const Problem = Type.Object({ message: Type.String() })
const contract = defineContract({
  it: route.post('/it', { body: binary(), responses: { 200: Type.Integer(), 409: Problem } }),
})
const count = async ({ body }) => body.length
const post = { method: 'POST', url: '/it', payload: 'abc', headers: { 'content-type': 'a/b' } }

t.test("an app-wide hook's failure is sent, and its other errors are the app's", async (t) => {
  for (const name of ['onRequest', 'preParsing', 'preValidation', 'preHandler']) {
    for (const isOnRoute of [false, true]) {
      let thrown
      const errorHandler = (error, _request, reply) => reply.code(500).send({ mine: `${error}` })
      const app = Fastify().addHook(name, () => Promise.reject(thrown))
      if (!isOnRoute) app.setErrorHandler(errorHandler)
      app.register(
        fastifyContract(contract, { handlers: count, ...(isOnRoute && { errorHandler }) }),
      )
      const ask = async (error) => {
        thrown = error
        const answer = await app.inject(post)
        return [answer.statusCode, answer.json()]
      }
      const taken = failure(contract, 409, { message: 'Taken', secret: 1 })
      t.same(await ask(taken), [409, { message: 'Taken' }], name)
      t.same(await ask(Error('No')), [500, { mine: 'Error: No' }])
      t.same(await ask('No'), [500, { mine: 'No' }])
      t.equal((await ask(failure(contract, 402)))[0], 500, 'an undeclared status')
    }
  }
})

t.test("the error handler's response to a handler's error is not filtered", async (t) => {
  const mine = { message: 'No', code: 7 }
  for (const thrown of [Error('No'), { statusCode: 409 }]) {
    const app = Fastify().setErrorHandler(async (_error, _request, reply) =>
      reply.code(409).send(mine),
    )
    app.register(fastifyContract(contract, () => Promise.reject(thrown)))
    t.same((await app.inject(post)).json(), mine)
  }
})

t.test('a verifier that reaches the reply', async (t) => {
  const secured = defineContract(contract, { security: { user: bearer() } })
  for (const [user, status] of [
    [(_token, { reply }) => reply.code(403).send(), 403],
    [(_token, { reply }) => (reply.code(403).send(), true), 403],
    [async (_token, { reply }) => reply.code(403).send(), 403],
    [(_token, { reply }) => reply.code(403), 401],
    [(_token, { reply }) => reply.raw, 401],
  ]) {
    let isHandled = false
    const app = Fastify()
      .addHook('onRequest', async (request, reply) => void (request.reply = reply))
      .addHook('onSend', (_request, _reply, payload) => tick(payload))
      .register(fastifyContract(secured, async () => +(isHandled = true), { security: { user } }))
    const answer = await app.inject({ ...post, headers: { authorization: 'Bearer a' } })
    t.same([answer.statusCode, isHandled], [status, false], `${user}`)
  }
})

t.test('an HTTP/2 body with no type and no length is read', async (t) => {
  const app = Fastify({ http2: true }).register(fastifyContract(contract, count))
  const session = connect(await app.listen({ port: 0, host: '127.0.0.1' }))
  t.teardown(() => (session.destroy(), app.close()))
  const request = session.request({ ':method': 'POST', ':path': '/it' }).end('abc')
  t.equal(`${await once(request, 'data')}`, '3')
})

t.test('the error handler can replace a stream that has sent nothing', async (t) => {
  const it = route.get('/', { responses: { 200: binary() } })
  for (const stream of [new PassThrough().destroy(), new PassThrough()]) {
    const app = Fastify()
      .setErrorHandler((_error, _request, reply) => reply.code(502).send({ mine: true }))
      .register(fastifyContract({ it }, { handlerTimeout: 10, handlers: () => stream }))
    const answer = await app.inject('/')
    t.same([answer.statusCode, answer.json()], [502, { mine: true }])
  }
})

t.test('a rejected HTTP/2 upload is closed, and its connection stays open', async (t) => {
  const app = Fastify({ http2: true, bodyLimit: 10 }).register(fastifyContract(contract, count))
  const session = connect(await app.listen({ port: 0, host: '127.0.0.1' }))
  t.teardown(() => (session.destroy(), app.close()))
  const open = () => session.request({ ':method': 'POST', ':path': '/it', 'content-type': 'a/b' })
  const upload = open().resume()
  upload.write('a'.repeat(100))
  const [[headers]] = await Promise.all([once(upload, 'response'), once(upload, 'close')])
  t.equal(headers[':status'], 413)
  t.equal(`${await once(open().end('abc'), 'data')}`, '3')
})
