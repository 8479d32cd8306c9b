import { initServer } from '@ts-rest/fastify'
import Fastify from 'fastify'
import { listenWithFastify } from '../listen.js'
import { tsRestContract, tsRestHandlers } from '../ts-rest-contract.js'

export function start(routes) {
  const server = initServer()
  const router = server.router(tsRestContract(routes), tsRestHandlers(routes))
  return listenWithFastify(Fastify().register(server.plugin(router), { responseValidation: true }))
}
