import { os } from '@orpc/server'
import { z } from 'zod-4'
import { answer } from '../api.js'
import { serveWithOrpc } from '../orpc-on-fastify.js'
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
  return serveWithOrpc(Object.fromEntries(routes.map(toProcedure)))
}
