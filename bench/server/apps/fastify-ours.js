import Fastify from 'fastify'
import { fastifyContract } from 'route-contract/fastify'
import { listenWithFastify } from '../listen.js'
import { ourContract, ourHandlers } from '../our-contract.js'

export const start = (routes) =>
  listenWithFastify(Fastify().register(fastifyContract(ourContract(routes), ourHandlers(routes))))
