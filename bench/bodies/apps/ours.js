import Fastify from 'fastify'
import { fastifyContract } from 'route-contract/fastify'
import { listenWithFastify } from '../../server/listen.js'
import { ourContract, ourHandlers } from '../our-contracts.js'

export const start = (library) =>
  listenWithFastify(Fastify().register(fastifyContract(ourContract(library), ourHandlers)))
