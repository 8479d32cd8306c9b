import Fastify from 'fastify'
import { fastifyContract } from 'route-contract/fastify'
import { answer } from '../api.js'
import { listenWithFastify } from '../listen.js'
import { ourContract } from '../our-contract.js'

export function start(routes) {
  const handlers = Object.fromEntries(
    routes.map(({ name }) => [
      name,
      async (request) => answer(name, request.params.id, request.query),
    ]),
  )
  return listenWithFastify(Fastify().register(fastifyContract(ourContract(routes), handlers)))
}
