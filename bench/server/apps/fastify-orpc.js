import { OpenAPIHandler } from '@orpc/openapi/fastify'
import { os } from '@orpc/server'
import Fastify from 'fastify'
import { z } from 'zod-4'
import { answer } from '../api.js'
import { listenWithFastify } from '../listen.js'
import { zodSchemas } from '../zod-schemas.js'

function toProcedure(route) {
  const { params, query, item } = zodSchemas(z, route)
  const procedure = os
    .route({ method: 'GET', path: `${route.base}/{id}` })
    .input(z.object({ ...params, ...query }))
    .output(item)
    .handler(async ({ input }) => answer(route.name, input.id, input))
  return [route.name, procedure]
}

export function start(routes) {
  const handler = new OpenAPIHandler(Object.fromEntries(routes.map(toProcedure)))
  const app = Fastify()
  app.all('/*', async (request, reply) => {
    const { matched } = await handler.handle(request, reply, { context: {} })
    if (!matched) reply.status(404).send('Not found')
  })
  return listenWithFastify(app)
}
