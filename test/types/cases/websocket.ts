import { Type } from '@sinclair/typebox'
import websocket, { type WebSocket } from '@fastify/websocket'
import Fastify from 'fastify'
import { bearer, defineContract, route } from 'route-contract'
import { fastifyContract, type FastifyHandlers } from 'route-contract/fastify'
import { typeOf } from './same.js'

const params = Type.Object({ id: Type.Integer() })
const contract = defineContract(
  {
    chat: route.get('/rooms/:id/chat', { params }),
    room: route.get('/rooms/:id', { params, responses: { 200: Type.Integer() } }),
  },
  { security: { user: bearer<{ name: string }>() } },
)

const handlers: FastifyHandlers<typeof contract> = {
  chat: {
    websocket: true,
    handler(socket, request) {
      typeOf(socket).is<WebSocket>(true)
      socket.send(`${request.security.user.name} is in ${request.params.id.toFixed()}`)
    },
  },
  room: { onRequest: async () => {}, handler: async (request) => request.params.id },
}

Fastify()
  .register(websocket)
  .register(
    fastifyContract(
      contract,
      {
        chat: {
          websocket: true,
          handler: (socket, { params }) => socket.send(params.id.toFixed()),
        },
        room: { handler: (request, reply) => reply.send(request.params.id) },
      },
      { security: { user: (name) => ({ name }) } },
    ),
  )

const both: FastifyHandlers<typeof contract.room> = {
  wsHandler: (socket, { params }) => socket.send(params.id.toFixed()),
  handler: async (request) => request.params.id,
}

const wrong: FastifyHandlers<typeof contract.chat> = {
  websocket: true,
  // @ts-expect-error Property 'params' does not exist
  handler: (request) => request.params.id,
}
