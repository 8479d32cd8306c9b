import { OpenAPIHandler } from '@orpc/openapi/fastify'
import Fastify from 'fastify'
import { listenWithFastify } from './listen.js'

export function serveWithOrpc(router) {
  const handler = new OpenAPIHandler(router)
  const app = Fastify()
  app.all('/*', async (request, reply) => {
    const { matched } = await handler.handle(request, reply, { context: {} })
    if (!matched) reply.status(404).send('Not found')
  })
  return listenWithFastify(app)
}
