import { defineContract, route } from 'route-contract'
import { answer } from './api.js'
import { typeboxSchemas } from './typebox-schemas.js'

function toRoute(described) {
  const { params, query, item } = typeboxSchemas(described)
  return [
    described.name,
    route.get(`${described.base}/:id`, { params, query, responses: { 200: item } }),
  ]
}

export const ourContract = (routes) => defineContract(Object.fromEntries(routes.map(toRoute)))

export const ourHandlers = (routes) =>
  Object.fromEntries(
    routes.map(({ name }) => [
      name,
      async (request) => answer(name, request.params.id, request.query),
    ]),
  )
