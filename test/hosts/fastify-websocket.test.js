import { once } from 'node:events'
import websocket from '@fastify/websocket'
import { Type } from '@sinclair/typebox'
import Fastify from 'fastify'
import t from 'tap'
import { bearer, route } from 'route-contract'
import { fastifyContract } from 'route-contract/fastify'
import { WebSocket } from 'ws'
import { listen } from '../support/servers.js'

const spec = { params: Type.Object({ id: Type.Integer() }), security: { user: bearer() } }
const greet = (socket, { params, security }) => socket.send(JSON.stringify([params, security]))

t.test('@fastify/websocket', async (t) => {
  const routes = fastifyContract(
    { chat: route.get('/chat/:id', spec), both: route.get('/both/:id', spec) },
    {
      chat: { websocket: true, handler: greet },
      both: { wsHandler: greet, handler: () => 'HTTP' },
    },
    { security: { user: (token) => token === 'good' && 'Ada' } },
  )
  const { port, send } = await listen(t, Fastify().register(websocket).register(routes))
  const headersOf = (token) => ({ authorization: `Bearer ${token}` })
  async function firstMessage(path, token) {
    const socket = new WebSocket(`ws://127.0.0.1:${port}${path}`, { headers: headersOf(token) })
    const [message] = await once(socket, 'message')
    socket.close()
    return JSON.parse(message)
  }
  for (const name of ['chat', 'both']) {
    t.strictSame(await firstMessage(`/${name}/7`, 'good'), [{ id: 7 }, { user: 'Ada' }])
    await t.rejects(firstMessage(`/${name}/7`, 'bad'), /401/)
    await t.rejects(firstMessage(`/${name}/x`, 'good'), /400/)
  }
  t.equal((await send('/chat/7', { headers: headersOf('good') })).status, 404)
  t.equal((await send('/both/7', { headers: headersOf('good') })).text, 'HTTP')
})
