import { initContract } from '@ts-rest/core'
import { z } from 'zod'
import { answer } from './api.js'
import { zodSchemas } from './zod-schemas.js'

function toRoute(described) {
  const { params, query, item } = zodSchemas(z, described)
  return [
    described.name,
    {
      method: 'GET',
      path: `${described.base}/:id`,
      pathParams: z.object(params),
      query: z.object(query),
      responses: { 200: item },
    },
  ]
}

export const tsRestContract = (routes) =>
  initContract().router(Object.fromEntries(routes.map(toRoute)))

export const tsRestHandlers = (routes) =>
  Object.fromEntries(
    routes.map(({ name }) => [
      name,
      async ({ params, query }) => ({ status: 200, body: answer(name, params.id, query) }),
    ]),
  )
