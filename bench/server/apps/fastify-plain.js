import Fastify from 'fastify'
import { answer } from '../api.js'
import { listenWithFastify } from '../listen.js'
import { typeboxSchemas } from '../typebox-schemas.js'

export function start(routes) {
  const app = Fastify()
  for (const route of routes) {
    const { params, query, item } = typeboxSchemas(route)
    const schema = { params, querystring: query, response: { 200: item } }
    app.get(`${route.base}/:id`, { schema }, async (request) =>
      answer(route.name, request.params.id, request.query),
    )
  }
  return listenWithFastify(app)
}
